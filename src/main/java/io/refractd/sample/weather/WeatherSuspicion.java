package io.refractd.sample.weather;

import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * A reason to doubt a weather value that is used all the same.
 *
 * @param error how far off it may be, in its standard unit; for a dew point, as a humidity
 */
public record WeatherSuspicion(double error, String cause) {
  /** The one with the larger error, or null if there is neither. */
  public static @Nullable WeatherSuspicion worse(
      @Nullable WeatherSuspicion one, @Nullable WeatherSuspicion other) {
    return one == null || (other != null && other.error > one.error) ? other : one;
  }

  /** How far real weather strays from a guess at it. */
  static double ofGuess(Quantity quantity) {
    return switch (quantity) {
      case PRESSURE -> 10;
      case TEMPERATURE -> 12;
      case REFRACTIVITY -> 30;
      case ZENITH_DELAY -> 0.07;
      default -> 25;
    };
  }
}
