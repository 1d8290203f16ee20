package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.atmosphere.Air;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;

/**
 * Corrects the elevation of a sample that has no range, for the range that is assumed for it. The
 * range and its rate get no true values. This allocates nothing.
 */
final class AnglesAloneCorrection {
  /** An error that may be anywhere within a limit has a sigma of this share of it. */
  private static final double SIGMA_PER_LIMIT = 1 / Math.sqrt(3);

  /** The air bends nothing over less than this. */
  private static final double LEAST_RANGE_M = 1;

  private AnglesAloneCorrection() {}

  /** Whether a sample has an elevation to correct, and a range to assume in place of its own. */
  static boolean suits(Sample sample, Sensor sensor) {
    return Double.isNaN(sample.rangeM())
        && !Double.isNaN(sample.assumedRangeM() + sample.elevationDeg())
        && !sample.is(Sample.ANGLES_ARE_TRUE)
        && !sensor.geometric()
        && sensor.model().name().correctsRange();
  }

  /** Runs the chain as if the sample had each limit for its range, and then the assumed one. */
  static void apply(Chain chain, Sample sample, Air air) {
    boolean isFar = sample.assumedRangeM() == Sample.FAR_M;
    double absentM = sample.rangeM();
    double rateMps = sample.rangeRateMps();
    sample.rangeRateMps(NaN);
    double nearDeg = limitDeg(chain, sample, air, sample.nearestRangeM());
    double farDeg = isFar ? NaN : limitDeg(chain, sample, air, sample.farthestRangeM());
    chain.pass(sample.rangeM(sample.assumedRangeM()), air);
    sample
        .rangeM(absentM)
        .rangeRateMps(rateMps)
        .trueRangeM(NaN)
        .rangeSigmaM(NaN)
        .ionosphereM(NaN)
        .instrumentM(NaN);
    sample.flags(sample.flags() & ~FrameFlag.NO_IONOSPHERE.mask());
    if (FrameFlag.UNCORRECTED.isIn(sample.flags())) {
      return;
    }
    double unknownDeg =
        SIGMA_PER_LIMIT
            * Math.max(
                errorDeg(chain, sample, nearDeg), isFar ? 0 : errorDeg(chain, sample, farDeg));
    double sigmaDeg = sample.elevationSigmaDeg();
    sample
        .elevationSigmaDeg(Math.sqrt(sigmaDeg * sigmaDeg + unknownDeg * unknownDeg))
        .flag((isFar ? FrameFlag.FAR_TARGET : FrameFlag.LAST_RANGE).mask());
  }

  /** The true elevation if the target is at a limit; NaN if the model cannot be trusted there. */
  private static double limitDeg(Chain chain, Sample sample, Air air, double rangeM) {
    if (rangeM < LEAST_RANGE_M) {
      return NaN;
    }
    chain.pass(sample.rangeM(Math.min(rangeM, Sample.FAR_M)), air);
    return FrameFlag.OUTSIDE_MODEL.isIn(sample.flags()) ? NaN : sample.trueElevationDeg();
  }

  /**
   * How far a limit moves the true elevation. If that is unknown, the whole correction is in doubt.
   */
  private static double errorDeg(Chain chain, Sample sample, double limitDeg) {
    return Math.abs(
        Double.isNaN(limitDeg) ? chain.bendingDeg() : limitDeg - sample.trueElevationDeg());
  }
}
