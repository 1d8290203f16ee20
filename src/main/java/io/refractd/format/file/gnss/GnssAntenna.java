package io.refractd.format.file.gnss;

import io.refractd.air.Site;
import io.refractd.format.file.FileRemarks;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.GroundStation;
import io.refractd.support.math.Place;

/**
 * Where a GNSS antenna stands, and so what its zenith delay is worth at the radar.
 *
 * @param seaLevelM its height above the sea; NaN if the file gives only the ellipsoidal one
 */
record GnssAntenna(double latitudeDeg, double longitudeDeg, double ellipsoidalM, double seaLevelM) {
  private static final double FARTHEST_M = 50_000;
  private static final double MOST_RISE_M = 500;

  /** The sea is nowhere farther than this from the ellipsoid. */
  private static final double MOST_GEOID_M = 110;

  private static final double SEA_LEVEL_REFRACTIVITY = 320e-6;
  private static final double REFRACTIVITY_SCALE_M = 7400;

  /** From coordinates fixed to the Earth. It refuses a position that is not on the ground. */
  static GnssAntenna at(double xM, double yM, double zM) {
    Site site = new GroundStation(new EarthFixed(xM, yM, zM)).site();
    return new GnssAntenna(site.latitudeDeg(), site.longitudeDeg(), site.heightM(), Double.NaN);
  }

  /**
   * What to add to the antenna's zenith delay to get the radar's.
   *
   * @throws IllegalArgumentException if the two are too far apart for that
   */
  double delayToRadarM(GnssRequest radar, FileRemarks remarks) {
    double apartM =
        new Place(latitudeDeg, longitudeDeg)
            .distanceM(new Place(radar.latitudeDeg(), radar.longitudeDeg()));
    if (apartM > FARTHEST_M) {
      throw new IllegalArgumentException(
          "the GNSS station is %s km from the site, and serves only within 50 km"
              .formatted(Math.round(apartM / 1000)));
    }
    boolean known = !Double.isNaN(seaLevelM);
    double aboveM = (known ? seaLevelM : ellipsoidalM) - radar.heightM();
    if (Math.abs(aboveM) > (known ? MOST_RISE_M : MOST_GEOID_M)) {
      throw new IllegalArgumentException(
          "the GNSS antenna's height%s differs from the site's by %s m, which is too much"
              .formatted(known ? "" : " above the ellipsoid", Math.round(Math.abs(aboveM))));
    }
    if (!known || Double.isNaN(aboveM)) {
      remarks.warn(0, TroposphereFile.SAME_HEIGHT);
      return 0;
    }
    double middleM = radar.heightM() + aboveM / 2;
    return aboveM * SEA_LEVEL_REFRACTIVITY * Math.exp(-middleM / REFRACTIVITY_SCALE_M);
  }
}
