package io.refractd.air;

import io.refractd.support.math.Earth;
import io.refractd.support.unit.Quantity;

/**
 * Where an instrument stands.
 *
 * @param latitudeDeg the geodetic latitude in degrees, north positive
 * @param heightM the height above sea level, in metres
 * @param longitudeDeg east positive; NaN if it is unknown
 */
public record Site(double latitudeDeg, double heightM, double longitudeDeg) {
  /** Refuses a place that is not on Earth. */
  public Site {
    Quantity.LATITUDE.require(latitudeDeg);
    Quantity.HEIGHT.require(heightM);
    if (!Double.isNaN(longitudeDeg)) {
      Quantity.LONGITUDE.require(longitudeDeg);
    }
  }

  /** A site whose longitude is unknown. */
  public Site(double latitudeDeg, double heightM) {
    this(latitudeDeg, heightM, Double.NaN);
  }

  /** The distance in metres from the centre of the sphere that best fits WGS 84 here. */
  public double radiusM() {
    double sin = Math.sin(Math.toRadians(latitudeDeg));
    double gaussianM =
        Earth.EQUATORIAL_RADIUS_M
            * Math.sqrt(1 - Earth.ECCENTRICITY_SQUARED)
            / (1 - Earth.ECCENTRICITY_SQUARED * sin * sin);
    return gaussianM + heightM;
  }
}
