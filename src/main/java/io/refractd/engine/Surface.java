package io.refractd.engine;

import io.refractd.air.Weather;
import io.refractd.frame.Flag;

/**
 * The weather that a model is to use, and how far it can be trusted.
 *
 * @param flags {@code no-weather}, {@code partial-weather} or neither
 * @param oldestNs when the oldest of its readings arrived, on the monotonic clock
 */
public record Surface(Weather weather, int flags, long oldestNs) {
  /** The flags for a sample that arrives now. */
  int flagsAt(long nowNs, long maxAgeNs) {
    boolean stale = !Flag.NO_WEATHER.isIn(flags) && nowNs - oldestNs > maxAgeNs;
    return stale ? flags | Flag.STALE_WEATHER.mask() : flags;
  }
}
