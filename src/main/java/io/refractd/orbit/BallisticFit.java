package io.refractd.orbit;

import static java.lang.Double.NaN;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * The ballistic coefficient that best explains observed elements, by least squares in the
 * semi-major axis. Each interval is predicted from its own first elements: from the very first
 * alone, perigee would drift away from where it was seen.
 *
 * <p>The coefficient takes up the density's error too, so it belongs with that density. Fitted on
 * three weeks of Explorer IX, it misses the next four by 3 km of 286; fitted on an earlier month,
 * it misses badly, because the air changed.
 *
 * @param decay the theory and density, with the fitted coefficient
 * @param bandFactor the band is the coefficient divided and multiplied by this; NaN from a single
 *     interval, which shows no scatter
 */
public record BallisticFit(Decay decay, List<Interval> intervals, double bandFactor) {
  /** The band's half-width in standard deviations, when there are many intervals. */
  private static final double DEVIATIONS = 2;

  /**
   * The time between two observations.
   *
   * @param residualKm the observed semi-major axis at the end, less the predicted one
   * @param ballisticM2PerKg the coefficient that this interval alone gives; negative if the orbit
   *     rose
   * @param outsideModel as for a {@link Forecast.Revolution}, at any time in the interval
   */
  public record Interval(
      ObservedOrbit from,
      ObservedOrbit to,
      double residualKm,
      double ballisticM2PerKg,
      boolean outsideModel) {}

  public BallisticFit {
    intervals = List.copyOf(intervals);
  }

  /**
   * Fits two or more observations, given in order of time.
   *
   * @throws IllegalArgumentException if drag cannot explain them
   */
  public static BallisticFit of(Theory theory, Density density, List<ObservedOrbit> observations) {
    if (observations.size() < 2) {
      throw new IllegalArgumentException(
          "a fit needs elements at two times or more, and has " + observations.size());
    }
    List<Leg> legs =
        IntStream.range(1, observations.size())
            .mapToObj(i -> new Leg(observations.get(i - 1), observations.get(i)))
            .toList();
    Decay trial = new Decay(theory, density, 1);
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
    return new BallisticFit(decay, intervals, 1 + halfWidth(fitted, intervals, weights) / fitted);
  }

  /** Where a forecast starts. */
  public ObservedOrbit last() {
    return intervals.get(intervals.size() - 1).to();
  }

  /** Whether the coefficient rests on an interval that lay outside the model. */
  public boolean outsideModel() {
    return intervals.stream().anyMatch(Interval::outsideModel);
  }

  public double rmsResidualKm() {
    return Math.sqrt(
        intervals.stream().mapToDouble(i -> i.residualKm() * i.residualKm()).average().orElse(NaN));
  }

  /** The edge of the band with least drag, if there is a band. */
  public Optional<Decay> slowest() {
    return edge(1 / bandFactor);
  }

  public Optional<Decay> fastest() {
    return edge(bandFactor);
  }

  private Optional<Decay> edge(double factor) {
    double edge = factor * decay.ballisticM2PerKg();
    return Double.isNaN(edge)
        ? Optional.empty()
        : Optional.of(
            decay.with(
                Math.max(
                    Decay.LEAST_BALLISTIC_M2_PER_KG,
                    Math.min(Decay.MOST_BALLISTIC_M2_PER_KG, edge))));
  }

  /**
   * The scatter of one more interval about the fit. Intervals weigh as they do in the fit, so the
   * noise of a very short one does not swamp it.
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

  /** Where the sum of squares stops falling, or NaN if that is at no possible coefficient. */
  private static double solve(Decay trial, List<Leg> legs) {
    UnivariateFunction gradient =
        coefficient -> {
          Decay decay = trial.with(coefficient);
          return legs.stream().mapToDouble(leg -> leg.slope(decay) * leg.residualKm(decay)).sum();
        };
    // Climbing from below spares the long runs to re-entry that too much drag would cause.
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

    /** A trial that comes down too soon has fallen all the way. */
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
