package io.refractd.air;

/**
 * Water vapour, by the formulas of Whitcombe (1979), appendix A, which Marini and Murray (1973)
 * share. Saturation is over water; pressures are in hPa and temperatures in °C.
 */
public final class Vapour {
  private static final double LN_10 = Math.log(10);

  private Vapour() {}

  public static double pressureHpa(Weather weather) {
    return weather.humidityPct() / 100 * saturationHpa(weather.temperatureC());
  }

  public static double humidityPctFromDewPoint(double temperatureC, double dewPointC) {
    return 100 * saturationHpa(dewPointC) / saturationHpa(temperatureC);
  }

  public static double dewPointC(double temperatureC, double humidityPct) {
    double log = Math.log10(Math.max(1e-9, humidityPct) / 100 * saturationHpa(temperatureC) / 6.11);
    return 237.3 * log / (7.5 - log);
  }

  /** The humidity in percent from a ventilated psychrometer; negative if the bulb is too cold. */
  public static double humidityPctFromWetBulb(
      double pressureHpa, double temperatureC, double wetBulbC) {
    double depressionF = 1.8 * (temperatureC - wetBulbC);
    double wetBulbF = 1.8 * wetBulbC + 32;
    double vapourHpa =
        saturationHpa(wetBulbC) - 0.000367 * pressureHpa * depressionF * (wetBulbF + 1539) / 1571;
    return 100 * vapourHpa / saturationHpa(temperatureC);
  }

  public static double saturationHpa(double temperatureC) {
    return 6.11 * Math.exp(7.5 * LN_10 * temperatureC / (237.3 + temperatureC));
  }
}
