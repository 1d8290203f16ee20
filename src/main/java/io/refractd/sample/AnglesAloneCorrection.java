package io.refractd.sample;

import static java.lang.Double.NaN;

import io.refractd.sample.frame.AssumedRange;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.weather.SurfaceWeather;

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

  /** Whether a frame has an elevation to correct, and a range to assume in place of its own. */
  static boolean suits(CorrectedFrame frame) {
    return frame.assumedRange().isSet()
        && Double.isNaN(frame.rangeM())
        && !Double.isNaN(frame.elevationDeg())
        && (frame.state() & Measurement.ANGLES_ARE_TRUE) == 0;
  }

  /** Runs the corrector as if the frame had each limit for its range, and then the assumed one. */
  static void apply(Corrector corrector, CorrectedFrame frame, SurfaceWeather surface, long nowNs) {
    AssumedRange assumed = frame.assumedRange();
    double absentM = frame.rangeM();
    double rateMps = frame.rangeRateMps();
    frame.rangeRateMps(NaN);
    double nearDeg = limitDeg(corrector, frame, assumed.nearestM(), surface, nowNs);
    double farDeg =
        assumed.isFar() ? NaN : limitDeg(corrector, frame, assumed.farthestM(), surface, nowNs);
    frame.rangeM(assumed.rangeM());
    corrector.fill(frame, surface, nowNs);
    frame.rangeM(absentM).rangeRateMps(rateMps);
    frame.trueRangeM(NaN).rangeSigmaM(NaN).ionosphere().delayM(NaN);
    if (FrameFlag.UNCORRECTED.isIn(frame.flags())) {
      return;
    }
    double limitDeg =
        Math.max(errorDeg(frame, nearDeg), assumed.isFar() ? 0 : errorDeg(frame, farDeg));
    double unknownDeg = SIGMA_PER_LIMIT * limitDeg;
    double sigmaDeg = frame.elevationSigmaDeg();
    frame
        .elevationSigmaDeg(Math.sqrt(sigmaDeg * sigmaDeg + unknownDeg * unknownDeg))
        .flags(
            frame.flags() | (assumed.isFar() ? FrameFlag.FAR_TARGET : FrameFlag.LAST_RANGE).mask());
  }

  /** The true elevation if the target is at a limit; NaN if the model cannot be trusted there. */
  private static double limitDeg(
      Corrector corrector,
      CorrectedFrame frame,
      double rangeM,
      SurfaceWeather surface,
      long nowNs) {
    if (rangeM < LEAST_RANGE_M) {
      return frame.elevationDeg();
    }
    frame.rangeM(Math.min(rangeM, AssumedRange.FAR_M));
    corrector.fill(frame, surface, nowNs);
    return FrameFlag.OUTSIDE_MODEL.isIn(frame.flags()) ? NaN : frame.trueElevationDeg();
  }

  /**
   * How far a limit moves the true elevation. If that is unknown, the whole correction is in doubt.
   */
  private static double errorDeg(CorrectedFrame frame, double limitDeg) {
    return Math.abs(
        (Double.isNaN(limitDeg) ? frame.elevationDeg() : limitDeg) - frame.trueElevationDeg());
  }
}
