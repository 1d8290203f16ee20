package io.refractd.sample;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.support.math.Geoid;
import io.refractd.support.text.Decimals;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a sensor's positions need beyond its corrections. What is not given is NaN, and never
 * guessed.
 *
 * @param ellipsoidHeightM above WGS 84
 * @param deflectionNorthArcsec with the next, the plumb line's astronomic direction less the
 *     geodetic one
 */
public record Survey(
    double ellipsoidHeightM,
    double deflectionNorthArcsec,
    double deflectionEastArcsec,
    Noise noise) {
  public static final Survey NONE = new Survey(NaN, 0, 0, new Noise(NaN, NaN, NaN, NaN));

  /** The built-in geoid is good to a few metres, so a larger misfit is the user's. */
  private static final double MOST_MISFIT_M = 15;

  /** The same at another height; NaN if that is not known. */
  public Survey at(double otherHeightM) {
    return new Survey(otherHeightM, deflectionNorthArcsec, deflectionEastArcsec, noise);
  }

  /**
   * The keys that positions need and that are not given, for a message; empty if there are none.
   */
  public String lacking(Site site) {
    List<String> keys = new ArrayList<>();
    if (Double.isNaN(site.longitudeDeg())) {
      keys.add("longitude_deg");
    }
    if (Double.isNaN(ellipsoidHeightM)) {
      keys.add("ellipsoid_height_m");
    }
    if (!(noise.rangeM > 0 && noise.azimuthDeg > 0 && noise.elevationDeg > 0)) {
      keys.add("noise = { range_m, azimuth_deg, elevation_deg }, each above 0");
    }
    return String.join(" and ", keys);
  }

  /** Says if the site's two heights contradict each other; null if they do not. */
  public @Nullable String doubt(Site site) {
    double expectedM = site.heightM() + Geoid.heightM(site.place());
    return Math.abs(ellipsoidHeightM - expectedM) > MOST_MISFIT_M
        ? "ellipsoid_height_m is %s, but height_m %s above sea level is about %s above WGS 84 here; are the two mixed up, or is one in feet?"
            .formatted(
                Decimals.plain(ellipsoidHeightM),
                Decimals.plain(site.heightM()),
                Decimals.fixed(expectedM, 1))
        : null;
  }

  /** The sigmas of the instrument's own readings. */
  public record Noise(double rangeM, double azimuthDeg, double elevationDeg, double rangeRateMps) {}
}
