package io.refractd.air;

import static java.lang.Double.NaN;

import io.refractd.support.unit.Quantity;

/**
 * The air at an instrument.
 *
 * @param pressureHpa the pressure there in hPa, not reduced to sea level
 * @param temperatureC the air temperature, in °C
 * @param humidityPct the relative humidity over water in percent; 100 to 110 is taken as 100
 * @param refractivityN the radio refractivity in N-units if it was given directly, else NaN; radar
 *     models prefer it to the three values above
 * @param zenithDelayM the total radio zenith delay in metres if it was measured, else NaN
 */
public record Weather(
    double pressureHpa,
    double temperatureC,
    double humidityPct,
    double refractivityN,
    double zenithDelayM) {
  static final double ZERO_C_IN_K = 273.15;

  /** Refuses implausible values, naming the unit that they are likely to be in. */
  public Weather {
    Quantity.PRESSURE.require(pressureHpa);
    Quantity.TEMPERATURE.require(temperatureC);
    humidityPct = Math.min(100, Quantity.HUMIDITY.require(humidityPct));
    if (!Double.isNaN(refractivityN)) {
      Quantity.REFRACTIVITY.require(refractivityN);
    }
    if (!Double.isNaN(zenithDelayM)) {
      Quantity.ZENITH_DELAY.require(zenithDelayM);
    }
  }

  /** What an ordinary weather station measures. */
  public Weather(double pressureHpa, double temperatureC, double humidityPct) {
    this(pressureHpa, temperatureC, humidityPct, NaN, NaN);
  }

  /** The standard atmosphere at a height above sea level, with a humidity of 50 %. */
  public static Weather standard(double heightM) {
    double temperatureK = 288.15 - 0.0065 * heightM;
    double pressureHpa = 1013.25 * Math.pow(temperatureK / 288.15, 5.255876);
    return new Weather(pressureHpa, temperatureK - ZERO_C_IN_K, 50);
  }

  /** The air temperature, in kelvin. */
  public double temperatureK() {
    return temperatureC + ZERO_C_IN_K;
  }
}
