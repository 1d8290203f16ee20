package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The sigmas of an {@link ErrorCurve} for one state of the air, interpolated in elevation. */
final class Sigmas {
  private static final double[] NODES_DEG =
      ErrorCurve.ELEVATIONS_DEG.stream().mapToDouble(Double::doubleValue).toArray();

  private static final int HALF_DEGREES = 180;

  static final Sigmas UNKNOWN = new Sigmas(node -> NaN, node -> NaN);

  /** For each half degree: the range's intercept and slope in elevation, then the angle's. */
  private final double[] lines = new double[4 * (HALF_DEGREES + 1)];

  /** Takes the sigmas by their index in {@link ErrorCurve#ELEVATIONS_DEG}. */
  Sigmas(IntToDoubleFunction rangeM, IntToDoubleFunction elevationDeg) {
    for (int which = 0; which < 2; which++) {
      double[] at =
          IntStream.range(0, NODES_DEG.length)
              .mapToDouble(which == 0 ? rangeM : elevationDeg)
              .toArray();
      int node = 0;
      for (int half = 0; half <= HALF_DEGREES; half++) {
        if (half < HALF_DEGREES && NODES_DEG[node + 1] <= half / 2.0) {
          node++;
        }
        double slope = (at[node + 1] - at[node]) / (NODES_DEG[node + 1] - NODES_DEG[node]);
        lines[4 * half + 2 * which] = at[node] - slope * NODES_DEG[node];
        lines[4 * half + 2 * which + 1] = slope;
      }
    }
  }

  /**
   * A formula's sigmas: those against soundings, widened by what soundings cannot show.
   *
   * @param zenithM a known extra error in the zenith delay
   */
  static Sigmas of(ErrorCurve.Case measured, Weather weather, double zenithM) {
    ErrorCurve curve = SiteFit.builtIn().errors(measured);
    double vapourHpa = vapourHpa(weather);
    boolean laser = measured.isLaser();
    UnmodelledErrors unseen = UnmodelledErrors.TYPICAL;
    return new Sigmas(
        node ->
            unseen.widenRangeM(
                Math.hypot(
                    curve.rangeM().get(node).sigma(vapourHpa),
                    Math.hypot(zenithM, UnmodelledErrors.ZENITH_M)
                        / Math.sin(Math.toRadians(Math.max(3, NODES_DEG[node])))),
                laser,
                NODES_DEG[node]),
        node ->
            unseen.widenElevationDeg(
                curve.elevationDeg().get(node).sigma(vapourHpa), laser, NODES_DEG[node]));
  }

  /** Roughly the radio delay straight up, by which a formula's own may be judged. */
  static double likelyZenithM(Weather weather) {
    return 0.002277 * weather.pressureHpa() + 0.009 * vapourHpa(weather);
  }

  /** The vapour pressure. If a refractivity is given, its excess over dry air's is the measure. */
  static double vapourHpa(Weather weather) {
    double wetN = weather.refractivityN() - 77.6 * weather.pressureHpa() / weather.temperatureK();
    return Double.isNaN(wetN) ? Vapour.pressureHpa(weather) : Math.max(0, wetN / 4.5);
  }

  double rangeM(double apparentDeg) {
    double deg = apparentDeg > 0 ? apparentDeg : 0;
    int at = 4 * Math.min(HALF_DEGREES, (int) (2 * deg));
    return lines[at] + lines[at + 1] * deg;
  }

  double elevationDeg(double apparentDeg) {
    double deg = apparentDeg > 0 ? apparentDeg : 0;
    int at = 4 * Math.min(HALF_DEGREES, (int) (2 * deg));
    return lines[at + 2] + lines[at + 3] * deg;
  }

  void apply(double apparentDeg, Correction out) {
    double deg = apparentDeg > 0 ? apparentDeg : 0;
    int at = 4 * Math.min(HALF_DEGREES, (int) (2 * deg));
    double[] c = lines;
    double angleDeg = c[at + 3] * deg + c[at + 2];
    out.setSigmas(c[at] + c[at + 1] * deg, angleDeg);
  }
}
