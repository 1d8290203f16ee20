package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.atmosphere.Air;
import io.refractd.model.Correction;
import io.refractd.model.PreparedModel;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;

/**
 * The stages between what a sensor measures and where its target is. The daemon, files, {@code
 * point} and {@code replay} all drive this. A result depends on the sample and the air alone. It is
 * for one thread, and allocates nothing.
 */
public final class Chain {
  private final InstrumentStage instrument = new InstrumentStage();

  /** Those between the instrument and the target, in the order of the way in. */
  private final Stage[] stages;

  private final Sight sight = new Sight();
  private final Correction correction = new Correction();
  private Runnable onTableMiss = () -> {};

  /** Takes the model that was prepared for the conditions of the air that it will be given. */
  public Chain(PreparedModel model) {
    stages = new Stage[] {new AirStage(model, correction), new IonosphereStage()};
  }

  /**
   * Traces what a table cannot yet serve, instead of extending the table on this thread.
   *
   * @param action gets {@link PreparedModel#extendTables} called on another thread
   */
  public Chain onTableMiss(Runnable action) {
    correction.leaveTablesToOthers();
    onTableMiss = action;
    return this;
  }

  /** The way in: fills in the true values, their sigmas, the model and the flags. */
  public void correct(Sample sample, Air air) {
    sample
        .elevationDeg(AntennaMount.unwrapped(sample.elevationDeg()))
        .wavelengthNm(air.sensor().wavelengthNm());
    long misses = correction.tableMisses();
    solve(sample, air);
    if (correction.tableMisses() != misses) {
      // A replay could not know which of its rays had found a table, so all are traced.
      solve(sample.traced(true), air);
      onTableMiss.run();
    }
  }

  /** The way out: from the true values to those to expect. A star has no true range. */
  public void point(Sample sample, Air air) {
    sight.fromTrue(
        sample.trueElevationDeg(AntennaMount.unwrapped(sample.trueElevationDeg())), air.sensor());
    label(sample, air);
    instrument.beginPointing(sample, air, sight);
    sight.findMoments(sample);
    for (int i = stages.length - 1; i >= 0; i--) {
      stages[i].point(sample, air, sight);
    }
    instrument.point(sample, air, sight);
    sight.toMeasured(sample);
    if (sight.isRefused()) {
      refusePointing(sample);
    } else if (!sight.climbIsTrue && !Double.isNaN(sample.rangeRateMps())) {
      // The outer stages need the target's own climb, which only the air could tell from the ray's.
      point(
          sample.trackRateDps(sight.rateOf(sight.earlier.uprightDeg, sight.later.uprightDeg)), air);
    }
  }

  /** Marks a sample as having no true values. */
  public static void refuse(Sample sample) {
    sample.trueRangeM(NaN).trueElevationDeg(NaN).trueRangeRateMps(NaN).trueAzimuthDeg(NaN);
    sample.withoutSigmas().ionosphereM(NaN).flag(FrameFlag.UNCORRECTED.mask());
  }

  /** Marks a sample as having no values to expect. */
  public static void refusePointing(Sample sample) {
    sample
        .rangeM(NaN)
        .elevationDeg(NaN)
        .rangeRateMps(NaN)
        .withoutSigmas()
        .ionosphereM(NaN)
        .flag(FrameFlag.UNCORRECTED.mask());
  }

  /** How many rays it has had to trace so far. */
  public long raysTraced() {
    return correction.raysTraced();
  }

  private void solve(Sample sample, Air air) {

    if (AnglesAloneCorrection.suits(sample, air.sensor())) {
      AnglesAloneCorrection.apply(this, sample, air);
    } else {
      pass(sample, air);
    }
  }

  /** Takes a sample through each stage once. */
  void pass(Sample sample, Air air) {
    sight.fromMeasured(sample, air.sensor());
    instrument.correct(sample, air, sight);
    sight.findMoments(sample);
    if (Double.isNaN(sight.uprightDeg)
        || (Double.isNaN(sight.rangeM) && air.sensor().model().name().correctsRange())) {
      sight.flags |= FrameFlag.UNCORRECTED.mask();
    } else if (sight.rangeIsTrue && sight.anglesAreTrue && !sight.isRefused()) {
      sight.toTrue(sample.model(0));
      return;
    }
    label(sample, air);
    for (int i = 0; i < stages.length && !sight.isRefused(); i++) {
      stages[i].correct(sample, air, sight);
    }
    sight.toTrue(sample);
    if (sight.isRefused()) {
      refuse(sample);
    }
  }

  /** How far the last pass found the ray to be bent. */
  double bendingDeg() {
    return sight.bentDeg;
  }

  private void label(Sample sample, Air air) {
    sample.model(air.sensor().model().name().code());
    sight.flags |= air.surface().flagsAt(sample.arrivedNs(), sample.timeNs());
  }
}
