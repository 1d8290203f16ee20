package io.refractd.air;

import java.time.Duration;

/**
 * How long each property of the air remembers its departure from the climate. The wind carries that
 * departure away, so a distance counts as the time that it takes to blow past.
 */
public enum Persistence {
  /** From hourly zenith delays, and from soundings that follow each other. */
  VAPOUR(24),
  TEMPERATURE(60),

  /** The lowest few hundred metres, which the ground remakes by day and by night. */
  LOW_AIR(12),

  /** These two are assumed. */
  GRADIENTS(6),
  SURFACE(48);

  /** Every weight has sunk to zero by this age and this distance, so nothing need be cut off. */
  public static final Duration REACH = Duration.ofDays(7);

  public static final double REACH_M = 660_000;

  /** From pairs of columns of one reanalysis. */
  public static final double DRIFT_M_PER_H = 16_000;

  /** Ages go in such steps, since each change of the air costs a ray table. */
  private static final long STEP_NS = Duration.ofMinutes(10).toNanos();

  private final double memoryH;

  Persistence(double memoryH) {
    this.memoryH = memoryH;
  }

  /** An age, rounded toward zero to a step. */
  public static long steppedNs(long ageNs) {
    return ageNs - ageNs % STEP_NS;
  }

  /** The same, in hours. */
  public static double hours(long ageNs) {
    return steppedNs(ageNs) / 3.6e12;
  }

  /** The correlation between two moments and places that are so far apart. */
  public double correlation(double hours, double apartM) {
    return Math.exp(-(Math.abs(hours) + apartM / DRIFT_M_PER_H) / memoryH)
        * taper(hours / REACH.toHours())
        * taper(apartM / REACH_M);
  }

  private static double taper(double shareOfReach) {
    return Math.max(0, 1 - Math.pow(shareOfReach, 4));
  }
}
