package io.refractd.unit;

import io.refractd.text.Decimals;

/**
 * Brings a pressure from the barometer's height to the instrument's, by the hypsometric equation.
 */
public final class Barometer {
  /** Over more than this, the air between the two is not known well enough from one of them. */
  private static final double FARTHEST_M = 300;

  /** Standard gravity over the gas constant of dry air. */
  private static final double KELVIN_PER_M = 9.80665 / 287.05;

  private static final double LAPSE_K_PER_M = 0.0065;

  private Barometer() {}

  /**
   * Returns the barometer's height, or throws {@link IllegalArgumentException} if it is too far
   * off.
   */
  public static double require(double barometerHeightM, double heightM) {
    if (!(Math.abs(barometerHeightM - heightM) <= FARTHEST_M)) {
      throw new IllegalArgumentException(
          "the barometer must be within "
              + Decimals.plain(FARTHEST_M)
              + " m of the instrument's height, "
              + Decimals.plain(heightM)
              + " m; both are above sea level");
    }
    return barometerHeightM;
  }

  /**
   * The pressure at a height above the barometer, which may be negative.
   *
   * @param vapourHpa moist air is lighter, by up to 2 %
   */
  public static double aboveHpa(
      double riseM, double pressureHpa, double temperatureC, double vapourHpa) {
    double meanK = Unit.K.fromStandard(temperatureC) - LAPSE_K_PER_M * riseM / 2;
    return pressureHpa
        * Math.exp(-KELVIN_PER_M * riseM / meanK * (1 - 0.378 * vapourHpa / pressureHpa));
  }
}
