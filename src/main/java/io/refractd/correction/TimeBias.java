package io.refractd.correction;

import io.refractd.sample.Axis;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;

/**
 * Moves a sample's values between the time when they were measured and the time of its tag. A
 * measured rate comes first, and then the track's. With neither, a value stays, and is in doubt.
 */
final class TimeBias {
  // The sigmas of rates that are not known. Twice these cover a launch and any orbit.
  private static final double UNKNOWN_MPS = 5000;
  private static final double UNKNOWN_MPS2 = 50;
  private static final double MOST_UNKNOWN_DPS = 10;
  private static final double UNKNOWN_DPS_WITHOUT_RANGE = 1;

  private TimeBias() {}

  /** Moves the sight's angles to so many seconds later. */
  static void moveAngles(Sample sample, Sight sight, double laterS) {
    double unknownDps =
        hasRange(sample, sight) ? unknownDps(sight.rangeM) : UNKNOWN_DPS_WITHOUT_RANGE;
    double riseDeg =
        sample.trackRateDps() != Sample.NO_RATE && !Double.isNaN(sample.elevationRateDps())
            ? laterS * sample.elevationRateDps()
            : byTrack(sample, sight, Axis.ELEVATION, laterS, unknownDps, 1);
    double cosine = Math.sqrt(Math.abs(1 - sight.sine * sight.sine));
    double turnDeg =
        Double.isNaN(sight.azimuthDeg())
            ? 0
            : byTrack(sample, sight, Axis.AZIMUTH, laterS, unknownDps, cosine);
    sight.aim(sight.azimuthDeg() + turnDeg, sight.elevationDeg() + riseDeg);
  }

  /** Moves its range and the range's rate likewise. */
  static void moveRange(Sample sample, Sight sight, double laterS) {
    if (!hasRange(sample, sight)) {
      return;
    }
    if (Double.isNaN(sight.rateMps)) {
      sight.rangeM += byTrack(sample, sight, Axis.RANGE, laterS, UNKNOWN_MPS, 1);
      return;
    }
    double gainMps = byTrack(sample, sight, Axis.RANGE_RATE, laterS, UNKNOWN_MPS2, 1);
    // A Doppler count's rate is that of its middle.
    double lagS = sample.countS() > 0 ? sample.countS() / 2 - sample.countAfterS() : 0;
    sight.rangeM += laterS * sight.rateMps + gainMps * (lagS + laterS / 2);
    sight.doubt(Axis.RANGE, sight.rateSigmaMps() * (lagS + laterS / 2));
    sight.rateMps += gainMps;
  }

  /** A range that is only assumed need not be moved. */
  private static boolean hasRange(Sample sample, Sight sight) {
    return !Double.isNaN(sight.rangeM) && Double.isNaN(sample.assumedRangeM());
  }

  /** The sigma of the rate at which a line of sight turns, if only its length is known. */
  static double unknownDps(double rangeM) {
    return Math.min(MOST_UNKNOWN_DPS, Math.toDegrees(UNKNOWN_MPS / rangeM));
  }

  /**
   * How far the track moves a value; 0 if it knows no more than is known of any target.
   *
   * @param scale turns an azimuth into an angle across the line
   */
  private static double byTrack(
      Sample sample, Sight sight, Axis axis, double laterS, double unknown, double scale) {
    double sigma = scale * sample.driftSigma(axis);
    if (sigma < unknown && scale * Math.abs(sample.drift(axis)) < 4 * unknown) {
      sight.doubt(axis, laterS * sigma);
      return laterS * sample.drift(axis);
    }
    sight.doubt(axis, laterS * unknown);
    sight.flags |= FrameFlag.PARTIAL_CALIBRATION.mask();
    return 0;
  }
}
