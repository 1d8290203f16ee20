package io.refractd.sample.weather;

import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * A reason to doubt a weather value that is used all the same.
 *
 * @param error how far off it may be, in its standard unit; for a dew point, as a humidity
 * @param cause empty if it only widens the sigmas, and raises no flag
 */
public record WeatherSuspicion(double error, String cause) {
  public boolean isFlagged() {
    return !cause.isEmpty();
  }

  /** The one that raises a flag, or else has the larger error; null if there is neither. */
  public static @Nullable WeatherSuspicion worse(
      @Nullable WeatherSuspicion one, @Nullable WeatherSuspicion other) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    boolean alike = one.isFlagged() == other.isFlagged();
    return (alike ? other.error > one.error : other.isFlagged()) ? other : one;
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
