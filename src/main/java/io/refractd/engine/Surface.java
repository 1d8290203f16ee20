package io.refractd.engine;

import io.refractd.air.Weather;
import io.refractd.frame.Flag;
import java.util.concurrent.TimeUnit;

/**
 * The weather that a model is to use, and how far it can be trusted.
 *
 * @param flags {@code no-weather}, {@code partial-weather} or neither
 * @param oldestNs when the oldest of its readings arrived, on the monotonic clock
 * @param maxAgeNs how long after that it is stale
 * @param filled the doubt that comes from what was filled in
 * @param unknown the doubt if nothing at all were known
 */
public record Surface(
    Weather weather, int flags, long oldestNs, long maxAgeNs, Doubt filled, Doubt unknown) {
  /** A reading this old is worth no more than the standard atmosphere. */
  private static final double WORTHLESS_NS = TimeUnit.HOURS.toNanos(48);

  /** The variances of the two corrections, as shares of their squares. */
  public record Doubt(double range, double angle) {
    static final Doubt NONE = new Doubt(0, 0);

    /**
     * For what is unknown. Real weather strays from the standard by about 10 hPa, 12 K and 7 hPa of
     * vapour; light hardly feels the vapour, and delay hardly feels the temperature.
     */
    static Doubt of(boolean pressure, boolean temperature, boolean vapour, boolean laser) {
      double common = pressure ? 0.01 * 0.01 : 0;
      double range = common + (temperature ? 0.0012 * 0.0012 : 0);
      double angle = common + (temperature ? 0.04 * 0.04 : 0);
      // A humidity says little about the vapour without its temperature.
      double wet = !vapour && !temperature ? 0 : laser ? 1e-4 : 1;
      return new Doubt(range + wet * 0.03 * 0.03, angle + wet * 0.1 * 0.1);
    }
  }

  /** The flags for a sample that arrives now. */
  public int flagsAt(long nowNs) {
    boolean stale = !Flag.NO_WEATHER.isIn(flags) && nowNs - oldestNs > maxAgeNs;
    return stale ? flags | Flag.STALE_WEATHER.mask() : flags;
  }

  /** Weather wanders like a random walk: the share of {@link #unknown} that its age brings. */
  double staleness(long nowNs) {
    return Flag.STALE_WEATHER.isIn(flagsAt(nowNs))
        ? Math.min(1, (nowNs - oldestNs) / WORTHLESS_NS)
        : 0;
  }
}
