package io.refractd.tool.correct;

import io.refractd.format.file.FileRemarks;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.sample.track.LastRanges;
import io.refractd.sample.track.TargetTracks;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a file's rows one after another, in any format, and prepares a model only when its
 * conditions change.
 */
final class RowCorrector {
  /** A ray table costs as much as tracing this many rows, so it is built only after as many. */
  private static final int ROWS_FOR_A_TABLE = 200;

  private static final int MOST_SENSORS = 64;
  private static final int WHOLLY_CORRECTED =
      Measurement.RANGE_IS_CORRECTED | Measurement.ANGLES_ARE_TRUE;
  private static final long CONDITIONS =
      QuantityValues.bits(
          Stream.concat(
                  Quantity.READINGS.stream(),
                  Stream.of(
                      Quantity.LATITUDE,
                      Quantity.LONGITUDE,
                      Quantity.HEIGHT,
                      Quantity.WAVELENGTH,
                      Quantity.FREQUENCY))
              .toList());

  /** The row at which an instrument's conditions last changed, and what was made for them. */
  private static final class Instrument {
    final TargetTracks tracks = new TargetTracks();
    final LastRanges lastRanges = new LastRanges();
    final QuantityValues row = new QuantityValues();
    @Nullable RowConditions setup;
    @Nullable SharedModel model;
    int uses;
  }

  private record Key(String sensor, String station, double wavelengthNm) {}

  private final CorrectionSettings settings;
  private final Map<Key, Instrument> instruments = new HashMap<>();
  private final FileRemarks remarks;
  private final RowTask task;
  private Key lastKey = new Key("", "", -1);
  private Instrument last = new Instrument();

  RowCorrector(CorrectionSettings settings, FileRemarks remarks) {
    this.remarks = remarks;
    this.settings = settings;
    task = new RowTask(settings);
  }

  /**
   * Gets ready for a row, which {@link #correct} or {@link #point} then takes.
   *
   * @param row its weather, site, wavelength and time, as far as it has them
   * @throws IllegalArgumentException if it must be rejected
   */
  RowConditions prepare(QuantityValues row, String sensor, String station) {
    SharedModel model = assign(row, sensor, station, task);
    model.corrector(0);
    return task.setup();
  }

  /**
   * As {@link #prepare}, but it leaves all that can wait to a task. It returns the task's model.
   */
  SharedModel assign(QuantityValues row, String sensor, String station, RowTask to) {
    double wavelengthNm = row.get(Quantity.WAVELENGTH);
    if (!sensor.equals(lastKey.sensor())
        || !station.equals(lastKey.station())
        || Double.compare(wavelengthNm, lastKey.wavelengthNm()) != 0) {
      Key key = new Key(sensor, station, wavelengthNm);
      if (instruments.size() == MOST_SENSORS && !instruments.containsKey(key)) {
        instruments.clear();
      }
      last = instruments.computeIfAbsent(key, unused -> new Instrument());
      lastKey = key;
    }
    RowConditions before = last.setup;
    boolean sameTime =
        (settings.soundings().isEmpty() && settings.weatherModels().isEmpty())
            ? row.timeNs() / DayTime.NS_PER_DAY == last.row.timeNs() / DayTime.NS_PER_DAY
            : row.timeNs() == last.row.timeNs();
    boolean same = sameTime && row.agrees(last.row, CONDITIONS);
    RowConditions setup =
        before != null && same ? before : RowConditions.of(row, sensor, station, settings);
    if (before == null || (!same && !setup.conditions().equals(before.conditions()))) {
      last.model = new SharedModel(setup, false);
      last.uses = 0;
    } else if (last.uses < ROWS_FOR_A_TABLE && ++last.uses == ROWS_FOR_A_TABLE) {
      last.model = new SharedModel(setup, true);
    }
    if (before == null || !same) {
      last.row.copy(row);
      last.setup = setup;
    }
    SharedModel model = Objects.requireNonNull(last.model);
    to.assign(row, setup, model);
    return model;
  }

  /** The tracks of the instrument whose row was the last. */
  TargetTracks tracks() {
    return last.tracks;
  }

  LastRanges lastRanges() {
    return last.lastRanges;
  }

  /**
   * Fills in the true values of the row last prepared for.
   *
   * @param staleNs the age of its weather if that is stale, else 0
   * @param isTracked whether it is the next sample of its target's track
   */
  void correct(CorrectedFrame frame, long staleNs, boolean isTracked) {
    if (isTracked) {
      task.follow(frame, last.tracks);
    }
    task.followRange(frame, last.lastRanges);
    task.correct(frame, staleNs, 0);
    task.remark(remarks);
  }

  /** Fills in the measured values to expect, from the frame's true ones. */
  void point(CorrectedFrame frame, long staleNs) {
    task.point(frame, staleNs, 0);
    task.remark(remarks);
  }

  static boolean isWhollyCorrected(Measurement sample) {
    return (sample.state() & WHOLLY_CORRECTED) == WHOLLY_CORRECTED;
  }
}
