package io.refractd.orbit;

import io.refractd.support.text.Decimals;

/**
 * The size and shape of an orbit, as mean elements. The Earth is Cowley's: a sphere of radius
 * 6371.2 km, from which heights are measured.
 *
 * @param semiMajorAxisKm half the longest diameter of the ellipse, in km
 * @param eccentricity 0 for a circle, and always less than 1
 */
public record Orbit(double semiMajorAxisKm, double eccentricity) {
  static final double EARTH_RADIUS_KM = 6371.2;
  private static final double MU_KM3_PER_S2 = 3.986094e5;

  /** The radius of the Earth's Hill sphere. */
  private static final double FARTHEST_KM = 1.5e6;

  /** Refuses an orbit that no Earth satellite can have. */
  public Orbit {
    if (!(eccentricity >= 0 && eccentricity < 1)) {
      throw new IllegalArgumentException(
          "the eccentricity of an orbit is at least 0 and less than 1, not "
              + Decimals.plain(eccentricity));
    }
    double perigeeKm = semiMajorAxisKm * (1 - eccentricity) - EARTH_RADIUS_KM;
    if (!(perigeeKm >= 0)) {
      throw new IllegalArgumentException(
          "perigee is "
              + Decimals.fixed(-perigeeKm, 1)
              + " km underground; the semi-major axis is measured from the Earth's centre, and"
              + " heights from its surface");
    }
    if (semiMajorAxisKm * (1 + eccentricity) > FARTHEST_KM) {
      throw new IllegalArgumentException(
          "apogee is beyond 1.5 million km, where the Earth holds no satellite; lengths are in km");
    }
  }

  /** The orbit with these lowest and highest heights, in km. */
  public static Orbit ofHeights(double perigeeHeightKm, double apogeeHeightKm) {
    if (apogeeHeightKm < perigeeHeightKm) {
      throw new IllegalArgumentException("apogee cannot be lower than perigee");
    }
    if (perigeeHeightKm < 0) {
      throw new IllegalArgumentException(
          "perigee is " + Decimals.plain(-perigeeHeightKm) + " km underground");
    }
    double axisKm = EARTH_RADIUS_KM + (perigeeHeightKm + apogeeHeightKm) / 2;
    return new Orbit(axisKm, (apogeeHeightKm - perigeeHeightKm) / (2 * axisKm));
  }

  /** The orbit that has this period, in seconds, by Kepler's third law. */
  public static Orbit ofPeriod(double periodS, double eccentricity) {
    double secondsPerRadian = periodS / (2 * Math.PI);
    return new Orbit(Math.cbrt(MU_KM3_PER_S2 * secondsPerRadian * secondsPerRadian), eccentricity);
  }

  /** The height of the orbit's lowest point, in km. */
  public double perigeeHeightKm() {
    return semiMajorAxisKm * (1 - eccentricity) - EARTH_RADIUS_KM;
  }

  /** The height of the orbit's highest point, in km. */
  public double apogeeHeightKm() {
    return semiMajorAxisKm * (1 + eccentricity) - EARTH_RADIUS_KM;
  }

  /** The time that one revolution takes, in seconds. */
  public double periodS() {
    return 2 * Math.PI * semiMajorAxisKm * Math.sqrt(semiMajorAxisKm / MU_KM3_PER_S2);
  }
}
