package io.refractd.atmosphere.surface;

import io.refractd.support.unit.Quantity;

/**
 * How one source's reading of one quantity fared in the choice, for {@code status} to show.
 *
 * @param value as it was compared: a pressure at the instrument, and any moisture as a humidity
 */
public record SourceRating(
    String source, WeatherReading reading, double value, Role role, String reason) {
  /** What became of the reading. */
  public enum Role {
    IN_USE,
    AGREES,
    DISAGREES,
    STALE
  }

  public Quantity kind() {
    return reading.kind();
  }
}
