package io.refractd.correction;

import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.model.AzimuthTerm;
import io.refractd.model.Correction;
import io.refractd.model.PreparedModel;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;

/** The delay and the bending of the neutral air, by the sensor's model. */
final class AirStage implements Stage {
  private final PreparedModel withTables;
  private final PreparedModel withoutTables;
  private final AzimuthTerm azimuthTerm;
  private final Correction correction;

  AirStage(PreparedModel model, Correction correction) {
    this.correction = correction;
    withTables = model;
    withoutTables = model.withoutTables();
    azimuthTerm = model.azimuthTerm();
  }

  @Override
  public void correct(Sample sample, Air air, Sight sight) {
    PreparedModel model = sample.isTraced() ? withoutTables : withTables;
    double delayM = delayM(model, air, sight, sight.rangeM, sight.uprightDeg);
    double bendingDeg = correction.elevationDeg();
    add(
        sample,
        air,
        sight,
        sight.uprightDeg + (sight.anglesAreTrue ? bendingDeg : 0),
        -delayM,
        -bendingDeg);
    sight.flags |= sight.rangeM <= 0 ? FrameFlag.UNCORRECTED.mask() : 0;
    if (sight.hasRate && !sight.isRefused()) {
      correctRate(model, air, sight);
    }
  }

  @Override
  public void point(Sample sample, Air air, Sight sight) {
    double reachM = Double.isNaN(sight.rangeM) ? Sample.FAR_M : sight.rangeM;
    double trueDeg = sight.uprightDeg;
    withTables.fromTrue(reachM, trueDeg, correction);
    // A model takes the measured range, on which its correction hardly depends.
    for (int i = 0; i < 2 && !Double.isNaN(sight.rangeM + correction.rangeM()); i++) {
      withTables.fromTrue(sight.rangeM + correction.rangeM(), trueDeg, correction);
    }
    double tiltM = azimuthTerm.delayM(air.surface().gradients(), reachM, sight.facingDeg, trueDeg);
    double bendingDeg = Math.min(90 - trueDeg, correction.elevationDeg());
    add(sample, air, sight, trueDeg + bendingDeg, correction.rangeM() + tiltM, bendingDeg);
  }

  /** Changes the sight, with the errors and flags of the model's last answer and of its weather. */
  private void add(
      Sample sample, Air air, Sight sight, double apparentDeg, double changeM, double changeDeg) {
    SurfaceWeather surface = air.surface();
    double sigmaM =
        azimuthTerm.rangeSigmaM(surface.gradients(), sight.facingDeg, apparentDeg, correction);
    double staleness = surface.staleness(sample.arrivedNs(), sample.timeNs());
    double rangeDoubt = surface.errors().range() + staleness * surface.unknown().range();
    double angleDoubt = surface.errors().angle() + staleness * surface.unknown().angle();
    sight.addRange(changeM, variance(sigmaM, correction.rangeM(), rangeDoubt));
    sight.addElevation(changeDeg, variance(correction.elevationSigmaDeg(), changeDeg, angleDoubt));
    sight.flags |=
        (correction.isOutsideModel() ? FrameFlag.OUTSIDE_MODEL.mask() : 0)
            | (correction.isDucted() ? FrameFlag.DUCTED.mask() : 0)
            | (Double.isNaN(changeDeg) ? FrameFlag.UNCORRECTED.mask() : 0);
  }

  private void correctRate(PreparedModel model, Air air, Sight sight) {
    Sight.Moment earlier = sight.earlier;
    Sight.Moment later = sight.later;
    double laterM = delayM(model, air, sight, later.rangeM, later.uprightDeg);
    double laterDeg = correction.elevationDeg();
    boolean laterIsTraced = correction.isTraced();
    double earlierM = delayM(model, air, sight, earlier.rangeM, earlier.uprightDeg);
    if (laterIsTraced != correction.isTraced()) {
      // A table is micrometres from a trace, which over so short a time would show in the rate.
      laterM = delayM(withoutTables, air, sight, later.rangeM, later.uprightDeg);
      earlierM = delayM(withoutTables, air, sight, earlier.rangeM, earlier.uprightDeg);
    }
    sight.correctRate(earlierM, laterM);
    if (!sight.anglesAreTrue) {
      later.uprightDeg -= laterDeg;
      earlier.uprightDeg -= correction.elevationDeg();
    }
  }

  /** Runs a model, and gives its delay with what the azimuth adds. */
  private double delayM(
      PreparedModel model, Air air, Sight sight, double rangeM, double uprightDeg) {
    if (sight.anglesAreTrue) {
      model.fromTrue(rangeM, uprightDeg, correction);
    } else {
      model.fromApparent(rangeM, uprightDeg, correction);
    }
    double trueDeg = uprightDeg - (sight.anglesAreTrue ? 0 : correction.elevationDeg());
    return correction.rangeM()
        + azimuthTerm.delayM(air.surface().gradients(), rangeM, sight.facingDeg, trueDeg);
  }

  /** The model's own error, and the weather's, which is a share of the correction's square. */
  private static double variance(double sigma, double correction, double doubt) {
    return sigma * sigma + doubt * correction * correction;
  }
}
