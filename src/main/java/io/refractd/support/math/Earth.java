package io.refractd.support.math;

/** The Earth's size and shape: a mean sphere, and the ellipsoid of WGS 84. */
public final class Earth {
  public static final double MEAN_RADIUS_M = 6_371_000;
  public static final double EQUATORIAL_RADIUS_M = 6_378_137;
  public static final double ECCENTRICITY_SQUARED = 0.00669437999014;

  private Earth() {}
}
