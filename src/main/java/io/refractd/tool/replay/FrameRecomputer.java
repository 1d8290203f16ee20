package io.refractd.tool.replay;

import static java.lang.Double.NaN;

import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.correction.BorrowedRanges;
import io.refractd.correction.TargetTracks;
import io.refractd.daemon.journal.FrameContextReader;
import io.refractd.daemon.journal.SettingsEntry;
import io.refractd.sample.Calibration;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.StationFileException;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.PreparedRow;
import io.refractd.tool.correct.RowConditions;
import io.refractd.tool.correct.RowLocators;
import io.refractd.tool.correct.RowPreparer;
import io.refractd.tool.correct.StationSetup;
import io.refractd.tool.correct.WeatherLog;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a journal's samples again. They go the way of a file's rows, with the journal as their
 * station file and as one more source of air.
 */
public final class FrameRecomputer {
  /** Makes the settings for the station as it was: what the options change of it. */
  public interface Changes {
    CorrectionSettings of(StationSetup recorded) throws IOException, StationFileException;
  }

  private record Setup(
      SettingsEntry entry,
      WeatherPolicy policy,
      CorrectionSettings settings,
      RowPreparer rows,
      RowLocators locators,
      BorrowedRanges ranges,
      boolean givesAir) {}

  private final FrameContextReader journal;
  private final Changes changes;
  private final Consumer<RowConditions> onSetup;
  private final QuantityValues row = new QuantityValues();
  private final TargetTracks tracks = new TargetTracks();
  private final Sample result = new Sample();
  private final List<String> placeWarnings = new ArrayList<>();
  private @Nullable Setup setup;
  private @Nullable Knowledge atLastSample;

  /** Takes a listener, which is shown what each sample is corrected with. */
  public FrameRecomputer(
      FrameContextReader journal, Changes changes, Consumer<RowConditions> onSetup) {
    this.journal = journal;
    this.changes = changes;
    this.onSetup = onSetup;
  }

  /** One that changes nothing. */
  public FrameRecomputer(FrameContextReader journal) {
    this(journal, CorrectionSettings::of, unused -> {});
  }

  /**
   * Corrects the journal's present frame again. Returns null if its weather or settings are lost.
   *
   * @throws IllegalArgumentException if the changes do not suit its sensor
   */
  public @Nullable Sample again(Sample frame) throws IOException {
    return again(frame, (prepared, sample) -> prepared.correct(sample, 0));
  }

