package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.air.Vapour;
import io.refractd.support.math.Degrees;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The sigmas of a target at any range, which become a far one's by the top of the air. Immutable.
 *
 * <p>The refractivity is known at the sensor, so what is in doubt is its gradient over the span of
 * height that the ray crosses. An error g in it, over a span H and a range R, makes one of g·R/2 in
 * the angle and g·H·R/2 in the range. Soundings give g for each of the {@link #SPANS_M}.
 */
public final class NearSigmas {
  // The spans' fourth roots are evenly spaced, so that two square roots find one.
  private static final double FIRST_ROOT = 2;
  private static final double ROOT_STEP = 1.5;

  /** The heights below which the error of the mean refractivity is measured: 16 m to 38 km. */
  public static final List<Double> SPANS_M =
      IntStream.range(0, 9).mapToObj(i -> Math.pow(FIRST_ROOT + ROOT_STEP * i, 4)).toList();

  /** The spline has fallen to nothing here, at 70 km. */
  private static final double TOP_M = Math.pow(FIRST_ROOT + ROOT_STEP * (SPANS_M.size() + 0.5), 4);

  /** Most of a far target's error arises within about this height. */
  private static final double LOW_AIR_M = 1000;

  /** A ray in ordinary air climbs as a straight line would over a sphere of this radius. */
  private static final double EFFECTIVE_RADIUS_M = 8e6;

  /** Layers are not quite level, so even a level ray crosses some. */
  private static final double LEAST_SLOPE = 5e-4;

  /**
   * A sensor that can look down stands clear of the steep gradients next to the ground, so the
   * spline is read this much higher. Half of that applies at {@link #CLEAR_DEG} below the horizon.
   */
  private static final double SURFACE_LAYER_M = 400;

  private static final double CLEAR_DEG = 0.025;

  static final NearSigmas UNKNOWN = new NearSigmas(Sigmas.UNKNOWN, new double[SPANS_M.size()]);

  final Sigmas far;

  /** A quadratic B-spline's points, of g·(H + {@link #LOW_AIR_M})²/2, which is nearly constant. */
  private final double[] points = new double[SPANS_M.size() + 5];

  private NearSigmas(Sigmas far, double[] meansN) {
    this.far = far;
    for (int i = 0; i < meansN.length + 2; i++) {
      int node = Math.max(0, i - 2);
      double spanM = SPANS_M.get(node);
      points[i] = 1e-6 * meansN[node] / spanM * (spanM + LOW_AIR_M) * (spanM + LOW_AIR_M);
    }
  }

  /** Takes the sigma of the mean refractivity in ordinary weather, by the index of its span. */
  static NearSigmas of(Sigmas far, Conditions conditions, IntToDoubleFunction meanN) {
    double factor = weatherFactor(conditions);
    return new NearSigmas(
        far, IntStream.range(0, SPANS_M.size()).mapToDouble(meanN).map(n -> factor * n).toArray());
  }

  /**
   * The errors as a multiple of those in ordinary weather. A radar's grow with the vapour that the
   * air holds, and with what it could hold, since hot dry ground lies under uneven air too.
   */
  public static double weatherFactor(Conditions conditions) {
    double vapourHpa = Sigmas.vapourHpa(conditions.weather());
    double mostHpa = Math.max(vapourHpa, Vapour.saturationHpa(conditions.weather().temperatureC()));
    return conditions.isLaser() ? 1 : Math.sqrt((10 + vapourHpa + mostHpa) / 40);
  }

  void apply(double rangeM, double apparentDeg, Correction out) {
    double sin = Degrees.sin(apparentDeg);
    double curve = rangeM * (0.5 / EFFECTIVE_RADIUS_M);
    // This is √3 times the ray's RMS height, with more for the doubt in its own curvature. So it is
    // a straight ray's climb, and does not vanish for one that dips and comes back.
    double spanM =
        rangeM * Math.sqrt(sin * sin + (1.5 * sin + curve) * curve + LEAST_SLOPE * LEAST_SLOPE);
    if (!(spanM < TOP_M)) {
      out.setSigmas(
          far.rangeM(apparentDeg),
          far.elevationDeg(apparentDeg) + far.parallaxDegM(apparentDeg) / rangeM);
      return;
    }
    double readM = spanM;
    double farAtDeg = apparentDeg;
    if (apparentDeg < 0) {
      double square = apparentDeg * apparentDeg;
      readM += SURFACE_LAYER_M * square / (square + CLEAR_DEG * CLEAR_DEG);
      // A ray is nearest to level at its target, until it has passed its lowest point.
      farAtDeg = Math.max(0, -Math.toDegrees(sin + 2 * curve));
    }
    double inverse = 1 / (spanM + LOW_AIR_M);
    double levelRad = spline(readM) * inverse * inverse * rangeM;

    // Far sigmas also hold what a low ray's changed path adds, and what soundings cannot show.
    double share = spanM * inverse * (1 + LOW_AIR_M / TOP_M);
    double angleShare = share * share;
    double rangeShare = angleShare * angleShare;
    double lineDeg =
        larger(
            Math.toDegrees(levelRad) * Math.sqrt(1 - sin * sin),
            rangeShare * far.parallaxDegM(farAtDeg) / rangeM);
    out.setSigmas(far.rangeM(farAtDeg), lineDeg + angleShare * far.elevationDeg(farAtDeg));
    out.setNear(levelRad * spanM, rangeShare);
  }

  /** The larger of two estimates of one error, with the corner between them rounded. */
  static double larger(double a, double b) {
    return Math.sqrt(Math.sqrt(a * a * (a * a) + b * b * (b * b)));
  }

  private double spline(double spanM) {
    double place = (Math.sqrt(Math.sqrt(spanM)) - FIRST_ROOT) * (1 / ROOT_STEP) + 1.5;
    int i = (int) place;
    double t = place - i;
    double rise = points[i + 1] - points[i];
    double bend = points[i + 2] - points[i + 1] - rise;
    return points[i] + rise / 2 + t * (rise + t * bend / 2);
  }
}
