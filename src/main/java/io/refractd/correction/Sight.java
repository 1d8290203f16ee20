package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.sample.Axis;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.math.Degrees;
import io.refractd.support.math.Earth;

/**
 * The line of sight on its way through the stages, each of which changes it and adds its own error.
 * A range rate is corrected by how much a stage's delay changes between two moments: the ends of
 * its Doppler count, or else a moment before and after the sample. That serves every model.
 */
final class Sight {
  /** How far to move a sample to find its correction's rate: small, but far above rounding. */
  private static final double RATE_STEP_DEG = 0.01;

  /** Where the target is at one of those moments. A stage takes its bending out of the angle. */
  static final class Moment {
    double rangeM;
    double uprightDeg;

    // What the air does to it.
    double delayM;
    double sigmaM;
    double bendingDeg;

    private void set(Sight now, double laterS) {
      rangeM = now.rangeM + laterS * now.rateMps;
      uprightDeg = AntennaMount.upright(now.uprightDeg + laterS * now.climbDps);
    }
  }

  final Moment earlier = new Moment();
  final Moment later = new Moment();

  double rangeM;

  /** The angle above the horizon, and the azimuth, even of a mount that is over the top. */
  double uprightDeg;

  double facingDeg;

  /** How much the air has raised it so far. */
  double bentDeg;

  /** The sine of the elevation that it began with, which is near enough for any sigma. */
  double sine;

  int flags;
  boolean rangeIsTrue;
  boolean anglesAreTrue;

  /** Whether there is a rate to correct. If not, the moments are not set. */
  boolean hasRate;

  /** Whether the moments' angles, and the climb, are those of the real target and not the ray's. */
  boolean climbIsTrue;

  /** How fast the elevation rises, and the sigma of that if it came from the track. */
  double climbDps;

  double climbSigmaDps;
  double rateMps;

  private double azimuthDeg;
  private double givenDeg;

  private double perSpanS;
  private double rangeVarianceM2;
  private double elevationVarianceDeg2;
  private double sidewaysVarianceRad2;
  private double rateVarianceM2ps2;

  /** Starts on the way in, from what was measured. */
  void fromMeasured(Sample sample, Sensor sensor) {
    begin(sample, sample.rangeM(), sample.azimuthDeg(), sample.elevationDeg());
    rangeIsTrue = sample.is(Sample.RANGE_IS_CORRECTED);
    anglesAreTrue = sensor.geometric() || sample.is(Sample.ANGLES_ARE_TRUE);
    flags =
        (rangeIsTrue ? FrameFlag.ALREADY_CORRECTED.mask() : 0)
            | (sample.is(Sample.DOUBTED) ? FrameFlag.DOUBTED.mask() : 0);
    climbIsTrue = anglesAreTrue;
    beginRate(sample, sample.rangeRateMps());
  }

  void toTrue(Sample sample) {
    end(
        sample
            .trueRangeM(rangeM)
            .trueAzimuthDeg(azimuthDeg)
            .trueElevationDeg(elevationDeg())
            .trueRangeRateMps(rangeIsTrue || hasRate ? rateMps : NaN));
  }

  /** Starts on the way out, from where the target is. */
  void fromTrue(Sample sample, Sensor sensor) {
    begin(sample, sample.trueRangeM(), sample.trueAzimuthDeg(), sample.trueElevationDeg());
    rangeIsTrue = false;
    anglesAreTrue = sensor.geometric();
    flags = 0;
    climbIsTrue = anglesAreTrue || !Double.isNaN(sample.trackRateDps());
    beginRate(sample, sample.trueRangeRateMps());
  }

  void toMeasured(Sample sample) {
    end(
        sample
            .rangeM(rangeM)
            .azimuthDeg(azimuthDeg)
            .elevationDeg(elevationDeg())
            .rangeRateMps(hasRate ? rateMps : NaN));
  }

  /** Roughly how much height the line crosses. */
  double heightM() {
    return rangeM * (Math.abs(sine) + rangeM * (0.5 / Earth.MEAN_RADIUS_M));
  }

  boolean isRefused() {
    return FrameFlag.UNCORRECTED.isIn(flags);
  }

  /** Lengthens the range, or on the way in shortens it; unless it came corrected. */
  void addRange(double changeM, double varianceM2) {
    if (!rangeIsTrue) {
      rangeM += changeM;
      rangeVarianceM2 += varianceM2;
    }
  }

  /** Raises the line, or on the way in lowers it; unless the angles are true ones. */
  void addElevation(double changeDeg, double varianceDeg2) {
    if (!anglesAreTrue) {
      uprightDeg += changeDeg;
      bentDeg += changeDeg;
      elevationVarianceDeg2 += varianceDeg2;
    }
  }

  /** Turns the line clockwise; unless the angles are true ones. The variance is across the line. */
  void addAzimuth(double changeDeg, double sidewaysRad2) {
    if (!anglesAreTrue) {
      azimuthDeg += changeDeg;
      facingDeg += changeDeg;
      sidewaysVarianceRad2 += sidewaysRad2;
    }
  }

  double azimuthDeg() {
    return azimuthDeg;
  }

  /** As a mount would read it, which may be over the top. */
  double elevationDeg() {
    return givenDeg + AntennaMount.sense(givenDeg) * bentDeg;
  }

