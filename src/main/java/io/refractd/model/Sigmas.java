package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** An {@link ErrorCurve} made ready for one state of the air. */
final class Sigmas {
  private static final double[] NODES_DEG =
      ErrorCurve.ELEVATIONS_DEG.stream().mapToDouble(Double::doubleValue).toArray();

  /** The node at or below each half degree. */
  private static final int[] NODE_BELOW =
      IntStream.rangeClosed(0, 180)
          .map(
              half ->
                  (int)
                          Arrays.stream(NODES_DEG)
                              .filter(deg -> deg <= half / 2.0 && deg < 90)
                              .count()
                      - 1)
          .toArray();

  static final Sigmas UNKNOWN = new Sigmas(node -> NaN, node -> NaN);

  /** For each half degree: the range's intercept and slope in elevation, then the angle's. */
  private final double[] lines = new double[4 * NODE_BELOW.length];

  /** Takes the sigmas at each node. */
  Sigmas(IntToDoubleFunction rangeM, IntToDoubleFunction elevationDeg) {
    for (int which = 0; which < 2; which++) {
      double[] at =
          IntStream.range(0, NODES_DEG.length)
              .mapToDouble(which == 0 ? rangeM : elevationDeg)
              .toArray();
      for (int half = 0; half < NODE_BELOW.length; half++) {
        int node = NODE_BELOW[half];
        double slope = (at[node + 1] - at[node]) / (NODES_DEG[node + 1] - NODES_DEG[node]);
        lines[4 * half + 2 * which] = at[node] - slope * NODES_DEG[node];
        lines[4 * half + 2 * which + 1] = slope;
      }
    }
  }

  /**
   * A formula's sigmas.
   *
   * @param zenithM an error that is known to come on top of those measured
   */
  static Sigmas of(ErrorCurve.Case measured, Weather weather, double zenithM) {
    ErrorCurve curve = SiteFit.builtIn().errors(measured);
    double vapourHpa = vapourHpa(weather);
    return new Sigmas(
        node -> {
          double sigmaM = curve.rangeM().get(node).sigma(vapourHpa);
          return zenithM == 0
              ? sigmaM
              : Math.hypot(
                  sigmaM, zenithM / Math.sin(Math.toRadians(Math.max(3, NODES_DEG[node]))));
        },
        node -> curve.elevationDeg().get(node).sigma(vapourHpa));
  }

  /** With only a refractivity, what it has beyond dry air's is taken for vapour. */
  static double vapourHpa(Weather weather) {
    double wetN = weather.refractivityN() - 77.6 * weather.pressureHpa() / weather.temperatureK();
    return Double.isNaN(wetN) ? Vapour.pressureHpa(weather) : Math.max(0, wetN / 4.5);
  }

  void apply(double apparentDeg, Correction out) {
    double deg = apparentDeg > 0 ? apparentDeg : 0;
    int at = 4 * Math.min(180, (int) (2 * deg));
    double[] c = lines;
    double angleDeg = c[at + 3] * deg + c[at + 2];
    out.setSigmas(c[at] + c[at + 1] * deg, angleDeg);
  }
}
