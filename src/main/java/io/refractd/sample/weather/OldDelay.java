package io.refractd.sample.weather;

import io.refractd.air.Persistence;
import io.refractd.air.PressureLevels;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * Brings a zenith delay from its own time to another. Its vapour lasts for hours, but its dry part
 * is the weight of the air, and follows the barometer.
 */
public final class OldDelay {

  // How the pressure wanders in the middle latitudes, RMS.
  private static final double DRIFT_HPA_PER_H = 0.3;
  private static final double MOST_DRIFT_HPA = 10;

  private OldDelay() {}

  /** The delay under another pressure, or as it was if either pressure is unknown. */
  public static double carriedM(double delayM, double thenHpa, double nowHpa) {
    double changeM = PressureLevels.DELAY_M_PER_HPA * (nowHpa - thenHpa);
    return Double.isNaN(changeM) || changeM == 0
        ? delayM
        : Quantity.ZENITH_DELAY.nearestPossible(delayM + changeM);
  }

  /** The error of one that could not be carried, or null if it has none. It raises no flag. */
  public static @Nullable WeatherSuspicion ofUnknownPressure(long ageNs) {
    double hpa = Math.min(MOST_DRIFT_HPA, DRIFT_HPA_PER_H * Persistence.hours(ageNs));
    return hpa > 0 ? new WeatherSuspicion(PressureLevels.DELAY_M_PER_HPA * hpa, "") : null;
  }
}
