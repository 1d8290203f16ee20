package io.refractd.format.file.rinex;

import io.refractd.support.math.Earth;
import io.refractd.support.text.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * Where a file's barometer is taken to be. A RINEX header gives its height above the ellipsoid,
 * which cannot replace one above sea level, but can cast doubt on it.
 *
 * @param heightM above sea level; NaN if only the rows will tell
 * @param stated whether the user gave it, so that it is not just the instrument's
 */
public record BarometerHeight(double heightM, boolean stated) {
  /** The geoid is nowhere further than this from the ellipsoid. */
  private static final double GEOID_M = 110;

  /** This is 1.2 hPa, or 8 mm of a laser's range at 20°. */
  private static final double NEGLIGIBLE_M = 10;

  /** A warning if the header's X, Y, Z and H disagree with this height; otherwise null. */
  @Nullable String doubt(double xM, double yM, double zM, double ellipsoidalM) {
    // A header has zeros for what is unknown.
    double fromXyzM =
        xM == 0 && yM == 0 && zM == 0 ? Double.NaN : Earth.geodetic(xM, yM, zM).heightM();
    double headerM = Math.abs(ellipsoidalM) > 0 ? ellipsoidalM : fromXyzM;
    double apartM = Math.abs(headerM - heightM);
    if (Double.isNaN(headerM) || apartM <= (stated ? GEOID_M : NEGLIGIBLE_M)) {
      return null;
    }
    return "the barometer is "
        + Decimals.fixed(headerM, 1)
        + " m above the ellipsoid, but its pressure is taken to be that at "
        + (Double.isNaN(heightM)
            ? "the instrument"
            : Decimals.plain(heightM) + " m above sea level")
        + (apartM > GEOID_M ? ", which the geoid cannot explain" : "")
        + "; give its own height above sea level as --barometer-height-m, since 10 m is 1.2 hPa";
  }
}
