package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AntennaMount;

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

    private void set(Sample sample, double laterS, double rateDps) {
      rangeM = sample.rangeM() + laterS * sample.rangeRateMps();
      uprightDeg =
          AntennaMount.upright(AntennaMount.upright(sample.elevationDeg()) + laterS * rateDps);
    }
  }

  final Moment earlier = new Moment();
  final Moment later = new Moment();

  double rangeM;

  /** The angle above the horizon, and the azimuth, even of a mount that is over the top. */
  double uprightDeg;

  double facingDeg;
  int flags;
  boolean rangeIsTrue;
  boolean anglesAreTrue;

  /** Whether there is a rate to correct. If not, the moments are not set. */
  boolean hasRate;

  private double givenDeg;
  private double bentDeg;
  private double rateMps;
  private double spanS;
  private double rangeVarianceM2;
  private double elevationVarianceDeg2;

  /** Starts on the way in, from what was measured. */
  void fromMeasured(Sample sample, Sensor sensor) {
    begin(sample, sample.rangeM(), sample.elevationDeg());
    rangeIsTrue = sample.is(Sample.RANGE_IS_CORRECTED);
    anglesAreTrue = sensor.geometric() || sample.is(Sample.ANGLES_ARE_TRUE);
    flags =
        (rangeIsTrue ? FrameFlag.ALREADY_CORRECTED.mask() : 0)
            | (sample.is(Sample.DOUBTED) ? FrameFlag.DOUBTED.mask() : 0);
    rateMps = sample.trackRateDps() == Sample.NO_RATE ? NaN : sample.rangeRateMps();
    hasRate = !rangeIsTrue && !Double.isNaN(rateMps) && findMoments(sample);
  }

  void toTrue(Sample sample) {
    end(
        sample
            .trueRangeM(rangeM)
            .trueElevationDeg(elevationDeg())
            .trueRangeRateMps(rangeIsTrue || hasRate ? rateMps : NaN));
  }

  /** Starts on the way out, from where the target is. */
  void fromTrue(Sample sample, Sensor sensor) {
    begin(sample, sample.trueRangeM(), sample.trueElevationDeg());
    rangeIsTrue = false;
    anglesAreTrue = sensor.geometric();
    flags = 0;
  }

  void toMeasured(Sample sample) {
    end(sample.rangeM(rangeM).elevationDeg(elevationDeg()));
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

  /** Takes out of the rate what a stage adds to a carrier's phase at the two moments. */
  void correctRate(double earlierM, double laterM) {
    rateMps -= (laterM - earlierM) / spanS;
  }

  private void begin(Sample sample, double fromM, double fromDeg) {
    rangeM = fromM;
    givenDeg = fromDeg;
    uprightDeg = AntennaMount.upright(fromDeg);
    facingDeg = AntennaMount.facingDeg(sample.azimuthDeg(), fromDeg);
    bentDeg = 0;
    rangeVarianceM2 = 0;
    elevationVarianceDeg2 = 0;
    sample.ionosphereM(NaN);
  }

  private double elevationDeg() {
    return givenDeg + AntennaMount.sense(givenDeg) * bentDeg;
  }

  private void end(Sample sample) {
    sample
        .flags(flags)
        .rangeSigmaM(rangeIsTrue || Double.isNaN(rangeM) ? NaN : Math.sqrt(rangeVarianceM2))
        .elevationSigmaDeg(anglesAreTrue ? NaN : Math.sqrt(elevationVarianceDeg2));
    if (Double.isNaN(rangeM)) {
      sample.ionosphereM(NaN);
    }
  }

  /** False if nothing says how fast the target climbs. */
  private boolean findMoments(Sample sample) {
    double rateDps =
        Double.isNaN(sample.trackRateDps())
            ? AntennaMount.sense(sample.elevationDeg()) * sample.elevationRateDps()
            : sample.trackRateDps();
    double stepS =
        Math.min(
            1,
            Math.min(
                RATE_STEP_DEG / Math.abs(rateDps),
                0.001 * sample.rangeM() / Math.abs(sample.rangeRateMps())));
    double afterS = sample.countS() > 0 ? sample.countAfterS() : stepS;
    double beforeS = sample.countS() > 0 ? sample.countS() - afterS : stepS;
    spanS = beforeS + afterS;
    earlier.set(sample, -beforeS, rateDps);
    later.set(sample, afterS, rateDps);
    return !Double.isNaN(rateDps);
  }
}
