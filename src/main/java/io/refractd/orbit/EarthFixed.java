package io.refractd.orbit;

import io.refractd.support.math.Earth;

/**
 * A position, or a displacement, in the frame that turns with the Earth: x is toward latitude and
 * longitude 0°, y toward 90° east, and z toward the north pole.
 */
public record EarthFixed(double xM, double yM, double zM) {
  /** The point at a latitude, longitude and height on WGS 84. */
  public static EarthFixed of(Earth.Geodetic at) {
    double sin = Math.sin(Math.toRadians(at.latitudeDeg()));
    double normalM =
        Earth.EQUATORIAL_RADIUS_M / Math.sqrt(1 - Earth.ECCENTRICITY_SQUARED * sin * sin);
    double fromAxisM = (normalM + at.heightM()) * Math.cos(Math.toRadians(at.latitudeDeg()));
    return new EarthFixed(
        fromAxisM * Math.cos(Math.toRadians(at.longitudeDeg())),
        fromAxisM * Math.sin(Math.toRadians(at.longitudeDeg())),
        (normalM * (1 - Earth.ECCENTRICITY_SQUARED) + at.heightM()) * sin);
  }

  /** This vector plus a multiple of another. */
  public EarthFixed plus(double times, EarthFixed other) {
    return new EarthFixed(xM + times * other.xM, yM + times * other.yM, zM + times * other.zM);
  }

  public double dot(EarthFixed other) {
    return xM * other.xM + yM * other.yM + zM * other.zM;
  }

  public double lengthM() {
    return Math.sqrt(dot(this));
  }
}
