package io.refractd.sample.frame;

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
}
