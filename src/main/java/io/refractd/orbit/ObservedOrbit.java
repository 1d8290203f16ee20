package io.refractd.orbit;

import java.time.Duration;
import java.time.Instant;

/**
 * Mean elements at a known time.
 *
 * @param time the epoch of the elements
 * @param orbit the orbit's size and shape at that time
 */
public record ObservedOrbit(Instant time, Orbit orbit) {
  /** The days from an epoch to this observation; negative if the observation is the earlier. */
  public double daysSince(Instant epoch) {
    Duration since = Duration.between(epoch, time);
    return (since.getSeconds() + since.getNano() / 1e9) / Decay.S_PER_DAY;
  }
}
