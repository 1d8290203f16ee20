package io.refractd.orbit;

/**
 * A position, or a displacement, in the frame that turns with the Earth: x is toward latitude and
 * longitude 0°, y toward 90° east, and z toward the north pole.
 */
public record EarthFixed(double xM, double yM, double zM) {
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
