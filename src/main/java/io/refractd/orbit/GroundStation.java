package io.refractd.orbit;

import io.refractd.air.Site;
import io.refractd.support.math.Earth;
import io.refractd.support.unit.Quantity;

/** A point on the ground, with its horizon: that of WGS 84, unless it is deflected. Immutable. */
public final class GroundStation {

  /** Where a target is from the station, in a straight line. Azimuth is from north through east. */
  public record Look(double rangeM, double azimuthDeg, double elevationDeg) {}

  private final EarthFixed position;
  private final EarthFixed up;
  private final EarthFixed north;
  private final EarthFixed east;
  private final Site site;
  private final double ellipsoidHeightM;

  /** Takes a position measured from the Earth's centre, and refuses one that is off the ground. */
  public GroundStation(EarthFixed position) {
    this(position, 0, 0);
  }

  private GroundStation(EarthFixed position, double northDeg, double eastDeg) {
    this.position = position;
    Earth.Geodetic at = Earth.geodetic(position.xM(), position.yM(), position.zM());
    if (Double.isNaN(at.heightM()) || Quantity.HEIGHT.isImpossible(at.heightM())) {
      throw new IllegalArgumentException(
          "the position is not on the ground; is it in metres from the Earth's centre?");
    }
    ellipsoidHeightM = at.heightM();
    site = new Site(at.latitudeDeg(), at.aboveSeaM(), at.longitudeDeg());
    double sin = Math.sin(Math.toRadians(at.latitudeDeg() + northDeg));
    double cos = Math.cos(Math.toRadians(at.latitudeDeg() + northDeg));
    double longitude =
        Math.toRadians(at.longitudeDeg() + eastDeg / Math.cos(Math.toRadians(at.latitudeDeg())));
    up = new EarthFixed(cos * Math.cos(longitude), cos * Math.sin(longitude), sin);
    north = new EarthFixed(-sin * Math.cos(longitude), -sin * Math.sin(longitude), cos);
    east = new EarthFixed(-Math.sin(longitude), Math.cos(longitude), 0);
  }

  /**
   * The same point with the horizon of its plumb line, and so with astronomic north. The deflection
   * is the astronomic direction less the geodetic one.
   */
  public GroundStation deflected(double northArcsec, double eastArcsec) {
    return new GroundStation(position, northArcsec / 3600, eastArcsec / 3600);
  }

  public EarthFixed position() {
    return position;
  }

  public EarthFixed up() {
    return up;
  }

  public EarthFixed north() {
    return north;
  }

  public EarthFixed east() {
    return east;
  }

  /** Its height is above sea level, as the air needs. */
  public Site site() {
    return site;
  }

  public double ellipsoidHeightM() {
    return ellipsoidHeightM;
  }

  /** The point some metres from this one, as a telescope is from its survey marker. */
  public GroundStation moved(double upM, double northM, double eastM) {
    return new GroundStation(position.plus(upM, up).plus(northM, north).plus(eastM, east));
  }

  /** The range and direction of a target from here, with no refraction or light time. */
  public Look look(EarthFixed target) {
    EarthFixed line = target.plus(-1, position);
    double northM = line.dot(north);
    double eastM = line.dot(east);
    return new Look(
        line.lengthM(),
        (Math.toDegrees(Math.atan2(eastM, northM)) + 360) % 360,
        Math.toDegrees(Math.atan2(line.dot(up), Math.hypot(northM, eastM))));
  }
}
