package io.refractd.air;

import java.time.Duration;

/**
 * How far, in time and over the ground, each property of the air keeps its departure from the
 * climate.
 */
public enum Persistence {
  /** From hourly zenith delays, soundings that follow each other, and a reanalysis's columns. */
  VAPOUR(24, 384_000),
  TEMPERATURE(60, 384_000),

  /** The lowest few hundred metres, which the ground remakes by day and by night. */
  LOW_AIR(3, 100_000),

  /** These two are assumed, and are only ever known on the spot. */
  GRADIENTS(6, 100_000),
  SURFACE(48, 100_000);

  /** Every weight has sunk to zero by this age and this distance, so nothing need be cut off. */
  public static final Duration REACH = Duration.ofDays(7);

  public static final double REACH_M = 660_000;

  private static final double NS_PER_H = 3.6e12;

  /** Ages go in such steps, since each change of the air costs a ray table. */
  private static final long STEP_NS = Duration.ofMinutes(10).toNanos();

  // The correlation falls to 1/e over each of these.
  private final double memoryH;
  private final double lengthM;

  Persistence(double memoryH, double lengthM) {
    this.lengthM = lengthM;
    this.memoryH = memoryH;
  }

  /** An age, rounded toward zero to a step. */
  public static long steppedNs(long ageNs) {
    return ageNs - ageNs % STEP_NS;
  }

  /** The same, in hours. */
  public static double hours(long ageNs) {
    return steppedNs(ageNs) / NS_PER_H;
  }

  /** The correlation between two moments and places that are so far apart. */
  public double correlation(double hours, double apartM) {
    return Math.exp(-Math.abs(hours) / memoryH - apartM / lengthM)
        * taper(hours / REACH.toHours())
        * taper(apartM / REACH_M);
  }

  /** The age that costs as much as a distance. */
  public long asAgeNs(double apartM) {
    return (long) (apartM / lengthM * memoryH * NS_PER_H);
  }

  private static double taper(double shareOfReach) {
    return Math.max(0, 1 - Math.pow(shareOfReach, 4));
  }
}
