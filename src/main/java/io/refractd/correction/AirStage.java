package io.refractd.correction;

import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.model.AzimuthTerm;
import io.refractd.model.Correction;
import io.refractd.model.PreparedModel;
import io.refractd.model.UnmodelledErrors;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;

/** The delay and the bending of the neutral air, by the sensor's model. */
final class AirStage implements Stage {
  // Smooth air changes the bending by less than this, as the elevation and the range change.
  private static final double PARTING_DEG = 0.001;
  private static final double PARTING_PER_DEG = 3;
  private static final double PARTING_DEG_PER_M = 5e-5;

  /** An error in the surface weather reaches about this high. */
  private static final double GROUND_LAYER_M = 2000;

  private final PreparedModel withTables;
  private final PreparedModel withoutTables;
  private final AzimuthTerm azimuthTerm;
  private final Correction correction;

  // The weather's errors for the present sample, as shares of the corrections' squares.
  private double rangeDoubt;
  private double angleDoubt;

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
      changeRate(model, air, sight, -1);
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
    if (sight.hasRate && !sight.isRefused()) {
      if (!sight.climbIsTrue) {
        sight.earlier.uprightDeg += bendingDeg;
        sight.later.uprightDeg += bendingDeg;
      }
      changeRate(withTables, air, sight, 1);
    }
  }

  /** Changes the sight, with the errors and flags of the model's last answer and of its weather. */
  private void add(
      Sample sample, Air air, Sight sight, double apparentDeg, double changeM, double changeDeg) {
    SurfaceWeather surface = air.surface();
    double sigmaM =
        azimuthTerm.rangeSigmaM(surface.gradients(), sight.facingDeg, apparentDeg, correction);
    double staleness = surface.staleness(sample.arrivedNs(), sample.timeNs());
    rangeDoubt = surface.errors().range() + staleness * surface.unknown().range();
    angleDoubt = surface.errors().angle() + staleness * surface.unknown().angle();
    // A low target's delay follows the refractivity at the ground, as all bending does.
    double layers = sight.heightM() * (1 / GROUND_LAYER_M);
    rangeDoubt += Math.max(0, angleDoubt - rangeDoubt) / (1 + layers * layers);
    sight.addRange(changeM, variance(sigmaM, correction.rangeM(), rangeDoubt));
    sight.addElevation(changeDeg, variance(correction.elevationSigmaDeg(), changeDeg, angleDoubt));
    sight.addAzimuth(
        0,
        UnmodelledErrors.TYPICAL.sidewaysVarianceRad2(
            air.sensor().isLaser(), sight.rangeM, sight.sine));
    sight.flags |=
        (correction.isOutsideModel() ? FrameFlag.OUTSIDE_MODEL.mask() : 0)
            | (correction.isDucted() ? FrameFlag.DUCTED.mask() : 0)
            | (correction.isBlocked() ? FrameFlag.BLOCKED.mask() : 0)
            | (Double.isNaN(changeDeg) ? FrameFlag.UNCORRECTED.mask() : 0);
  }

  /** Puts the change of the delay into the rate, or with a sign of −1 takes it out. */
  private void changeRate(PreparedModel model, Air air, Sight sight, int sign) {
    Sight.Moment earlier = sight.earlier;
    Sight.Moment later = sight.later;
    look(model, air, sight, later);
    boolean laterIsTraced = correction.isTraced();
    look(model, air, sight, earlier);
    if (laterIsTraced != correction.isTraced()) {
      // A table is micrometres from a trace, which over so short a time would show in the rate.
      look(withoutTables, air, sight, later);
      look(withoutTables, air, sight, earlier);
    }
    double changeMps =
        !model.ducts().isEmpty() && partWays(earlier, later)
            ? Double.NaN
            : sight.rateOf(earlier.delayM, later.delayM);

    // Near the horizon the delay's slope follows the bending.
    double rateDoubt =
        rangeDoubt + Math.max(0, angleDoubt - rangeDoubt) * MotionErrors.levelness(sight);
    sight.addRate(
        sign * changeMps,
        variance(sight.rateOf(earlier.sigmaM, later.sigmaM), changeMps, rateDoubt)
            + MotionErrors.ofAir(sight, later.delayM, (earlier.sigmaM + later.sigmaM) / 2));
    if (!sight.climbIsTrue) {
      later.uprightDeg -= later.bendingDeg;
      earlier.uprightDeg -= earlier.bendingDeg;
    }
  }

  /** At a duct's edge two neighbouring rays go quite different ways, and give no rate. */
  private static boolean partWays(Sight.Moment earlier, Sight.Moment later) {
    double mostDeg =
        PARTING_DEG
            + PARTING_PER_DEG * Math.abs(later.uprightDeg - earlier.uprightDeg)
            + PARTING_DEG_PER_M * Math.abs(later.rangeM - earlier.rangeM);
    return Math.abs(later.bendingDeg - earlier.bendingDeg) > mostDeg;
  }

  private void look(PreparedModel model, Air air, Sight sight, Sight.Moment moment) {
    moment.delayM = delayM(model, air, sight, moment.rangeM, moment.uprightDeg);
    moment.bendingDeg = correction.elevationDeg();
    moment.sigmaM = correction.rangeSigmaM();
  }

  /** Runs a model, and gives its delay with what the azimuth adds. */
  private double delayM(
      PreparedModel model, Air air, Sight sight, double rangeM, double uprightDeg) {
    if (sight.climbIsTrue) {
      model.fromTrue(rangeM, uprightDeg, correction);
    } else {
      model.fromApparent(rangeM, uprightDeg, correction);
    }
    double trueDeg = uprightDeg - (sight.climbIsTrue ? 0 : correction.elevationDeg());
    return correction.rangeM()
        + azimuthTerm.delayM(air.surface().gradients(), rangeM, sight.facingDeg, trueDeg);
  }

  /** The model's own error, and the weather's, which is a share of the correction's square. */
  private static double variance(double sigma, double correction, double doubt) {
    return sigma * sigma + doubt * correction * correction;
  }
}