  /** The same, with something else done in place of the correction. */
  @Nullable Sample again(Sample frame, BiConsumer<PreparedRow, Sample> action) throws IOException {
    Setup now = setup();
    Sensor sensor = journal.sensor();
    Knowledge known = journal.known();
    if (now == null || sensor == null || known == null) {
      return null;
    }
    boolean ownColour = frame.isLight() && frame.wavelengthNm() != sensor.wavelengthNm();
    row.clear()
        .set(Quantity.WAVELENGTH, ownColour ? frame.wavelengthNm() : NaN)
        .set(Quantity.FREQUENCY, frame.frequencyMhz());
    if (now.givesAir()) {
      known = atSample(known, frame, now.settings().log(), sensor);
    }
    PreparedRow prepared;
    try {
      prepared = now.rows().prepare(row, Integer.toString(sensor.id()), "", known);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          sensor.name() + ": " + e.getMessage() + "; choose the sensors with --sensor", e);
    }
    onSetup.accept(prepared.setup());
    retune(
        result.copy(frame),
        sensor.frequencyMhz(frame) / prepared.setup().air().sensor().frequencyMhz(frame));
    action.accept(prepared, result);
    return result.flag(frame.flags() & FrameFlag.LATE.mask());
  }

  /**
   * Follows a target afresh where its sensor's settings have changed. Otherwise the record stands.
   */
  void follow(Sample frame) throws IOException {
    Setup now = setup();
    Sensor then = journal.sensor();
    if (now == null || then == null) {
      return;
    }
    StationSetup station = Objects.requireNonNull(now.settings().station());
    Sensor chosen =
        station.sensors().stream().filter(one -> one.id() == then.id()).findAny().orElse(then);
    AnglesAlone choice = now.settings().anglesAloneFor(chosen);
    boolean isChanged = !choice.equals(then.anglesAlone());
    if (isChanged) {
      tracks.followRange(frame, choice);
    }
    if (isChanged || !Double.isNaN(frame.rangeM())) {
      now.ranges().follow(frame, then.id(), choice, frame.target());
    }
    Calibration terms = chosen.instrument().calibration();
    if (!terms.equals(then.instrument().calibration())) {
      tracks.followDrift(frame.withoutDrifts(), terms);
    }
  }

  /**
   * The daemon looked at its sources now and then. New ones are asked once in each second of the
   * samples' own time, as for a file.
   */
  @SuppressWarnings("ReferenceEquality") // each entry is read once
  private Knowledge atSample(Knowledge known, Sample frame, WeatherLog log, Sensor sensor) {
    long timeNs =
        Occasion.isDated(frame.timeNs())
            ? frame.timeNs()
            : known.occasion().at(frame.arrivedNs(), 0).timeNs();
    long nowNs = frame.arrivedNs() - log.fill(row.timeNs(timeNs), Integer.toString(sensor.id()));
    Knowledge last = atLastSample;
    if (last != null
        && last.measured() == known.measured()
        && last.occasion().timeNs() / DayTime.NS_PER_S == timeNs / DayTime.NS_PER_S
        && Math.abs(nowNs - last.occasion().nowNs())
            < Math.min(DayTime.NS_PER_S, known.measured().policy().maxAgeNs())) {
      return last;
    }
    Occasion then =
        new Occasion(
            "",
            known.occasion().site(),
            Instant.EPOCH.plusNanos(timeNs),
            nowNs,
            frame.timeNs(),
            true);
    atLastSample = new Knowledge(then, known.measured(), known.masts(), known.contributions());
    return atLastSample;
  }

  /** Gives the present frame its position. If its settings are lost, it keeps what was recorded. */
  void locate(Sample frame, Consumer<String> warnings) throws IOException {
    Setup now = setup();
    if (!frame.isLocatable()) {
      frame.clearPosition();
    } else if (now != null) {
      try {
        now.locators().of(row.clear(), Integer.toString(frame.sensor())).locate(frame);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            e.getMessage() + "; give a --config that has it, or choose the sensors with --sensor",
            e);
      }
      placeWarnings.forEach(warnings);
      placeWarnings.clear();
    }
  }

  /** The recorded ionosphere is a delay, which goes with the inverse square of the frequency. */
  private static void retune(Sample sample, double recordedOverNow) {
    double scale = Double.isNaN(recordedOverNow) ? 1 : recordedOverNow * recordedOverNow;
    sample.ionosphere(
        sample.ionosphereOrigin(),
        scale * sample.verticalDelayM(),
        scale * sample.verticalSigmaM(),
        sample.shellHeightM());
  }

  @SuppressWarnings("ReferenceEquality") // each entry is read once
  private @Nullable Setup setup() throws IOException {
    SettingsEntry entry = journal.settings();
    Knowledge known = journal.known();
    if (entry == null || known == null) {
      return null;
    }
    WeatherPolicy policy = known.measured().policy();
    if (setup == null || setup.entry() != entry || !setup.policy().equals(policy)) {
      try {
        CorrectionSettings settings =
            changes.of(
                new StationSetup(
                    entry.site(), List.copyOf(entry.sensors().values()), entry.tracer(), policy));
        StationSetup station = Objects.requireNonNull(settings.station());
        setup =
            new Setup(
                entry,
                policy,
                settings,
                new RowPreparer(settings),
                new RowLocators(settings, placeWarnings::add),
                new BorrowedRanges(station.site(), station.sensors()),
                settings.givesAir());
      } catch (StationFileException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
    return setup;
  }
}
