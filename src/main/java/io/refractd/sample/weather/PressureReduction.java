package io.refractd.sample.weather;

import io.refractd.air.Weather;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Unit;

/** How pressure depends on height: a barometer apart from the instrument, and reduced readings. */
public final class PressureReduction {
  /** Over more than this, the air between the two is not known well enough from one of them. */
  private static final double FARTHEST_M = 300;

  /** Standard gravity over the gas constant of dry air. */
  private static final double KELVIN_PER_M = 9.80665 / 287.05;

  public static final double LAPSE_K_PER_M = 0.0065;

  /** In the standard atmosphere, pressure to this power falls linearly with height. */
  private static final double STANDARD_POWER = 0.190263;

  private PressureReduction() {}

  /**
   * Returns how far the barometer is above the instrument.
   *
   * @throws IllegalArgumentException if it is too far off
   */
  public static double requireAboveM(double barometerHeightM, double heightM) {
    if (!(Math.abs(barometerHeightM - heightM) <= FARTHEST_M)) {
      throw new IllegalArgumentException(
          "the barometer must be within "
              + Decimals.plain(FARTHEST_M)
              + " m of the instrument's height, "
              + Decimals.plain(heightM)
              + " m; both are above sea level");
    }
    return barometerHeightM - heightM;
  }

  /**
   * The pressure at a height above the barometer, which may be negative, by the hypsometric
   * equation.
   *
   * @param vapourHpa moist air is lighter, by up to 2 %
   */
  public static double aboveHpa(
      double riseM, double pressureHpa, double temperatureC, double vapourHpa) {
    double meanK = Unit.K.fromStandard(temperatureC) - LAPSE_K_PER_M * riseM / 2;
    return pressureHpa
        * Math.exp(-KELVIN_PER_M * riseM / meanK * (1 - 0.378 * vapourHpa / pressureHpa));
  }

  /**
   * The pressure at the instrument.
   *
   * @param reduced whether the reading is an altimeter setting (QNH), which is undone first
   */
  public static double atInstrumentHpa(
      double readHpa,
      boolean reduced,
      double temperatureC,
      double vapourHpa,
      WeatherPolicy policy) {
    double pressureHpa = readHpa;
    if (reduced) {
      double heightM = policy.heightM() + policy.barometerAboveM();
      double fall = power(Weather.standard(0)) - power(Weather.standard(heightM));
      pressureHpa = Math.pow(Math.pow(readHpa, STANDARD_POWER) - fall, 1 / STANDARD_POWER);
    }
    return aboveHpa(-policy.barometerAboveM(), pressureHpa, temperatureC, vapourHpa);
  }

  private static double power(Weather weather) {
    return Math.pow(weather.pressureHpa(), STANDARD_POWER);
  }
}
