package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AntennaMount;

/**
 * What the stages share about the line of sight that is being corrected. A range rate is corrected
 * by how much a stage's delay changes between two moments: the ends of its Doppler count, or else a
 * moment before and after the sample. That serves every model.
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
  boolean rangeIsTrue;
  boolean anglesAreTrue;

  /** Whether there is a rate to correct. If not, the moments are not set. */
  boolean hasRate;

  private double spanS;

  /** Starts a sample on its way in: its true values are the measured ones, with no error yet. */
  void begin(Sample sample, Sensor sensor) {
    rangeIsTrue = sample.is(Sample.RANGE_IS_CORRECTED);
    anglesAreTrue = sensor.geometric() || sample.is(Sample.ANGLES_ARE_TRUE);
    double rateMps = sample.trackRateDps() == Sample.NO_RATE ? NaN : sample.rangeRateMps();
    hasRate = !rangeIsTrue && !Double.isNaN(rateMps) && findMoments(sample);
    sample
        .trueRangeM(sample.rangeM())
        .trueElevationDeg(sample.elevationDeg())
        .trueRangeRateMps(rangeIsTrue || hasRate ? rateMps : NaN)
        .rangeSigmaM(rangeIsTrue ? NaN : 0)
        .elevationSigmaDeg(anglesAreTrue ? NaN : 0)
        .ionosphereM(NaN)
        .flags(rangeIsTrue ? FrameFlag.ALREADY_CORRECTED.mask() : 0);
  }

  /** Takes a delay, and its variance, out of the range; unless that came corrected. */
  void correctRange(Sample sample, double delayM, double varianceM2) {
    if (!rangeIsTrue) {
      sample
          .trueRangeM(sample.trueRangeM() - delayM)
          .rangeSigmaM(widened(sample.rangeSigmaM(), varianceM2));
    }
  }

  /** Takes an upward bending, and its variance, out of the elevation; unless that came true. */
  void correctElevation(Sample sample, double bendingDeg, double varianceDeg2) {
    if (!anglesAreTrue) {
      sample
          .trueElevationDeg(
              sample.trueElevationDeg() - AntennaMount.sense(sample.elevationDeg()) * bendingDeg)
          .elevationSigmaDeg(widened(sample.elevationSigmaDeg(), varianceDeg2));
    }
  }

  /** Takes out of the rate what a stage adds to a carrier's phase at the two moments. */
  void correctRate(Sample sample, double earlierM, double laterM) {
    sample.trueRangeRateMps(sample.trueRangeRateMps() - (laterM - earlierM) / spanS);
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

  private static double widened(double sigma, double variance) {
    return Math.sqrt(sigma * sigma + variance);
  }
}
