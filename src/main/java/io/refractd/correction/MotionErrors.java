package io.refractd.correction;

import io.refractd.support.math.Earth;

/**
 * The errors of a range rate's correction, other than the change of the range's sigma. That change
 * would be all if the range's error kept its share of the sigma, but the ray moves into other air.
 */
final class MotionErrors {
  // These three are fitted to flights through soundings.
  /** The share of the range's sigma that is new each time the target's height grows e-fold. */
  private static final double NEW_SIGMA = 0.5;

  /** The same for the tropopause, as a share of the delay. A laser's sigma hardly shows it. */
  private static final double NEW_AT_TROPOPAUSE = 0.025;

  /** Above this height the air at the target soon counts for nothing. */
  private static final double TROPOPAUSE_M = 13_000;

  /** Layers are not quite level, so even a level ray crosses some. */
  private static final double LEAST_SLOPE = 1e-3;

  /** Eddies are taken to renew the range's error in this time, even on a line that is still. */
  private static final double RENEWAL_S = 1000;

  /** Twice the air's scale height: over less, the delay hardly depends on the elevation. */
  private static final double SHORT_M = 14_000;

  /** The Earth's curvature levels the delay off below this square of the elevation's sine. */
  private static final double LEVEL = 0.0017;

  private MotionErrors() {}

  /**
   * The variance of the air's correction to a rate, in (m/s)².
   *
   * @param sigmaM the range's sigma
   */
  static double ofAir(Sight sight, double delayM, double sigmaM) {
    double sin = sight.sine;
    double cos2 = Math.abs(1 - sin * sin);
    double rangeM = sight.rangeM;
    double variance = square(sigmaM * (1 / RENEWAL_S));
    if (sight.climbSigmaDps > 0) {
      // The square of the share of the delay that a radian of elevation takes off.
      double steepness =
          cos2 * square(rangeM) / ((sin * sin + LEVEL) * square(rangeM) + square(SHORT_M));
      variance += square(delayM * Math.toRadians(sight.climbSigmaDps)) * steepness;
    }

    double heightM = sight.heightM() + LEAST_SLOPE * rangeM;
    if (heightM > 20 * TROPOPAUSE_M) {
      return variance;
    }
    double upMps =
        sight.rateMps * (sin + rangeM / Earth.MEAN_RADIUS_M)
            + rangeM * Math.sqrt(cos2) * Math.toRadians(sight.climbDps);
    double high = square(square(heightM * (1 / TROPOPAUSE_M)));
    double low = 1 / (1 + high);
    return variance
        + square(low * upMps / heightM)
            * (square(NEW_SIGMA * sigmaM) + square(NEW_AT_TROPOPAUSE * delayM) * high * low);
  }

  /** From 1 at the horizon to nearly 0 by 10°. */
  static double levelness(Sight sight) {
    return LEVEL / (square(sight.sine) + LEVEL);
  }

  static double square(double value) {
    return value * value;
  }
}
