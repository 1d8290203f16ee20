package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.support.math.Earth;
import java.util.Map;

/**
 * Whitcombe (1979), <i>Single-Layer Refraction Correction Model</i>, figure 2: range and elevation
 * for C- and X-band radar, from the surface refractivity Ns alone.
 *
 * <p>Corrections are measured minus true, in metres and degrees. Valid for Ns from 200 to 450,
 * apparent elevations from 2°, and targets above 25 km (12.5 km from 900 mrad up). It has no value
 * below the horizon. At 5° it is about 2 m and 5″ (RMS) from rays traced through real soundings.
 */
public record SingleLayer(SingleLayer.Constants constants) implements Model {
  private static final double EARTH_RADIUS_NMI = 3444;
  private static final double M_PER_NMI = 1852;
  private static final double M_PER_FT = 0.3048;

  /**
   * The paper's K1 to K10, which it means to be tuned for a site. With E the apparent elevation in
   * radians and τ the bending in mrad, the layer is k4 + (k1 − k2·exp(−k3·E))·(k5 − Ns)/1000
   * nautical miles thick, and the range is k9 + τ·(k6 − Ns/k10 + k7·(1000·E)^k8) feet too long.
   *
   * @param k1 the layer's growth at high elevation, in nautical miles per 1000 N-units below k5
   * @param k2 how much smaller that growth is at the horizon, in the same unit
   * @param k3 how fast the effect of k2 fades with elevation, per radian
   * @param k4 the layer's thickness when Ns equals k5, in nautical miles
   * @param k5 the reference refractivity, in N-units
   * @param k6 the constant part of the range error per mrad of bending, in feet
   * @param k7 the factor of the part that depends on elevation, in feet per mrad
   * @param k8 the exponent of the elevation in that part
   * @param k9 the range error at the zenith, in feet
   * @param k10 the rise in Ns that takes one foot per mrad off the range error
   */
  public record Constants(
      double k1,
      double k2,
      double k3,
      double k4,
      double k5,
      double k6,
      double k7,
      double k8,
      double k9,
      double k10) {
    public static final Constants PUBLISHED =
        new Constants(8.3, 7.2, 22.1, 1.2, 620, 37.2, -0.232, 0.604, 7, 25);

    public Constants {
      if (!Double.isFinite(k1 + k2 + k3 + k4 + k5 + k6 + k7 + k8 + k9 + k10)) {
        throw new IllegalArgumentException("the constants must be finite");
      }
      if (k10 == 0) {
        throw new IllegalArgumentException("k10 is a divisor, and cannot be 0");
      }
    }

    /** A copy with some constants changed, named {@code k1} to {@code k10}. */
    public Constants with(Map<String, Double> changes) {
      double[] k = toArray();
      changes.forEach(
          (name, value) -> {
            if (!name.matches("k([1-9]|10)")) {
              throw new IllegalArgumentException(
                  "unknown constant '" + name + "'; they are named k1 to k10");
            }
            k[Integer.parseInt(name.substring(1)) - 1] = value;
          });
      return new Constants(k[0], k[1], k[2], k[3], k[4], k[5], k[6], k[7], k[8], k[9]);
    }

    public double[] toArray() {
      return new double[] {k1, k2, k3, k4, k5, k6, k7, k8, k9, k10};
    }
  }

  /** The surface refractivity in N-units: the weather's own, or else by the paper's appendix A. */
  public static double surfaceRefractivityN(Weather weather) {
    if (!Double.isNaN(weather.refractivityN())) {
      return weather.refractivityN();
    }
    double kelvin = weather.temperatureK();
    return (77.6 * weather.pressureHpa() + (3.75e5 / kelvin - 6) * Vapour.pressureHpa(weather))
        / kelvin;
  }

  @Override
  public ModelName name() {
    return ModelName.SINGLE_LAYER;
  }