  /**
   * Gives the line other angles. An azimuth from 0 to 360 stays so, and any other keeps its turn.
   */
  void aim(double toAzimuthDeg, double toDeg) {
    boolean wraps =
        azimuthDeg >= 0 && azimuthDeg <= 360 && (toAzimuthDeg < 0 || toAzimuthDeg > 360);
    climbDps *= AntennaMount.sense(givenDeg) * AntennaMount.sense(toDeg);
    setAngles(wraps ? toAzimuthDeg - 360 * Math.floor(toAzimuthDeg / 360) : toAzimuthDeg, toDeg);
  }

  /** Gives the same line the angles of the mount's other face, over the top or back from there. */
  void plunge() {
    setAngles(azimuthDeg + (azimuthDeg < 180 ? 180 : -180), 180 - elevationDeg());
  }

  /**
   * Adds an error of the instrument, even to a value that came free of the air. An azimuth's is
   * across the line.
   */
  void doubt(Axis axis, double sigma) {
    switch (axis) {
      case RANGE -> rangeVarianceM2 += sigma * sigma;
      case AZIMUTH -> sidewaysVarianceRad2 += MotionErrors.square(Math.toRadians(sigma));
      case ELEVATION -> elevationVarianceDeg2 += sigma * sigma;
      case RANGE_RATE -> rateVarianceM2ps2 += sigma * sigma;
    }
  }

  double rateSigmaMps() {
    return Math.sqrt(rateVarianceM2ps2);
  }

  /**
   * Sets the two moments for the air's stages, if there is a rate and something says how fast the
   * target climbs.
   */
  void findMoments(Sample sample) {
    hasRate = !rangeIsTrue && !Double.isNaN(rateMps + rangeM + climbDps);
    if (!hasRate) {
      return;
    }
    double stepS =
        Math.min(
            1, Math.min(RATE_STEP_DEG / Math.abs(climbDps), 0.001 * rangeM / Math.abs(rateMps)));
    double afterS = sample.countS() > 0 ? sample.countAfterS() : stepS;
    double beforeS = sample.countS() > 0 ? sample.countS() - afterS : stepS;
    perSpanS = 1 / (beforeS + afterS);
    earlier.set(this, -beforeS);
    later.set(this, afterS);
  }

  /** How fast something changes between the two moments, each second. */
  double rateOf(double earlierValue, double laterValue) {
    return (laterValue - earlierValue) * perSpanS;
  }

  void addRate(double changeMps, double varianceM2ps2) {
    rateMps += changeMps;
    rateVarianceM2ps2 += varianceM2ps2;
  }

  private void begin(Sample sample, double fromM, double fromAzimuthDeg, double fromDeg) {
    rangeM = fromM;
    setAngles(fromAzimuthDeg, fromDeg);
    rangeVarianceM2 = 0;
    elevationVarianceDeg2 = 0;
    sidewaysVarianceRad2 = 0;
    rateVarianceM2ps2 = 0;
    sample.ionosphereM(NaN);
  }

  private void setAngles(double toAzimuthDeg, double toDeg) {
    azimuthDeg = toAzimuthDeg;
    givenDeg = toDeg;
    uprightDeg = AntennaMount.upright(toDeg);
    sine = Degrees.sin(uprightDeg);
    facingDeg = AntennaMount.facingDeg(toAzimuthDeg, toDeg);
    bentDeg = 0;
  }

  /** A value that nothing was done to has no sigma. */
  private void end(Sample sample) {
    boolean keptRange = rangeIsTrue && rangeVarianceM2 == 0;
    boolean keptAngles = anglesAreTrue && elevationVarianceDeg2 + sidewaysVarianceRad2 == 0;
    sample
        .flags(flags)
        .rangeSigmaM(keptRange || Double.isNaN(rangeM) ? NaN : Math.sqrt(rangeVarianceM2))
        .elevationSigmaDeg(keptAngles ? NaN : Math.sqrt(elevationVarianceDeg2))
        .azimuthSigmaDeg(keptAngles || Double.isNaN(azimuthDeg) ? NaN : azimuthSigmaDeg())
        .rangeRateSigmaMps(
            (hasRate || (rangeIsTrue && rateVarianceM2ps2 > 0)) && !Double.isNaN(rateMps)
                ? rateSigmaMps()
                : NaN);
    if (Double.isNaN(rangeM)) {
      sample.ionosphereM(NaN);
    }
  }

  /** A step sideways is more azimuth the higher the line is, up to a radian at the zenith. */
  private double azimuthSigmaDeg() {
    double cos2 = Math.abs(1 - sine * sine);
    return Math.toDegrees(Math.sqrt(sidewaysVarianceRad2 / (cos2 + sidewaysVarianceRad2)));
  }

  private void beginRate(Sample sample, double fromMps) {
    rateMps = sample.trackRateDps() == Sample.NO_RATE ? NaN : fromMps;
    climbSigmaDps = sample.trackRateSigmaDps();
    climbDps =
        Double.isNaN(sample.trackRateDps())
            ? AntennaMount.sense(givenDeg) * sample.elevationRateDps()
            : sample.trackRateDps();
  }
}
