package io.refractd.format.file.forecast;

import io.refractd.support.math.Earth;

/** A point on a spherical Earth, which is good enough for finding a way about a model's grid. */
record Place(double latitudeDeg, double longitudeDeg) {

  /** How far east of another place this one is, from −180 to 180 degrees. */
  double eastOfDeg(Place other) {
    return Math.IEEEremainder(longitudeDeg - other.longitudeDeg, 360);
  }

  double distanceM(Place other) {
    double north = Math.sin(Math.toRadians(latitudeDeg - other.latitudeDeg) / 2);
    double east = Math.sin(Math.toRadians(eastOfDeg(other)) / 2);
    double shrink =
        Math.cos(Math.toRadians(latitudeDeg)) * Math.cos(Math.toRadians(other.latitudeDeg));
    return 2
        * Earth.MEAN_RADIUS_M
        * Math.asin(Math.min(1, Math.sqrt(north * north + shrink * east * east)));
  }

  /** The place that is some way off, along the great circle that starts at an azimuth. */
  Place moved(double azimuthDeg, double distanceM) {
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
