package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.air.Vapour;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Works out the sigmas of rays through a climate's air, from what the station knows of that air.
 */
final class ClimateSigmas {

  /** Vapour on an ordinary day, for the sigma of a site that the climate does not know. */
  private static final double ORDINARY_VAPOUR_HPA = 12;

  /** The built-in climate errs this many times more around the world than at its soundings. */
  private static final double UNKNOWN_PLACE_FACTOR = 1.4;

  /** The share of a GFS field's gradients for light that the climate's leave. */
  private static final double LEFT_FOR_LIGHT = 0.65;

  /** Measured or forecast gradients are assumed to be wrong by half of a typical one. */
  private static final double LEFT_WHEN_GIVEN = 0.5;

  /** Over this span of height, half of a mean refractivity's variance is the lowest air's. */
  private static final double LOW_AIR_SPAN_M = 1000;

  private final SiteFit fit;
  private final AirEstimate estimate;
  private final UnmodelledErrors unmodelled;
  private final boolean laser;
  private final boolean placed;
  private final double gradientTrust;
  private final double[] rangesM;
  private final double[] elevationsDeg;

  ClimateSigmas(SiteFit fit, Conditions conditions, AirEstimate estimate) {
    this.fit = fit;
    this.estimate = estimate;
    unmodelled = fit.unmodelled();
    laser = conditions.isLaser();
    placed = !Double.isNaN(conditions.site().longitudeDeg());
    gradientTrust = conditions.evidence().gradientTrust();
    ErrorCurve alone =
        fit.errors(laser ? ErrorCurve.Case.RAY_TRACE_LASER : ErrorCurve.Case.RAY_TRACE_RADAR);
    ErrorCurve withDelay = fit.errors(ErrorCurve.Case.RAY_TRACE_ZENITH_DELAY);
    double strangeness = 1 - fit.climate().familiarity(conditions);
    double vapourHpa = Vapour.pressureHpa(conditions.weather());
    double factor = fit.lacksPlace(conditions) ? UNKNOWN_PLACE_FACTOR : 1;
    ToDoubleBiFunction<ErrorCurve.Spread, Double> variance =
        (spread, times) ->
            Math.pow(times * spread.sigma(vapourHpa), 2)
                + strangeness * Math.pow(2 * spread.sigma(ORDINARY_VAPOUR_HPA), 2);
    ToDoubleBiFunction<ErrorCurve.Spread, ErrorCurve.Spread> sigma =
        (whole, shape) ->
            Math.sqrt(
                laser
                    ? (estimate.temperatureLeft() + estimate.shapeLeft())
                        / 2
                        * variance.applyAsDouble(whole, 1.0)
                    : radioVariance(
                        variance.applyAsDouble(whole, factor),
                        variance.applyAsDouble(shape, 1.0),
                        estimate));
    int nodes = ErrorCurve.ELEVATIONS_DEG.size();
    rangesM =
        IntStream.range(0, nodes)
            .mapToDouble(i -> sigma.applyAsDouble(alone.rangeM().get(i), withDelay.rangeM().get(i)))
            .toArray();
    elevationsDeg =
        IntStream.range(0, nodes)
            .mapToDouble(
                i ->
                    sigma.applyAsDouble(
                        alone.elevationDeg().get(i), withDelay.elevationDeg().get(i)))
            .toArray();
    for (int node = 0; node < rangesM.length; node++) {
      double deg = ErrorCurve.ELEVATIONS_DEG.get(node);
      elevationsDeg[node] = unmodelled.widenElevationDeg(elevationsDeg[node], laser, deg);
      double slantM = UnmodelledErrors.ZENITH_M / Math.sin(Math.toRadians(Math.max(3, deg)));
      rangesM[node] = Math.sqrt(rangesM[node] * rangesM[node] + slantM * slantM);
    }
  }

  /** What the sources leave of an {@link ErrorCurve#nearN}. */
  double nearN(int span) {
    double whole =
        Math.pow(
            fit.nearN(laser ? ErrorCurve.Case.RAY_TRACE_LASER : ErrorCurve.Case.RAY_TRACE_RADAR)
                .get(span),
            2);
    double withDelay = Math.pow(fit.nearN(ErrorCurve.Case.RAY_TRACE_ZENITH_DELAY).get(span), 2);
    double aloft =
        laser ? estimate.temperatureLeft() * whole : radioVariance(whole, withDelay, estimate);
    double low = 1 / (1 + Math.pow(NearSigmas.SPANS_M.get(span) / LOW_AIR_SPAN_M, 2));
    return Math.sqrt(low * estimate.lowAirVarianceLeft() * whole + (1 - low) * aloft);
  }

  /** For a sample with no azimuth. */
  Sigmas inLevelAir() {
    return new Sigmas(node -> rangeM(unmodelled, node), node -> elevationsDeg[node]);
  }

  /** These two are shares of the range's sigma in level air, which hardly depend on the weather. */
  Sigmas withUsualGradients() {
    return shareLeft(unmodelled.leaving(leftByUsualGradients()));
  }

  Sigmas withGivenGradients() {
    double usual = leftByUsualGradients();
    double removed = gradientTrust * (usual * usual - LEFT_WHEN_GIVEN * LEFT_WHEN_GIVEN);
    return shareLeft(unmodelled.leaving(Math.sqrt(usual * usual - removed)));
  }

  private Sigmas shareLeft(UnmodelledErrors errors) {
    return new Sigmas(node -> rangeM(errors, node) / rangeM(unmodelled, node), node -> 1);
  }

  private double rangeM(UnmodelledErrors errors, int node) {
    return errors.widenRangeM(rangesM[node], laser, ErrorCurve.ELEVATIONS_DEG.get(node));
  }

  private double leftByUsualGradients() {
    return laser && placed ? LEFT_FOR_LIGHT : 1;
  }

  /**
   * The climate's variance has a part that a zenith delay removes. The rest is from the shape of
   * the vapour, and was measured together with the receiver's own error.
   */
  private static double radioVariance(double whole, double withDelay, AirEstimate estimate) {
    double gain = estimate.delayGain() * estimate.delayGain();
    double shape = Math.min(whole, withDelay);
    return estimate.vapourLeft() * (whole - shape)
        + (1 - gain) * estimate.shapeLeft() * shape
        + gain * withDelay;
  }
}
