package io.refractd.orbit;

import static java.lang.Double.NaN;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * The ballistic coefficient that best explains observed elements, by least squares in the
 * semi-major axis. Each interval is predicted from the elements at its own start, because one long
 * prediction would let perigee drift away from where it was observed.
 *
 * <p>The coefficient absorbs the density's error too, so use it only with that density. Fitted on
 * three weeks of Explorer IX, it misses the next four by 3 km of 286; fitted on an earlier month,
 * it misses badly, because the air changed.
 *
 * @param decay the theory and density, with the fitted coefficient
 * @param intervals how well the fit explains each interval between observations, in order of time
 * @param bandFactor the uncertainty band runs from the coefficient divided by this to the
 *     coefficient times this; NaN for a single interval, which shows no scatter
 * @param jumps the times of observations that no drag like the others' leads to
 */
public record BallisticFit(
    Decay decay, List<Interval> intervals, double bandFactor, List<Instant> jumps) {
  /** The band's half-width in standard deviations, when there are many intervals. */
  private static final double DEVIATIONS = 2;

  /** A change this many times the usual is a wild set or a manoeuvre. A great storm does less. */
  private static final double JUMP_RATIO = 10;

  /** What is usual is judged among this many intervals, since it follows the Sun's cycle. */
  private static final int JUDGED_TOGETHER = 30;

  /** The Earth's shape alone moves a low orbit's perigee to and fro by about this much. */
  private static final double PERIGEE_SWING_KM = 15;

  /**
   * The time between two observations.
   *
   * @param from the observation at the start
   * @param to the observation at the end
   * @param residualKm the observed semi-major axis at the end minus the predicted one, in km
   * @param ballisticM2PerKg what this interval alone gives, in m²/kg; negative if the orbit rose
   * @param outsideModel as for a {@link Forecast.Revolution}, at any time in the interval
   */
  public record Interval(
      ObservedOrbit from,
      ObservedOrbit to,
      double residualKm,
      double ballisticM2PerKg,
      boolean outsideModel) {}

  /** Keeps copies of the lists. */
  public BallisticFit {
    intervals = List.copyOf(intervals);
    jumps = List.copyOf(jumps);
  }

  /**
   * Fits two or more observations, given in order of time. Intervals with a jump are left out.
   *
   * @throws IllegalArgumentException if drag cannot explain them
   */
  public static BallisticFit of(Theory theory, Density density, List<ObservedOrbit> observations) {
    if (observations.size() < 2) {
      throw new IllegalArgumentException(
          "a fit needs elements at two times or more, and has " + observations.size());
    }
    List<Leg> all =
        IntStream.range(1, observations.size())
            .mapToObj(i -> new Leg(observations.get(i - 1), observations.get(i)))
            .toList();
    Decay trial = new Decay(theory, density, 1);
    Predicate<Leg> isJump = leg -> false;
    List<Leg> legs = new ArrayList<>();
    List<Instant> jumps = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      if (i % JUDGED_TOGETHER == 0) {
        int end = Math.min(i + JUDGED_TOGETHER, all.size());
        isJump = jumpTest(trial, all.subList(Math.max(0, end - JUDGED_TOGETHER), end));
      }
      Leg leg = all.get(i);
      if (!isJump.test(leg)) {
        legs.add(leg);
        continue;
      }
      // After one wild set, the next is back on the old orbit.
      Leg bridge = legs.isEmpty() ? leg : new Leg(legs.get(legs.size() - 1).to(), leg.to());
      if (!isJump.test(bridge)) {
        legs.add(bridge);
      } else {
        jumps.add(leg.to().time());
      }
    }
    ObservedOrbit lastFitted = legs.get(legs.size() - 1).to();
    if (lastFitted.time().isBefore(all.get(all.size() - 1).from().time())) {
      throw new IllegalArgumentException(
          "since "
              + lastFitted.time()
              + " the orbit has moved as no earlier drag could; fit only the time before or since");
    }
    double fitted = solve(trial, legs);
    if (Double.isNaN(fitted)) {
      throw new IllegalArgumentException(
          legs.stream().anyMatch(leg -> leg.observedFallKm() <= 0)
              ? "the semi-major axis does not fall as drag would make it; if the satellite"
                  + " manoeuvred, fit only the time since"
              : "no ballistic coefficient up to 1000 m2/kg gives that fall with this density");
    }
    Decay decay = trial.with(fitted);
    List<Interval> intervals = legs.stream().map(leg -> leg.judge(decay)).toList();
    double[] weights = legs.stream().mapToDouble(leg -> Math.pow(leg.slope(decay), 2)).toArray();

    return new BallisticFit(
        decay, intervals, 1 + halfWidth(fitted, intervals, weights) / fitted, jumps);
  }

  /** The latest observation that was fitted, from which a forecast starts. */
  public ObservedOrbit last() {
    return intervals.get(intervals.size() - 1).to();
  }

  /** Whether the coefficient rests on an interval that lay outside the model. */
  public boolean outsideModel() {
    return intervals.stream().anyMatch(Interval::outsideModel);
  }

  /** The root mean square of the intervals' residuals, in km. */
  public double rmsResidualKm() {
    return Math.sqrt(
        intervals.stream().mapToDouble(i -> i.residualKm() * i.residualKm()).average().orElse(NaN));
  }

  /** The decay with the least drag in the uncertainty band; empty if there is no band. */
  public Optional<Decay> slowest() {
    return edge(1 / bandFactor);
  }

  /** The decay with the most drag in the uncertainty band; empty if there is no band. */
  public Optional<Decay> fastest() {
    return edge(bandFactor);
  }

  private Optional<Decay> edge(double factor) {
    double edge = factor * decay.ballisticM2PerKg();
    double possible =
        Math.max(Decay.LEAST_BALLISTIC_M2_PER_KG, Math.min(Decay.MOST_BALLISTIC_M2_PER_KG, edge));
    return Double.isNaN(edge) ? Optional.empty() : Optional.of(decay.with(possible));
  }

  /**
   * How far one more interval's coefficient may lie from the fit. Intervals have the same weights
   * as in the fit, so that the noise of a very short one does not dominate.
   */
  private static double halfWidth(double fitted, List<Interval> intervals, double[] weights) {
    int count = weights.length;
    if (count < 2) {
      return NaN;
    }
    double squares = 0;
    for (int i = 0; i < count; i++) {
      squares += weights[i] * Math.pow(intervals.get(i).ballisticM2PerKg() - fitted, 2);
    }
    double variance = squares / DoubleStream.of(weights).sum() * count / (count - 1);
    return DEVIATIONS * Math.sqrt(variance * (1 + 1.0 / count));
  }

  /** Judges intervals by their medians, which a few wild ones do not move. */
  private static Predicate<Leg> jumpTest(Decay trial, List<Leg> legs) {
    if (legs.size() < 3) {
      return leg -> false;
    }
    double usual = median(legs, leg -> solve(trial, List.of(leg)));
    Decay decay = trial.with(Math.max(Decay.LEAST_BALLISTIC_M2_PER_KG, usual));
    double noiseKm = median(legs, leg -> Math.abs(leg.residualKm(decay)));
    double driftKmPerDay = median(legs, leg -> leg.shapeChangeKm() / leg.days());
    return leg ->
        Math.abs(leg.residualKm(decay)) > JUMP_RATIO * (noiseKm + leg.fallKm(decay))
            || -leg.observedFallKm() > JUMP_RATIO * noiseKm + leg.fallKm(decay)
            || leg.shapeChangeKm()
                > PERIGEE_SWING_KM + JUMP_RATIO * (driftKmPerDay * leg.days() + leg.fallKm(decay));
  }

  /** NaN counts as 0, as for an interval in which the orbit rose. */
  private static double median(List<Leg> legs, ToDoubleFunction<Leg> quantity) {
    return legs.stream()
        .mapToDouble(quantity)
        .map(value -> Double.isNaN(value) ? 0 : value)
        .sorted()
        .toArray()[legs.size() / 2];
  }

  /** The coefficient that minimises the squared residuals, or NaN if no possible one does. */
  private static double solve(Decay trial, List<Leg> legs) {
    UnivariateFunction gradient =
        coefficient -> {
          Decay decay = trial.with(coefficient);
          return legs.stream().mapToDouble(leg -> leg.slope(decay) * leg.residualKm(decay)).sum();
        };
    // Searching upward avoids trials with too much drag, whose runs to re-entry are slow.
    double low = Decay.LEAST_BALLISTIC_M2_PER_KG;
    if (gradient.value(low) >= 0) {
      return NaN;
    }
    while (low < Decay.MOST_BALLISTIC_M2_PER_KG) {
      double high = Math.min(4 * low, Decay.MOST_BALLISTIC_M2_PER_KG);
      if (gradient.value(high) >= 0) {
        return new BrentSolver(1e-8, 1e-15, 0).solve(500, gradient, low, high);
      }
      low = high;
    }
    return NaN;
  }

  private record Leg(ObservedOrbit from, ObservedOrbit to) {
    Leg {
      if (!to.time().isAfter(from.time())) {
        throw new IllegalArgumentException("the elements of " + to.time() + " are out of order");
      }
    }

    double days() {
      return to.daysSince(from.time());
    }

    double observedFallKm() {
      return from.orbit().semiMajorAxisKm() - to.orbit().semiMajorAxisKm();
    }

    /** How far the change in eccentricity alone moves perigee. */
    double shapeChangeKm() {
      return from.orbit().semiMajorAxisKm()
          * Math.abs(to.orbit().eccentricity() - from.orbit().eccentricity());
    }

    /** The predicted fall. If the satellite re-enters early, it is the fall to the ground. */
    double fallKm(Decay decay) {
      double axisKm =
          decay.forDays(from.orbit(), days()).onDay(days(), r -> r.orbit().semiMajorAxisKm());
      return from.orbit().semiMajorAxisKm()
          - (Double.isNaN(axisKm) ? Orbit.EARTH_RADIUS_KM : axisKm);
    }

    double residualKm(Decay decay) {
      return fallKm(decay) - observedFallKm();
    }

    /** The fall for each unit of the coefficient; never 0, even once the satellite is down. */
    double slope(Decay decay) {
      double coefficient = decay.ballisticM2PerKg();
      double other = coefficient * (coefficient > 1 ? 0.999 : 1.001);
      double fallKm = fallKm(decay);
      return Math.max(
          (fallKm(decay.with(other)) - fallKm) / (other - coefficient), fallKm / coefficient / 10);
    }

    Interval judge(Decay decay) {
      Forecast forecast = decay.forDays(from.orbit(), days());
      double own = solve(decay, List.of(this));
      if (forecast.last().days() < days()) {
        throw new IllegalArgumentException(
            "the best fit runs out of air before the elements of "
                + to.time()
                + "; interpolate, use another density, or fit another span");
      }
      return new Interval(
          from,
          to,
          residualKm(decay),
          Double.isNaN(own) ? decay.ballisticM2PerKg() * observedFallKm() / fallKm(decay) : own,
          forecast.revolutions().stream().anyMatch(Forecast.Revolution::outsideModel));
    }
  }
}
