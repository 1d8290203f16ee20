package io.refractd.model;

import io.refractd.support.math.Earth;

/** Whether a target is high enough for a formula that assumes all the air lies below it. */
final class TargetHeight {

  private TargetHeight() {}

  /** Whether the target is less than a height above the station; false if its range is NaN. */
  static boolean isBelow(double heightM, double rangeM, double sinTrueElevation) {
    return rangeM * (rangeM + 2 * Earth.MEAN_RADIUS_M * sinTrueElevation)
        < heightM * (heightM + 2 * Earth.MEAN_RADIUS_M);
  }
}
