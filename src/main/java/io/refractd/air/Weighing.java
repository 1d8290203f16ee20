package io.refractd.air;

import io.refractd.support.math.Place;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Weighs sources of one property of the air against the climate and each other, by optimal
 * interpolation (Gandin 1963). The weights and the error that is left come from the same
 * covariances, which are in units of the climate's variance.
 */
public final class Weighing {
  /** The share of the climate's variance that a fresh sounding sees; it drifts, and has errors. */
  public static final double SONDE_SKILL = 0.94;

  /** The same for a weather model. It is assumed to halve the climate's error. */
  public static final double FORECAST_SKILL = 0.75;

  /** Keeps the equations solvable when one source comes twice. */
  private static final double RIDGE = 1e-12;

  /** Gains are rounded to this, so that a fresh source's is exactly 1. */
  private static final double STEPS = 1e6;

  /**
   * One measurement of the property.
   *
   * @param ageH negative if it is later than the moment that is wanted
   * @param skill the share of the variance that it sees, when it is fresh and on the spot
   * @param noise the variance of an error of its own
   * @param unmeasured the share of the property that lies where it has no data
   */
  public record Source(double ageH, Place place, double skill, double noise, double unmeasured) {}

  private final Persistence persistence;
  private final Source truth;
  private final List<Source> sources = new ArrayList<>();
  private final List<Double> weights = new ArrayList<>();
  private double inGaps;

  /** Starts from the climate alone. */
  public Weighing(Persistence persistence, Place site) {
    this.persistence = persistence;
    truth = new Source(0, site, 1, 0, 0);
  }

  /**
   * Takes in more sources. For each, gives the share of its difference from the estimate so far
   * that the estimate should take up.
   */
  public double[] add(List<Source> more) {
    int count = more.size();
    if (count == 0) {
      return new double[0];
    }
    double own = ownVariance();
    double[] shared = more.stream().mapToDouble(this::withEstimate).toArray();
    double[] toTruth = new double[count];
    RealMatrix among = MatrixUtils.createRealMatrix(count, count);
    for (int i = 0; i < count; i++) {
      toTruth[i] = covariance(truth, more.get(i)) - withEstimate(truth) - shared[i] + own;
      for (int j = 0; j < count; j++) {
        among.setEntry(i, j, covariance(more.get(i), more.get(j)) - shared[i] - shared[j] + own);
      }
      among.addToEntry(i, i, more.get(i).noise() + RIDGE);
    }
    double[] gains =
        new LUDecomposition(among, 0)
            .getSolver()
            .solve(new ArrayRealVector(toTruth))
            .map(gain -> Math.rint(gain * STEPS) / STEPS)
            .toArray();
    double taken = 0;
    double gaps = 0;
    for (int i = 0; i < count; i++) {
      double unmeasured = more.get(i).unmeasured();
      taken += gains[i] * (1 - unmeasured);
      // What is right where it was measured makes up for nothing where it was not.
      gaps += Math.max(0, gains[i] * toTruth[i]) * unmeasured * (1 - unmeasured);
    }
    double kept = 1 - taken;
    inGaps = inGaps * kept * kept + gaps;
    weights.replaceAll(weight -> weight * kept);
    for (int i = 0; i < count; i++) {
      sources.add(more.get(i));
      weights.add(gains[i] * (1 - more.get(i).unmeasured()));
    }
    return gains;
  }

  /** Each source's share of the estimate, in the order of adding. The climate has the rest. */
  public List<Double> weights() {
    return List.copyOf(weights);
  }

  /** The share of the climate's variance that the sources leave. */
  public double varianceLeft() {
    return Math.max(0, 1 - 2 * withEstimate(truth) + ownVariance()) + inGaps;
  }

  private double withEstimate(Source one) {
    double sum = 0;
    for (int i = 0; i < sources.size(); i++) {
      sum += weights.get(i) * covariance(one, sources.get(i));
    }
    return sum;
  }

  private double ownVariance() {
    double sum = 0;
    for (int i = 0; i < sources.size(); i++) {
      Source one = sources.get(i);
      sum += weights.get(i) * (withEstimate(one) + weights.get(i) * one.noise());
    }
    return sum;
  }

  /** A source of more skill sees all that one of less skill does, and finer things besides. */
  private double covariance(Source one, Source other) {
    return Math.min(one.skill(), other.skill())
        * persistence.correlation(one.ageH() - other.ageH(), one.place().distanceM(other.place()));
  }
}
