package io.refractd.orbit;

/**
 * A position, or a displacement, in the frame that turns with the Earth.
 *
 * @param xM metres toward latitude 0° and longitude 0°
 * @param yM metres toward latitude 0° and longitude 90° east
 * @param zM metres toward the north pole
 */
public record EarthFixed(double xM, double yM, double zM) {
  /** This vector plus a multiple of another. */
  public EarthFixed plus(double times, EarthFixed other) {
    return new EarthFixed(xM + times * other.xM, yM + times * other.yM, zM + times * other.zM);
  }

  /** The scalar product of this vector and another. */
  public double dot(EarthFixed other) {
    return xM * other.xM + yM * other.yM + zM * other.zM;
  }

  /** This vector's length, in metres. */
  public double lengthM() {
    return Math.sqrt(dot(this));
  }
}
