package io.refractd.model;

/** Whether a target is high enough for a formula that assumes all the air lies below it. */
final class TargetHeight {
  private static final double EARTH_RADIUS_M = 6_371_000;

  private TargetHeight() {}

  /** Whether the target is less than a height above the station; false if its range is NaN. */
  static boolean isBelow(double heightM, double rangeM, double sinTrueElevation) {
    return rangeM * (rangeM + 2 * EARTH_RADIUS_M * sinTrueElevation)
        < heightM * (heightM + 2 * EARTH_RADIUS_M);
  }
}
