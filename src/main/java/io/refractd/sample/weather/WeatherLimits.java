package io.refractd.sample.weather;

import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * What the air can be at a place, and how fast it can change. The limits lie near the records, so
 * that what is beyond them is far more likely to be a fault than to be weather.
 */
public final class WeatherLimits {
  /** A sensor that sends a fraction for a percentage reads up to this. Real air is never so dry. */
  static final double DRIEST_PCT = 1.1;

  private WeatherLimits() {}

  /** Whether a change is faster than a gust front's. */
  static boolean isJump(Quantity quantity, double change, double seconds) {
    return Math.abs(change) > suddenChange(quantity) + drift(quantity, seconds);
  }

  /** Whether it is so far beyond that as to be refused. */
  static boolean isSpike(Quantity quantity, double change, double seconds) {
    return Math.abs(change) > 2 * suddenChange(quantity) + drift(quantity, seconds);
  }

  /** Why a pressure or a temperature does not suit the place; null if it does, or it is neither. */
  public static @Nullable WeatherSuspicion ofPlace(
      Quantity quantity, double value, WeatherPolicy place) {
    return switch (quantity) {
      case PRESSURE -> ofPressure(value, Math.abs(place.latitudeDeg()), place.heightM());
      case TEMPERATURE -> ofTemperature(value, Math.abs(place.latitudeDeg()), km(place));
      default -> null;
    };
  }

  /** Why the air cannot be as dry or as moist as this; null if it can. */
  public static @Nullable WeatherSuspicion ofMoisture(
      double humidityPct, double temperatureC, WeatherPolicy place) {
    // Exactly 0 may be a user's dry air. From a sensor it is doubted by ReadingCheck.
    if (humidityPct > 0 && humidityPct <= DRIEST_PCT) {
      return new WeatherSuspicion(
          Math.max(50, 100 * humidityPct),
          "the humidity is about 1 % or less; is it a fraction, or has the sensor failed?");
    }
    double mostC = 35 - 0.25 * Math.max(0, Math.abs(place.latitudeDeg()) - 40) - 3 * km(place);
    return Vapour.dewPointC(temperatureC, humidityPct) > mostC
        ? new WeatherSuspicion(
            humidityPct / 2,
            "the dew point is over the "
                + Math.round(mostC)
                + " C that this place can have; check the temperature's unit, and the humidity")
        : null;
  }

  /** Highs and lows are weak in the tropics, and the air's warmth counts for more with height. */
  private static @Nullable WeatherSuspicion ofPressure(
      double pressureHpa, double latitudeDeg, double heightM) {
    if (Double.isNaN(heightM)) {
      return null;
    }
    double storminess = Math.pow(Math.sin(Math.toRadians(1.5 * Math.min(60, latitudeDeg))), 2);
    double km = Math.max(0, heightM / 1000);
    double standardHpa = Weather.standard(heightM).pressureHpa();
    double mostHpa = standardHpa * (1.015 + 0.03 * storminess + 0.006 * km);
    double leastHpa = standardHpa * (0.97 - storminess * (0.05 + 0.012 * km));
    boolean high = pressureHpa > mostHpa;
    return !high && pressureHpa >= leastHpa
        ? null
        : new WeatherSuspicion(
            Math.abs(pressureHpa - standardHpa),
            outside(Quantity.PRESSURE, leastHpa, mostHpa)
                + (high
                    ? "is it reduced to sea level? Give the pressure at the station"
                    : "is the height wrong, or the barometer's unit?"));
  }

  private static @Nullable WeatherSuspicion ofTemperature(
      double temperatureC, double latitudeDeg, double km) {
    double mostC = 55 - 0.55 * Math.max(0, latitudeDeg - 45) - 5 * km;
    double leastC = 5 - 1.5 * Math.max(0, latitudeDeg - 12) - 7 * km;
    double usualC = 27 - 0.6 * Math.max(0, latitudeDeg - 15) - 6.5 * km;
    return temperatureC > mostC || temperatureC < leastC
        ? new WeatherSuspicion(
            Math.abs(temperatureC - usualC),
            outside(Quantity.TEMPERATURE, leastC, mostC) + "is its unit wrong?")
        : null;
  }

  private static String outside(Quantity quantity, double least, double most) {
    return quantity.key()
        + " is outside the "
        + Math.round(least)
        + " to "
        + Math.round(most)
        + " that this latitude and height can have; ";
  }

  /** A height that is only a guess counts as sea level. */
  private static double km(WeatherPolicy place) {
    return place.heightM() > 0 ? place.heightM() / 1000 : 0;
  }

  private static double suddenChange(Quantity quantity) {
    return switch (quantity) {
      case PRESSURE, DEW_POINT, WET_BULB -> 7.5;
      case TEMPERATURE -> 5;
      case HUMIDITY -> 25;
      case REFRACTIVITY -> 40;
      default -> Double.POSITIVE_INFINITY;
    };
  }

  /** Weather wanders like a random walk, so its reach grows with the root of the time. */
  private static double drift(Quantity quantity, double seconds) {
    double inOneMinute =
        switch (quantity) {
          case PRESSURE -> 1.5;
          case HUMIDITY -> 6;
          case REFRACTIVITY -> 10;
          default -> 2.5;
        };
    return inOneMinute * Math.sqrt(Math.abs(seconds) / 60);
  }
}
