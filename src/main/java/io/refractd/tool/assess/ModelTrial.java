package io.refractd.tool.assess;

import static java.lang.Double.NaN;

import io.refractd.air.Conditions;
import io.refractd.air.Vapour;
import io.refractd.model.Correction;
import io.refractd.model.ErrorCurve;
import io.refractd.model.ErrorCurve.Spread;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;
import io.refractd.model.SiteFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** One model's errors against the traced rays of every sounding, with one kind of input. */
public final class ModelTrial {
  /** The share of the errors that should lie within two sigmas. */
  private static final double COVERED = 0.95;

  /** Candidates for the vapour pressure at which the wet and dry parts of a sigma are equal. */
  private static final double[] BALANCES_HPA = {2, 4, 8, 16, 32, 1000};

  private static final int FEWEST_FOR_A_SIGMA = 20;

  /**
   * What is tried. {@code given} is what the model knew besides the surface weather, if anything.
   */
  record Candidate(boolean laser, ModelName model, String given) {
    String name() {
      return model + (given.isEmpty() ? "" : given.startsWith("+") ? " " : ", ") + given;
    }
  }

  /** The errors at one elevation, in metres or in degrees. */
  public record Score(int count, double rms, double mean, double withinTwoSigmaPct) {}

  /** One launch's error in range or in angle, at one elevation. */
  private record Miss(int fold, double vapourHpa, double error, double sigma) {}

  final Candidate candidate;

  // For each elevation, the launches for which the model had a value.
  private final List<List<Miss>> ranges = noMisses();
  private final List<List<Miss>> angles = noMisses();
  private final NearTrial near = new NearTrial();
  private int launches;

  ModelTrial(Candidate candidate) {
    this.candidate = candidate;
  }

  public int launches() {
    return launches;
  }

  public Score rangeM(double elevationDeg) {
    return score(ranges.get(ErrorCurve.ELEVATIONS_DEG.indexOf(elevationDeg)));
  }

  public Score elevationDeg(double elevationDeg) {
    return score(angles.get(ErrorCurve.ELEVATIONS_DEG.indexOf(elevationDeg)));
  }

  void add(TracedSounding launch, int fold, Model model, Conditions conditions) {
    PreparedModel prepared = model.prepareForFew(conditions);
    Correction out = new Correction();
    double vapourHpa = Vapour.pressureHpa(launch.weather());
    for (int i = 0; i < ErrorCurve.ELEVATIONS_DEG.size(); i++) {
      TracedSounding.Truth truth = (candidate.laser() ? launch.laser() : launch.radar()).get(i);
      double apparentDeg = ErrorCurve.ELEVATIONS_DEG.get(i);
      if (candidate.given().equals(Assessment.GEOMETRIC)) {
        prepared.fromTrue(truth.rangeM(), apparentDeg - truth.elevationCorrectionDeg(), out);
      } else {
        prepared.fromApparent(truth.rangeM(), apparentDeg, out);
      }
      double errorM = out.rangeM() - truth.rangeCorrectionM();
      double errorDeg = out.elevationDeg() - truth.elevationCorrectionDeg();
      if (!Double.isNaN(errorM)) {
        ranges.get(i).add(new Miss(fold, vapourHpa, errorM, out.rangeSigmaM()));
      }
      if (!Double.isNaN(errorDeg)) {
        angles.get(i).add(new Miss(fold, vapourHpa, errorDeg, out.elevationSigmaDeg()));
      }
    }
    if (candidate.model() == ModelName.RAY_TRACE) {
      near.add(launch, prepared, conditions);
    }
    launches++;
  }

  /** Sigmas that fit all the errors. */
  ErrorCurve curve(ErrorCurve.Case measured) {
    return new ErrorCurve(
        ranges.stream().map(ModelTrial::spread).toList(),
        angles.stream().map(ModelTrial::spread).toList(),
        near.sigmasN(SiteFit.builtIn().nearN(measured)));
  }

  /** Replaces each launch's sigmas with those fitted to the other folds' errors. */
  void crossValidateSigmas() {
    for (List<Miss> misses : Stream.concat(ranges.stream(), angles.stream()).toList()) {
      for (int fold : misses.stream().mapToInt(Miss::fold).distinct().toArray()) {
        Spread spread = spread(misses.stream().filter(m -> m.fold != fold).toList());
        misses.replaceAll(
            m ->
                m.fold == fold
                    ? new Miss(fold, m.vapourHpa, m.error, spread.sigma(m.vapourHpa))
                    : m);
      }
    }
  }

  /** Finds the likeliest balance of wet and dry, and scales it so that two sigmas cover 95 %. */
  private static Spread spread(List<Miss> misses) {
    if (misses.size() < FEWEST_FOR_A_SIGMA) {
      return new Spread(NaN, NaN);
    }
    Spread shape =
        Arrays.stream(BALANCES_HPA)
            .mapToObj(hpa -> new Spread(1, 1 / hpa))
            .min(Comparator.comparingDouble(each -> cost(misses, each)))
            .orElseThrow();
    double[] sizes = sizes(misses, shape).sorted().toArray();
    // A biased formula's errors would all lie just within two sigmas here, and just beyond
    // elsewhere.
    double scale =
        Math.max(sizes[(int) (COVERED * sizes.length)] / 2, sizes[sizes.length / 2] / Math.sqrt(2));
    return new Spread(scale, scale * shape.perHpa());
  }

  /** The likelihood is a Laplace one, so that a few freak days do not decide the result. */
  private static double cost(List<Miss> misses, Spread shape) {
    return Math.log(sizes(misses, shape).sum() + Double.MIN_NORMAL)
        + mean(misses, m -> Math.log(shape.sigma(m.vapourHpa)));
  }

  private static DoubleStream sizes(List<Miss> misses, Spread shape) {
    return misses.stream().mapToDouble(m -> Math.abs(m.error) / shape.sigma(m.vapourHpa));
  }

  private static Score score(List<Miss> misses) {
    List<Miss> withSigma = misses.stream().filter(m -> !Double.isNaN(m.sigma)).toList();
    return new Score(
        misses.size(),
        Math.sqrt(mean(misses, m -> m.error * m.error)),
        mean(misses, Miss::error),
        mean(withSigma, m -> Math.abs(m.error) <= 2 * m.sigma + 1e-12 ? 100 : 0));
  }

  private static double mean(List<Miss> misses, ToDoubleFunction<Miss> value) {
    return misses.stream().mapToDouble(value).average().orElse(NaN);
  }

  private static List<List<Miss>> noMisses() {
    return ErrorCurve.ELEVATIONS_DEG.stream().<List<Miss>>map(deg -> new ArrayList<>()).toList();
  }
}
