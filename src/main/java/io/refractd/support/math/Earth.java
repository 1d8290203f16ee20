package io.refractd.support.math;

/** The Earth's size and shape: a mean sphere, and the ellipsoid of WGS 84. */
public final class Earth {
  public static final double MEAN_RADIUS_M = 6_371_000;
  public static final double EQUATORIAL_RADIUS_M = 6_378_137;
  public static final double ECCENTRICITY_SQUARED = 0.00669437999014;

  /** A position on WGS 84, with its height above the ellipsoid. */
  public record Geodetic(double latitudeDeg, double longitudeDeg, double heightM) {
    public Place place() {
      return new Place(latitudeDeg, longitudeDeg);
    }

    public double aboveSeaM() {
      return heightM - Geoid.heightM(place());
    }
  }

  private Earth() {}

  /** Converts a position that is measured from the Earth's centre, and turns with it. */
  public static Geodetic geodetic(double xM, double yM, double zM) {
    double fromAxisM = Math.hypot(xM, yM);
    double latitude = 0;
    double normalM = EQUATORIAL_RADIUS_M;
    // Each round improves the latitude by more than two digits.
    for (int round = 0; round < 8; round++) {
      double sin = Math.sin(latitude);
      normalM = EQUATORIAL_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sin * sin);
      latitude = Math.atan2(zM + ECCENTRICITY_SQUARED * normalM * sin, fromAxisM);
    }
    double alongNormalM = fromAxisM * Math.cos(latitude) + zM * Math.sin(latitude);
    return new Geodetic(
        Math.toDegrees(latitude),
        Math.toDegrees(Math.atan2(yM, xM)),
        alongNormalM - EQUATORIAL_RADIUS_M * EQUATORIAL_RADIUS_M / normalM);
  }

  /** Whether a target is less than a height above the station; false if its range is NaN. */
  public static boolean isTargetBelow(double heightM, double rangeM, double sinTrueElevation) {
    return rangeM * (rangeM + 2 * MEAN_RADIUS_M * sinTrueElevation)
        < heightM * (heightM + 2 * MEAN_RADIUS_M);
  }
}
