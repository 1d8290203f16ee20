package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.format.file.FileRemarks;
import io.refractd.sample.Corrector;
import io.refractd.sample.frame.AssumedRange;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.sample.frame.SampleIonosphere;
import io.refractd.sample.track.LastRanges;
import io.refractd.sample.track.TargetTracks;
import io.refractd.support.unit.Quantity;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that one row's correction takes from the rows before it. Once {@link RowCorrector} has filled
 * it in, any thread can work the row out. It is reused from row to row.
 */
final class RowTask implements Corrector.Rates {
  private final CorrectionSettings settings;
  private final AssumedRange assumedRange = new AssumedRange();
  private @Nullable RowConditions setup;
  private @Nullable SharedModel model;
  private long timeNs;
  private double azimuthDeg;
  private double tecu;
  private double trackRateDps;
  private boolean lacksAzimuth;
  private boolean lacksTimeForRange;
  private @Nullable String ionosphereWarning;

  RowTask(CorrectionSettings settings) {
    this.settings = settings;
  }

  void assign(QuantityValues row, RowConditions setup, SharedModel model) {
    this.setup = setup;
    this.model = model;
    timeNs = row.timeNs();
    azimuthDeg = row.get(Quantity.AZIMUTH);
    tecu =
        row.suspicion(Quantity.VERTICAL_TEC) != null
            ? NaN
            : row.get(Quantity.VERTICAL_TEC, settings.given().get(Quantity.VERTICAL_TEC));
    trackRateDps = NaN;
    assumedRange.clear();
    lacksTimeForRange = false;
  }

  /** Adds the row to its target's track, and keeps what the track says of its rate. */
  void follow(Measurement sample, TargetTracks tracks) {
    trackRateDps = isCorrectable(sample) ? tracks.elevationRateDps(sample) : NaN;
  }

  /** Has the row's range remembered, or else keeps the one that is to be assumed for it. */
  void followRange(CorrectedFrame frame, LastRanges ranges) {
    ranges.follow(frame, setup().anglesAlone(), 0);
    assumedRange.copy(frame.assumedRange());
    lacksTimeForRange =
        timeNs == 0 && Double.isNaN(frame.rangeM()) && setup().anglesAlone().usesLastRange();
  }

  @Override
  public double elevationRateDps(Measurement sample) {
    return trackRateDps;
  }

  RowConditions setup() {
    return Objects.requireNonNull(setup);
  }

  /**
   * Fills in the true values.
   *
   * @param staleNs the age of its weather if that is stale, else 0
   * @param thread the number of the thread that calls
   * @throws IllegalArgumentException if the row must be rejected
   */
  void correct(CorrectedFrame frame, long staleNs, int thread) {
    Corrector corrector = Objects.requireNonNull(model).corrector(thread);
    chooseIonosphere(frame, frame.elevationDeg());
    frame.assumedRange().copy(assumedRange);
    if (isCorrectable(frame)) {
      corrector.correct(frame, setup().surface(), staleNs, this);
    } else {
      corrector.giveUp(frame, setup().surface().flags());
    }
    noteWhatIsLeftOut(frame);
  }

  /** As {@link #correct}, but it fills in the measured values to expect, from the true ones. */
  void point(CorrectedFrame frame, long staleNs, int thread) {
    Corrector corrector = Objects.requireNonNull(model).corrector(thread);
    frame.timeNs(timeNs).azimuthDeg(azimuthDeg);
    chooseIonosphere(frame, frame.trueElevationDeg());
    corrector.point(frame, setup().surface(), staleNs);
    noteWhatIsLeftOut(frame);
    if (!setup().usable()) {
      frame.rangeM(NaN).elevationDeg(NaN);
      frame.ionosphere().delayM(NaN);
      frame.flags(setup().surface().flags() | FrameFlag.UNCORRECTED.mask());
    }
  }

  /** Warns of what the correction had to leave out. */
  void remark(FileRemarks remarks) {
    if (lacksTimeForRange) {
      remarks.warn(0, "some rows have neither a range nor a time, so no last range serves them");
    }
    if (lacksAzimuth) {
      remarks.warn(0, "some rows have no azimuth, so the gradients are not used for them");
    }
    if (ionosphereWarning != null) {
      remarks.warn(0, ionosphereWarning);
    }
  }

  /** Lets go of the model, since a batch could not afford to keep one for each of its rows. */
  void release() {
    model = null;
  }

  /** A sample that came with its range and angles corrected needs no weather. */
  private boolean isCorrectable(Measurement sample) {
    return setup().usable() || RowCorrector.isWhollyCorrected(sample);
  }

  private void chooseIonosphere(CorrectedFrame frame, double elevationDeg) {
    Site site = setup().conditions().site();
    frame
        .ionosphere()
        .choose(setup().frequencyMhz(), tecu, settings.ionosphere(), site, frame, elevationDeg);
  }

  private void noteWhatIsLeftOut(CorrectedFrame frame) {
    lacksAzimuth = Double.isNaN(frame.azimuthDeg()) && setup().surface().gradients() != null;
    ionosphereWarning = null;
    if (FrameFlag.NO_IONOSPHERE.isIn(frame.flags())) {
      ionosphereWarning = "some rows have no ionosphere for their time and place; see --ionosphere";
    } else if (frame.ionosphere().origin() == SampleIonosphere.Origin.BROADCAST
        && !settings.ionosphere().get(0).isBroadcast()) {
      ionosphereWarning = "the maps do not cover some rows, which get the broadcast model";
    }
  }
}
