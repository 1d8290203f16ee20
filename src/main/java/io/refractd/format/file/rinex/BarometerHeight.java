package io.refractd.format.file.rinex;

import io.refractd.sample.weather.PressureReduction;
import io.refractd.support.math.Earth;
import io.refractd.support.math.Geoid;
import io.refractd.support.math.Place;
import io.refractd.support.text.Decimals;
import java.util.function.Consumer;

/**
 * Where the pressures of a file are wanted, and what its header says of where they were read.
 *
 * @param heightM above sea level; NaN if only the rows will tell
 * @param stated whether the user says that the barometer is there, which outranks any header
 * @param site for the geoid, if the header gives no position
 */
public record BarometerHeight(double heightM, boolean stated, Place site) {
  /** The geoid is nowhere further than this from the ellipsoid. */
  private static final double GEOID_M = 110;

  /** This is 1.2 hPa, or 8 mm of a laser's range at 20°. */
  private static final double NEGLIGIBLE_M = 10;

  /**
   * How far this height is above a header's barometer, whose own is measured from the ellipsoid.
   *
   * @throws IllegalArgumentException if the barometer is surely elsewhere, and cannot be used
   */
  double riseM(double xM, double yM, double zM, double ellipsoidalM, Consumer<String> warnings) {
    // A header has zeros for what is unknown.
    Earth.Geodetic position =
        Math.abs(xM) + Math.abs(yM) + Math.abs(zM) > 0
            ? Earth.geodetic(xM, yM, zM)
            : new Earth.Geodetic(site.latitudeDeg(), site.longitudeDeg(), Double.NaN);
    double headerM = Math.abs(ellipsoidalM) > 0 ? ellipsoidalM : position.heightM();
    double seaLevelM = headerM - Geoid.heightM(position.place());
    if (!stated && !Double.isNaN(seaLevelM + heightM)) {
      return -PressureReduction.requireAboveM(seaLevelM, heightM);
    }
    if (Double.isNaN(headerM)) {
      return 0;
    }
    String header = "the barometer is " + Decimals.fixed(headerM, 1) + " m above the ellipsoid";
    boolean differs =
        Math.abs(seaLevelM - heightM) > NEGLIGIBLE_M || Math.abs(headerM - heightM) > GEOID_M;
    String advice =
        "; give the site's --longitude-deg and --height-m, or --barometer-height-m above sea level";
    if (stated && differs) {
      warnings.accept(
          header
              + ", which is not the "
              + Decimals.plain(heightM)
              + " m above sea level that is given for it");
    } else if (differs) {
      throw new IllegalArgumentException(header + ", and so is not at the instrument" + advice);
    } else if (!stated) {
      warnings.accept(
          header + ", and is taken to be at the instrument" + advice + ", since 10 m is 1.2 hPa");
    }
    return 0;
  }
}
