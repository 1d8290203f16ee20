package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.air.PressureLevels;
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

  // For each half degree there are three lines, each an intercept and a slope in elevation.
  private static final int RANGE = 0;
  private static final int ELEVATION = 2;
  private static final int PARALLAX = 4;
  private static final int STRIDE = 6;

  private final double[] lines = new double[STRIDE * (HALF_DEGREES + 1)];

  /** Takes the sigmas by their index in {@link ErrorCurve#ELEVATIONS_DEG}. */
  Sigmas(IntToDoubleFunction rangeM, IntToDoubleFunction elevationDeg) {
    tabulate(RANGE, rangeM);
    tabulate(ELEVATION, elevationDeg);
    tabulate(PARALLAX, node -> rangeM(NODES_DEG[node]) * cotangentDeg(NODES_DEG[node]));
  }

  private void tabulate(int column, IntToDoubleFunction byNode) {
    double[] at = IntStream.range(0, NODES_DEG.length).mapToDouble(byNode).toArray();
    int node = 0;
    for (int half = 0; half <= HALF_DEGREES; half++) {
      if (half < HALF_DEGREES && NODES_DEG[node + 1] <= half / 2.0) {
        node++;
      }
      double slope = (at[node + 1] - at[node]) / (NODES_DEG[node + 1] - NODES_DEG[node]);
      lines[STRIDE * half + column] = at[node] - slope * NODES_DEG[node];
      lines[STRIDE * half + column + 1] = slope;
    }
  }

  /** The cotangent, as an angle. Below 3° it gives way, since the bending's error is far larger. */
  private static double cotangentDeg(double deg) {
    double sin = Math.sin(Math.toRadians(deg));
    return Math.toDegrees(sin * Math.sqrt(1 - sin * sin) / (sin * sin + 0.0025));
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
    return PressureLevels.DELAY_M_PER_HPA * weather.pressureHpa() + 0.009 * vapourHpa(weather);
  }

  /** The vapour pressure. If a refractivity is given, its excess over dry air's is the measure. */
  static double vapourHpa(Weather weather) {
    double wetN = weather.refractivityN() - 77.6 * weather.pressureHpa() / weather.temperatureK();
    return Double.isNaN(wetN) ? Vapour.pressureHpa(weather) : Math.max(0, wetN / 4.5);
  }

  double rangeM(double apparentDeg) {
    return at(RANGE, apparentDeg);
  }

  double elevationDeg(double apparentDeg) {
    return at(ELEVATION, apparentDeg);
  }

  /** What a delay's error adds to the angle's by displacing the ray's line, times the range. */
  double parallaxDegM(double apparentDeg) {
    return at(PARALLAX, apparentDeg);
  }

  void apply(double apparentDeg, Correction out) {
    out.setSigmas(rangeM(apparentDeg), elevationDeg(apparentDeg));
  }

  private double at(int column, double apparentDeg) {
    double deg = apparentDeg > 0 ? apparentDeg : 0;
    int at = STRIDE * Math.min(HALF_DEGREES, (int) (2 * deg)) + column;
    return lines[at] + lines[at + 1] * deg;
  }
}
