package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.format.file.FileRemarks;
import io.refractd.sample.Corrector;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.sample.frame.SampleIonosphere;
import io.refractd.sample.track.TargetTracks;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.util.HashMap;
import java.util.List;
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
  private static final List<Quantity> CONDITIONS =
      Stream.concat(
              Quantity.READINGS.stream(),
              Stream.of(
                  Quantity.LATITUDE,
                  Quantity.LONGITUDE,
                  Quantity.HEIGHT,
                  Quantity.WAVELENGTH,
                  Quantity.FREQUENCY))
          .toList();

  /** One instrument's last row, and what was made for it. */
  private static final class Instrument {
    final TargetTracks tracks = new TargetTracks();
    final QuantityValues row = new QuantityValues();
    @Nullable RowConditions setup;
    @Nullable Corrector corrector;
    int uses;
  }

  private record Key(String sensor, String station, double wavelengthNm) {}

  private final CorrectionSettings settings;
  private final Map<Key, Instrument> instruments = new HashMap<>();
  private final FileRemarks remarks;
  private Key lastKey = new Key("", "", -1);
  private Instrument last = new Instrument();

  RowCorrector(CorrectionSettings settings, FileRemarks remarks) {
    this.remarks = remarks;
    this.settings = settings;
  }

  /**
   * Gets ready for a row, which {@link #correct} or {@link #point} then takes.
   *
   * @param row its weather, site, wavelength and time, as far as it has them
   * @throws IllegalArgumentException if it must be rejected
   */
  RowConditions prepare(QuantityValues row, String sensor, String station) {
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
      last.corrector = setup.corrector(setup.model().prepareForFew(setup.conditions()));
      last.uses = 0;
    } else if (last.uses < ROWS_FOR_A_TABLE && ++last.uses == ROWS_FOR_A_TABLE) {
      last.corrector = setup.corrector(setup.model().prepare(setup.conditions()));
    }
    last.row.copy(row);
    last.setup = setup;
    return setup;
  }

  /**
   * Fills in the true values of the row last prepared for.
   *
   * @param staleNs the age of its weather if that is stale, else 0
   * @param isTracked whether it is the next sample of its target's track
   */
  void correct(CorrectedFrame frame, long staleNs, boolean isTracked) {
    RowConditions setup = Objects.requireNonNull(last.setup);
    Corrector corrector = Objects.requireNonNull(last.corrector);
    chooseIonosphere(frame, setup, frame.elevationDeg());
    // A sample that came with its range and angles corrected needs no weather.
    if (setup.usable() || isWhollyCorrected(frame)) {
      corrector.correct(frame, setup.surface(), staleNs, isTracked ? last.tracks : null);
    } else {
      corrector.giveUp(frame, setup.surface().flags());
    }
    remarkOnWhatIsLeftOut(frame);
  }

  /** Fills in the measured values to expect, from the frame's true ones. */
  void point(CorrectedFrame frame, long staleNs) {
    RowConditions setup = Objects.requireNonNull(last.setup);
    frame.timeNs(last.row.timeNs()).azimuthDeg(last.row.get(Quantity.AZIMUTH));
    chooseIonosphere(frame, setup, frame.trueElevationDeg());
    Objects.requireNonNull(last.corrector).point(frame, setup.surface(), staleNs);
    remarkOnWhatIsLeftOut(frame);
    if (!setup.usable()) {
      frame.rangeM(NaN).elevationDeg(NaN);
      frame.ionosphere().delayM(NaN);
      frame.flags(setup.surface().flags() | FrameFlag.UNCORRECTED.mask());
    }
  }

  private void chooseIonosphere(CorrectedFrame frame, RowConditions setup, double elevationDeg) {
    double tecu = last.row.get(Quantity.VERTICAL_TEC, settings.given().get(Quantity.VERTICAL_TEC));
    tecu = last.row.suspicion(Quantity.VERTICAL_TEC) == null ? tecu : NaN;
    Site site = setup.conditions().site();
    frame
        .ionosphere()
        .choose(setup.frequencyMhz(), tecu, settings.ionosphere(), site, frame, elevationDeg);
  }

  private void remarkOnWhatIsLeftOut(CorrectedFrame frame) {
    if (Double.isNaN(frame.azimuthDeg())
        && !Objects.requireNonNull(last.setup).surface().gradients().isLevel()) {
      remarks.warn(0, "some rows have no azimuth, so the gradients are not used for them");
    }
    if (FrameFlag.NO_IONOSPHERE.isIn(frame.flags())) {
      remarks.warn(0, "some rows have no ionosphere for their time and place; see --ionosphere");
    } else if (frame.ionosphere().origin() == SampleIonosphere.Origin.BROADCAST
        && !settings.ionosphere().get(0).isBroadcast()) {
      remarks.warn(0, "the maps do not cover some rows, which get the broadcast model");
    }
  }

  static boolean isWhollyCorrected(Measurement sample) {
    return (sample.state() & WHOLLY_CORRECTED) == WHOLLY_CORRECTED;
  }
}
