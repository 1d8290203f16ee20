package io.refractd.tool.assess;

import static java.lang.Double.NaN;

import io.refractd.air.Conditions;
import io.refractd.air.Vapour;
import io.refractd.model.Correction;
import io.refractd.model.ErrorCurve;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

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

  /** One launch's errors and sigmas: range, then angle, at each elevation. */
  private static final class Result {
    final int fold;
    final double vapourHpa;
    final double[][] errors = new double[2][ErrorCurve.ELEVATIONS_DEG.size()];
    final double[][] sigmas = new double[2][ErrorCurve.ELEVATIONS_DEG.size()];

    Result(int fold, double vapourHpa) {
      this.fold = fold;
      this.vapourHpa = vapourHpa;
    }
  }

  final Candidate candidate;
  private final List<Result> results = new ArrayList<>();
  private final Correction correction = new Correction();

  ModelTrial(Candidate candidate) {
    this.candidate = candidate;
  }

  public int launches() {
    return results.size();
  }

  public Score rangeM(double elevationDeg) {
    return score(0, ErrorCurve.ELEVATIONS_DEG.indexOf(elevationDeg));
  }

  public Score elevationDeg(double elevationDeg) {
    return score(1, ErrorCurve.ELEVATIONS_DEG.indexOf(elevationDeg));
  }

  void add(TracedSounding launch, int fold, Model model, Conditions conditions) {
    PreparedModel prepared = model.prepareForFew(conditions);
    Result result = new Result(fold, Vapour.pressureHpa(launch.weather()));
    for (int i = 0; i < ErrorCurve.ELEVATIONS_DEG.size(); i++) {
      TracedSounding.Truth truth = (candidate.laser() ? launch.laser() : launch.radar()).get(i);
      double apparentDeg = ErrorCurve.ELEVATIONS_DEG.get(i);
      if (candidate.given().equals(Assessment.GEOMETRIC)) {
        prepared.fromTrue(truth.rangeM(), apparentDeg - truth.elevationCorrectionDeg(), correction);
      } else {
        prepared.fromApparent(truth.rangeM(), apparentDeg, correction);
      }
      result.errors[0][i] = correction.rangeM() - truth.rangeCorrectionM();
      result.errors[1][i] = correction.elevationDeg() - truth.elevationCorrectionDeg();
      result.sigmas[0][i] = correction.rangeSigmaM();
      result.sigmas[1][i] = correction.elevationSigmaDeg();
    }
    results.add(result);
  }

  /** Sigmas that fit all the errors. */
  ErrorCurve curve() {
    return new ErrorCurve(spreads(0), spreads(1));
  }

  /** Replaces each launch's sigmas with those fitted to the other folds' errors. */
  void crossValidateSigmas() {
    for (int fold : results.stream().mapToInt(r -> r.fold).distinct().toArray()) {
      List<Result> others = results.stream().filter(r -> r.fold != fold).toList();
      for (int which = 0; which < 2; which++) {
        for (int i = 0; i < ErrorCurve.ELEVATIONS_DEG.size(); i++) {
          ErrorCurve.Spread spread = spread(others, which, i);
          for (Result result : results) {
            if (result.fold == fold) {
              result.sigmas[which][i] = spread.sigma(result.vapourHpa);
            }
          }
        }
      }
    }
  }

  private List<ErrorCurve.Spread> spreads(int which) {
    return IntStream.range(0, ErrorCurve.ELEVATIONS_DEG.size())
        .mapToObj(i -> spread(results, which, i))
        .toList();
  }

  /** Finds the likeliest balance of wet and dry, and scales it so that two sigmas cover 95 %. */
  private static ErrorCurve.Spread spread(List<Result> from, int which, int node) {
    Result[] known =
        from.stream().filter(r -> !Double.isNaN(r.errors[which][node])).toArray(Result[]::new);
    ErrorCurve.Spread best = new ErrorCurve.Spread(NaN, NaN);
    double bestCost = Double.POSITIVE_INFINITY;
    for (int b = 0; b < BALANCES_HPA.length && known.length >= FEWEST_FOR_A_SIGMA; b++) {
      ErrorCurve.Spread shape = new ErrorCurve.Spread(1, 1 / BALANCES_HPA[b]);
      double sum = 0;
      double logs = 0;
      for (Result result : known) {
        double sigma = shape.sigma(result.vapourHpa);
        sum += Math.abs(result.errors[which][node]) / sigma;
        logs += Math.log(sigma);
      }
      // The likelihood is a Laplace one, so that a few freak days do not decide the result.
      double cost = Math.log(sum + Double.MIN_NORMAL) + logs / known.length;
      if (cost < bestCost) {
        bestCost = cost;
        best = shape;
      }
    }
    if (Double.isNaN(best.dry())) {
      return best;
    }
    ErrorCurve.Spread shape = best;
    double[] sizes =
        Arrays.stream(known)
            .mapToDouble(r -> Math.abs(r.errors[which][node]) / shape.sigma(r.vapourHpa))
            .sorted()
            .toArray();
    double scale = sizes[(int) (COVERED * sizes.length)] / 2;
    return new ErrorCurve.Spread(scale, scale * shape.perHpa());
  }

  private Score score(int which, int node) {
    List<Result> known =
        results.stream().filter(r -> !Double.isNaN(r.errors[which][node])).toList();
    return new Score(
        known.size(),
        Math.sqrt(
            known.stream()
                .mapToDouble(r -> Math.pow(r.errors[which][node], 2))
                .average()
                .orElse(NaN)),
        known.stream().mapToDouble(r -> r.errors[which][node]).average().orElse(NaN),
        known.stream()
            .filter(r -> !Double.isNaN(r.sigmas[which][node]))
            .mapToDouble(
                r -> Math.abs(r.errors[which][node]) <= 2 * r.sigmas[which][node] + 1e-12 ? 100 : 0)
            .average()
            .orElse(NaN));
  }
}
