package io.refractd.format.file.gnss;

import io.refractd.air.Persistence;
import io.refractd.support.math.Earth;
import io.refractd.support.math.Geoid;
import io.refractd.support.math.Place;
import io.refractd.support.unit.Quantity;

/**
 * Where a GNSS antenna stands, and so what its zenith delay is worth at the radar.
 *
 * @param seaLevelM its height above the sea; NaN if the file gives only the ellipsoidal one
 */
record GnssAntenna(Place place, double ellipsoidalM, double seaLevelM) {
  private static final double FARTHEST_M = 50_000;
  private static final double MOST_RISE_M = 500;
  private static final double SEA_LEVEL_REFRACTIVITY = 320e-6;
  private static final double REFRACTIVITY_SCALE_M = 7400;

  /** From coordinates fixed to the Earth. It refuses a position that is not on the ground. */
  static GnssAntenna at(double xM, double yM, double zM) {
    Earth.Geodetic position = Earth.geodetic(xM, yM, zM);
    return new GnssAntenna(
        position.place(), Quantity.HEIGHT.require(position.heightM()), Double.NaN);
  }

  /**
   * The longitude should come first, but BNC writes it second. Only the right way is near the
   * radar.
   */
  static GnssAntenna near(
      GnssRequest radar, double firstDeg, double secondDeg, double ellipsoidalM, double seaLevelM) {
    Place standard = new Place(secondDeg, firstDeg);
    Place swapped = new Place(firstDeg, secondDeg);
    boolean isSwapped =
        !(standard.distanceM(radar.place()) <= FARTHEST_M)
            && swapped.distanceM(radar.place()) <= FARTHEST_M;
    return new GnssAntenna(isSwapped ? swapped : standard, ellipsoidalM, seaLevelM);
  }

  /** The age at which the radar's own delay would be worth as much as a fresh one from here. */
  long asAgeNs(GnssRequest radar) {
    return Persistence.VAPOUR.asAgeNs(place.distanceM(radar.place()));
  }

  /**
   * What to add to the antenna's zenith delay to get the radar's; NaN if a height is unknown.
   *
   * @throws IllegalArgumentException if the two are too far apart for that
   */
  double delayToRadarM(GnssRequest radar) {
    double apartM = place.distanceM(radar.place());
    if (apartM > FARTHEST_M) {
      throw new IllegalArgumentException(
          "the GNSS station is %s km from the site, and serves only within 50 km"
              .formatted(Math.round(apartM / 1000)));
    }
    double aboveM =
        (Double.isNaN(seaLevelM) ? ellipsoidalM - Geoid.heightM(place) : seaLevelM)
            - radar.heightM();
    if (Math.abs(aboveM) > MOST_RISE_M) {
      throw new IllegalArgumentException(
          "the GNSS antenna's height differs from the site's by %s m, which is too much"
              .formatted(Math.round(Math.abs(aboveM))));
    }
    double middleM = radar.heightM() + aboveM / 2;
    return aboveM * SEA_LEVEL_REFRACTIVITY * Math.exp(-middleM / REFRACTIVITY_SCALE_M);
  }
}
