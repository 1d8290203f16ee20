package io.refractd.correction;

import io.refractd.support.math.Degrees;
import io.refractd.support.math.Earth;

/**
 * The errors of a range rate's correction, other than the change of the range's sigma. That change
 * would be all if the range's error kept its share of the sigma, but the ray moves into other air.
 */
final class MotionErrors {
  // These three are fitted to flights through soundings.
  /** How much of the range's error is new when a target inside the air doubles its range. */
  private static final double ALONG = 0.5;

  /** The same when a change of elevation doubles the delay. */
  private static final double ACROSS = 0.3;

  /** Above this height the air at the target counts for little. */
  private static final double LOW_M = 8000;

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
    double sin = Degrees.sin(sight.uprightDeg);
    double perM = 1 / sight.rangeM;
    // The square of the share of the delay that a radian of elevation takes off.
    double steepness = (1 - sin * sin) / (sin * sin + LEVEL + square(SHORT_M * perM));
    double height = sight.rangeM * (sin + sight.rangeM * (0.5 / Earth.MEAN_RADIUS_M)) * (1 / LOW_M);
    double renewal =
        square(ALONG * sight.rateMps * perM) / (1 + square(square(height)))
            + square(ACROSS * Math.toRadians(sight.climbDps)) * steepness
            + 1 / (RENEWAL_S * RENEWAL_S);
    return square(sigmaM) * renewal
        + square(delayM * Math.toRadians(sight.climbSigmaDps)) * steepness;
  }

  static double square(double value) {
    return value * value;
  }
}
