package io.refractd.testing;

import java.util.function.DoubleFunction;

/**
 * A target's motion, and what a radar sees of it through an air of closed form. It owes nothing to
 * the product's models or tracks.
 *
 * @param position metres along the ground, across it and up, from the station, at a time in seconds
 */
public record Flight(double durationS, DoubleFunction<double[]> position) {
  private static final double EARTH_M = 6_371_000;
  private static final double STEP_S = 1e-3;

  /** A circular orbit, from 3° to 3°, that passes some degrees of arc to one side. */
  public static Flight orbit(double heightM, double asideDeg) {
    return orbit(heightM, asideDeg, 3);
  }

  /** The same between two other elevations. */
  public static Flight orbit(double heightM, double asideDeg, double lowDeg) {
    double radiusM = EARTH_M + heightM;
    double radPerS = Math.sqrt(3.986004418e14 / Math.pow(radiusM, 3));
    double aside = Math.toRadians(asideDeg);
    double low = Math.toRadians(lowDeg);
    double half =
        Math.acos(Math.cos(Math.acos(EARTH_M * Math.cos(low) / radiusM) - low) / Math.cos(aside));
    return new Flight(
        2 * half / radPerS,
        t -> {
          double arc = radPerS * t - half;
          return new double[] {
            radiusM * Math.sin(arc),
            radiusM * Math.cos(arc) * Math.sin(aside),
            radiusM * Math.cos(arc) * Math.cos(aside) - EARTH_M
          };
        });
  }

  /**
   * Two stages from a pad to one side: the first cuts off at 150 s, and the second lights at 160.
   */
  public static Flight launch(double padM) {
    return new Flight(
        480,
        t -> {
          double first = Math.min(t, 150);
          double coast = Math.max(0, t - 150);
          double second = Math.max(0, t - 160);
          double alongM =
              0.03 * Math.pow(first, 3)
                  + 2025 * coast
                  + 4 * second * second
                  + 0.006 * Math.pow(second, 3);
          double heightM =
              200
                  + 1.5 * first * first
                  + 0.01 * Math.pow(first, 3)
                  + 1125 * coast
                  - 4.3 * coast * coast
                  + 2 * second * second
                  + 0.001 * Math.pow(second, 3);
          double arc = alongM / EARTH_M;
          return new double[] {
            (EARTH_M + heightM) * Math.sin(arc), padM, (EARTH_M + heightM) * Math.cos(arc) - EARTH_M
          };
        });
  }

  public double rangeM(double t) {
    double[] p = position.apply(t);
    return Math.sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
  }

  public double rangeRateMps(double t) {
    return (rangeM(t + STEP_S) - rangeM(t - STEP_S)) / (2 * STEP_S);
  }

  /** As it appears, with a bending like that of real air. */
  public double elevationDeg(double t) {
    double heightM = position.apply(t)[2];
    double trueDeg = Math.toDegrees(Math.asin(Math.min(1, heightM / rangeM(t))));
    double share = heightM / (heightM + 10_000);
    return trueDeg
        + share
            * 0.021
            * Math.cos(Math.toRadians(trueDeg))
            / Math.sin(Math.toRadians(trueDeg + 10 / (trueDeg + 5)));
  }

  public double elevationRateDps(double t) {
    return (elevationDeg(t + STEP_S) - elevationDeg(t - STEP_S)) / (2 * STEP_S);
  }
}