  @Override
  public PreparedModel prepare(Conditions conditions) {
    name().requireSuited(conditions);
    Weather weather = conditions.weather();
    // The formula's zenith delay is fixed, and too large in thin mountain air; the sigma says so.

    double tooMuchM = Math.max(0, M_PER_FT * constants.k9() - Sigmas.likelyZenithM(weather));
    return new Layer(
        constants,
        surfaceRefractivityN(weather),
        Sigmas.of(ErrorCurve.Case.SINGLE_LAYER, weather, tooMuchM));
  }

  /**
   * The paper's equations, rearranged in sines and zenith angles: as printed they are 0/0 at the
   * zenith, and take the bending as a small difference of two arc cosines.
   */
  record Layer(Constants k, double surfaceN, Sigmas sigmas) implements PreparedModel {
    @Override
    public void fromApparent(double rangeM, double elevationDeg, Correction out) {
      double elevationRad = Math.toRadians(elevationDeg);
      double zenithRad = Math.toRadians(90 - elevationDeg);
      double topNmi = EARTH_RADIUS_NMI + thicknessNmi(elevationRad);
      double cosInside = EARTH_RADIUS_NMI * Math.sin(zenithRad) / topNmi;
      double cosOutside = (1 + 1e-6 * surfaceN) * cosInside;
      double bendingRad = bendingRad(cosInside);

      double feetPerMrad = k.k6 - surfaceN / k.k10 + k.k7 * Math.pow(1000 * elevationRad, k.k8);
      double rangeCorrectionM = M_PER_FT * (k.k9 + 1000 * bendingRad * feetPerMrad);
      double trueRangeM = rangeM - rangeCorrectionM;
      double trueRangeNmi = trueRangeM / M_PER_NMI;

      double inLayerNmi = topNmi * sinOf(cosInside) - EARTH_RADIUS_NMI * Math.cos(zenithRad);
      double targetZenithRad =
          Math.atan2(topNmi * cosOutside, topNmi * sinOf(cosOutside) + trueRangeNmi - inLayerNmi);
      double centralRad = bendingRad + zenithRad - targetZenithRad;
      double correctionRad =
          bendingRad
              - targetZenithRad
              + Math.asin(EARTH_RADIUS_NMI * Math.sin(centralRad) / trueRangeNmi);

      double trueElevationRad = elevationRad - correctionRad;
      if (!(elevationDeg >= 0 && trueRangeM > 0 && Math.abs(trueElevationRad) <= Math.PI / 2)) {
        out.setMeaningless();
        return;
      }
      double lowestTargetM = elevationRad >= 0.9 ? 12_500 : 25_000;
      boolean unlike =
          surfaceN < 200
              || surfaceN > 450
              || Earth.isTargetBelow(lowestTargetM, trueRangeM, Math.sin(trueElevationRad));
      out.set(rangeCorrectionM, Math.toDegrees(correctionRad), unlike || elevationDeg < 2);
      sigmas.apply(elevationDeg, out);
      if (unlike) {
        out.doubtWhole();
      }
    }

    @Override
    public void fromTrue(double rangeM, double trueElevationDeg, Correction out) {
      Inversion.fromTrue(this, rangeM, trueElevationDeg, out);
    }

    private double thicknessNmi(double elevationRad) {
      return k.k4 + (k.k1 - k.k2 * Math.exp(-k.k3 * elevationRad)) * (k.k5 - surfaceN) / 1000;
    }

    /** Snell's law at the layer's top, from the cosine of the ray's elevation just below it. */
    private double bendingRad(double cosInside) {
      double excess = 1e-6 * surfaceN;
      double sines = (1 + excess) * sinOf(cosInside) + sinOf((1 + excess) * cosInside);
      return Math.asin(cosInside * excess * (2 + excess) / sines);
    }

    private static double sinOf(double cos) {
      return Math.sqrt((1 - cos) * (1 + cos));
    }
  }
}
