package io.refractd.support.math;

/**
 * A point on the Earth, for distances over the ground. They are those of the mean sphere, which is
 * within 0.6 % of the ellipsoid.
 *
 * @param longitudeDeg east positive; NaN if it is unknown
 */
public record Place(double latitudeDeg, double longitudeDeg) {

  /** How far east of another place this one is, from −180 to 180 degrees. */
  public double eastOfDeg(Place other) {
    return Math.IEEEremainder(longitudeDeg - other.longitudeDeg, 360);
  }

  /** Along the great circle. If a longitude is unknown, only the latitudes count. */
  public double distanceM(Place other) {
    double north = Math.sin(Math.toRadians(latitudeDeg - other.latitudeDeg) / 2);
    double eastDeg = eastOfDeg(other);
    double east = Double.isNaN(eastDeg) ? 0 : Math.sin(Math.toRadians(eastDeg) / 2);
    double shrink =
        Math.cos(Math.toRadians(latitudeDeg)) * Math.cos(Math.toRadians(other.latitudeDeg));
    return 2
        * Earth.MEAN_RADIUS_M
        * Math.asin(Math.min(1, Math.sqrt(north * north + shrink * east * east)));
  }

  /** The place that is some way off, along the great circle that starts at an azimuth. */
  public Place moved(double azimuthDeg, double distanceM) {
    double arc = distanceM / Earth.MEAN_RADIUS_M;
    double azimuth = Math.toRadians(azimuthDeg);
    double sin = Math.sin(Math.toRadians(latitudeDeg));
    double cos = Math.cos(Math.toRadians(latitudeDeg));
    double north = Math.sin(arc) * Math.cos(azimuth);
    double turn = Math.atan2(Math.sin(arc) * Math.sin(azimuth), cos * Math.cos(arc) - sin * north);
    return new Place(
        Math.toDegrees(Math.asin(sin * Math.cos(arc) + cos * north)),
        longitudeDeg + Math.toDegrees(turn));
  }
}
