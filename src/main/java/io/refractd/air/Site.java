package io.refractd.air;

import io.refractd.support.math.Earth;
import io.refractd.support.math.Place;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * Where an instrument stands.
 *
 * @param latitudeDeg the geodetic latitude in degrees, north positive
 * @param heightM the height above sea level, in metres
 * @param longitudeDeg east positive; NaN if it is unknown
 * @param terrainM the height above sea level of the ground or sea that it looks down on
 */
public record Site(double latitudeDeg, double heightM, double longitudeDeg, double terrainM) {
  /** Refuses a place that is not on Earth. */
  public Site {
    Quantity.LATITUDE.require(latitudeDeg);
    Quantity.HEIGHT.require(heightM);
    Quantity.GROUND_HEIGHT.require(terrainM);
    if (!Double.isNaN(longitudeDeg)) {
      Quantity.LONGITUDE.require(longitudeDeg);
    }
  }

  /** A site whose ground is at sea level, or at its own height if that is lower. */
  public Site(double latitudeDeg, double heightM, double longitudeDeg) {
    this(latitudeDeg, heightM, longitudeDeg, Math.min(0, heightM));
  }

  /** A site whose longitude is unknown. */
  public Site(double latitudeDeg, double heightM) {
    this(latitudeDeg, heightM, Double.NaN);
  }

  /** Where it is on the map. */
  public Place place() {
    return new Place(latitudeDeg, longitudeDeg);
  }

  /** This place, over ground at a height above sea level; NaN changes nothing. */
  public Site over(double groundM) {
    return Double.isNaN(groundM) ? this : new Site(latitudeDeg, heightM, longitudeDeg, groundM);
  }

  /** This place, over another's ground. Ground that is only assumed gives way to a lower place. */
  public Site near(Site other) {
    return over(other.isGroundAssumed() ? Math.min(terrainM, other.terrainM) : other.terrainM);
  }

  boolean isGroundAssumed() {
    return terrainM == Math.min(0, heightM);
  }

  /** Where the air ends below, in metres above sea level. It is never above the instrument. */
  public double groundHeightM() {
    return Math.min(terrainM, heightM);
  }

  /** Why an instrument cannot stand here; null if it can. */
  public @Nullable String objection() {
    return terrainM > heightM
        ? "ground_height_m %s is above the sensor's height_m %s; both are above sea level"
            .formatted(Decimals.plain(terrainM), Decimals.plain(heightM))
        : null;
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
