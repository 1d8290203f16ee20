package io.refractd.orbit;

import java.time.Duration;
import java.time.Instant;

/** Mean elements at a known time. */
public record ObservedOrbit(Instant time, Orbit orbit) {
  /** Negative if this observation is the earlier. */
  public double daysSince(Instant epoch) {
    Duration since = Duration.between(epoch, time);
    return (since.getSeconds() + since.getNano() / 1e9) / Decay.S_PER_DAY;
  }
}
