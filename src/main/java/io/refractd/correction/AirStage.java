package io.refractd.correction;

import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.model.AzimuthTerm;
import io.refractd.model.Correction;
import io.refractd.model.PreparedModel;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;

/** The delay and the bending of the neutral air, by the sensor's model. */
final class AirStage implements Stage {
  private final PreparedModel model;
  private final AzimuthTerm azimuthTerm;
  private final Correction correction;

  AirStage(PreparedModel model, Correction correction) {
    this.model = model;
    this.correction = correction;
    azimuthTerm = model.azimuthTerm();
  }

  @Override
  public void correct(Sample sample, Air air, Sight sight) {
    SurfaceWeather surface = air.surface();
    double uprightDeg = AntennaMount.upright(sample.trueElevationDeg());
    double delayM = delayM(sample, air, sight, sample.trueRangeM(), uprightDeg);
    double bendingDeg = correction.elevationDeg();
    double sigmaM =
        azimuthTerm.rangeSigmaM(
            surface.gradients(),
            sample.azimuthDeg(),
            uprightDeg + (sight.anglesAreTrue ? bendingDeg : 0),
            correction);
    double staleness = surface.staleness(sample.arrivedNs(), sample.timeNs());
    double rangeDoubt = surface.errors().range() + staleness * surface.unknown().range();
    double angleDoubt = surface.errors().angle() + staleness * surface.unknown().angle();
    sight.correctRange(sample, delayM, variance(sigmaM, correction.rangeM(), rangeDoubt));
    sight.correctElevation(
        sample, bendingDeg, variance(correction.elevationSigmaDeg(), bendingDeg, angleDoubt));
    sample.flag(modelFlags() | (sample.trueRangeM() <= 0 ? FrameFlag.UNCORRECTED.mask() : 0));
    if (sight.hasRate && !FrameFlag.UNCORRECTED.isIn(sample.flags())) {
      correctRate(sample, air, sight);
    }
  }

  @Override
  public void point(Sample sample, Air air) {
    double rangeM = sample.rangeM();
    double reachM = Double.isNaN(rangeM) ? Sample.FAR_M : rangeM;
    double trueDeg = AntennaMount.upright(sample.elevationDeg());
    model.fromTrue(reachM, trueDeg, correction);
    // A model takes the measured range, on which its correction hardly depends.
    for (int i = 0; i < 2 && !Double.isNaN(rangeM + correction.rangeM()); i++) {
      model.fromTrue(rangeM + correction.rangeM(), trueDeg, correction);
    }
    sample
        .rangeM(rangeM + correction.rangeM() + tiltM(sample, air, reachM, trueDeg))
        .flag(modelFlags());
    if (!air.sensor().geometric()) {
      double aimDeg = Math.min(90, trueDeg + correction.elevationDeg());
      sample.elevationDeg(AntennaMount.sense(sample.elevationDeg()) < 0 ? 180 - aimDeg : aimDeg);
    }
  }

  private void correctRate(Sample sample, Air air, Sight sight) {
    Sight.Moment earlier = sight.earlier;
    Sight.Moment later = sight.later;
    double laterM = delayM(sample, air, sight, later.rangeM, later.uprightDeg);
    double laterDeg = correction.elevationDeg();
    boolean laterIsTraced = correction.isTraced();
    double earlierM = delayM(sample, air, sight, earlier.rangeM, earlier.uprightDeg);
    if (laterIsTraced != correction.isTraced() && !sample.isTraced()) {
      // A table is micrometres from a trace, which over so short a time would show in the rate.
      correction.traceAll(true);
      laterM = delayM(sample, air, sight, later.rangeM, later.uprightDeg);
      earlierM = delayM(sample, air, sight, earlier.rangeM, earlier.uprightDeg);
      correction.traceAll(false);
    }
    sight.correctRate(sample, earlierM, laterM);
    if (!sight.anglesAreTrue) {
      later.uprightDeg -= laterDeg;
      earlier.uprightDeg -= correction.elevationDeg();
    }
  }

  /** Runs the model, and gives its delay with what the sample's azimuth adds. */
  private double delayM(Sample sample, Air air, Sight sight, double rangeM, double uprightDeg) {
    if (sight.anglesAreTrue) {
      model.fromTrue(rangeM, uprightDeg, correction);
    } else {
      model.fromApparent(rangeM, uprightDeg, correction);
    }
    double trueDeg = uprightDeg - (sight.anglesAreTrue ? 0 : correction.elevationDeg());
    return correction.rangeM() + tiltM(sample, air, rangeM, trueDeg);
  }

  private double tiltM(Sample sample, Air air, double rangeM, double trueDeg) {
    double facingDeg = AntennaMount.facingDeg(sample.azimuthDeg(), sample.elevationDeg());
    return azimuthTerm.delayM(air.surface().gradients(), rangeM, facingDeg, trueDeg);
  }

  private int modelFlags() {
    return (correction.isOutsideModel() ? FrameFlag.OUTSIDE_MODEL.mask() : 0)
        | (correction.isDucted() ? FrameFlag.DUCTED.mask() : 0)
        | (Double.isNaN(correction.elevationDeg()) ? FrameFlag.UNCORRECTED.mask() : 0);
  }

  /** The model's own error, and the weather's, which is a share of the correction's square. */
  private static double variance(double sigma, double correction, double doubt) {
    return sigma * sigma + doubt * correction * correction;
  }
}
