package io.refractd.tool.calibrate;

import io.refractd.sample.Calibration;
import io.refractd.sample.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.hipparchus.linear.DiagonalMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Least squares for some of the terms, with the noise found from the residuals. It starts from the
 * least absolute errors, which outliers hardly move, and then leaves out what is far from that.
 */
final class RobustFit {
  private static final int ROUGH_ROUNDS = 10;
  private static final int ROUNDS = 14;
  private static final double OUTLIER_SIGMAS = 4;
  private static final double SIGMAS_PER_MEDIAN = 1.4826;

  /** In chi-square. */
  private static final double SURE_GAIN = 25;

  /** The noise that the station file states counts for this many readings. */
  private static final int STATED_READINGS = 4;

  /** A term that the data say nothing of gets this many times its usual size for a sigma. */
  private static final double UNKNOWN_SIZES = 30;

  /** One channel's equations, in the order of time, and their noise. */
  static final class Series {
    final Channel channel;
    final List<Equation> equations;
    final double[] residuals;
    double noise;

    /**
     * Whether an azimuth's noise is the beam's, and so grows toward the zenith, or the encoder's.
     */
    private boolean isAcrossBeam;

    /** How many readings in a row share their noise, as when a servo wanders. */
    private double inARow = 1;

    Series(Channel channel, List<Equation> equations) {
      this.channel = channel;
      this.equations = equations;
      residuals = new double[equations.size()];
    }

    boolean isOutlier(int i) {
      return Math.abs(residuals[i]) > OUTLIER_SIGMAS * sigma(i);
    }

    IntStream kept() {
      return IntStream.range(0, residuals.length).filter(i -> !isOutlier(i));
    }

    private double sigma(int i) {
      return noise * shape(i);
    }

    private double shape(int i) {
      return isAcrossBeam ? 1 / Math.abs(equations.get(i).cosine) : 1;
    }

    private void findRoughNoise() {
      if (channel == Channel.AZIMUTH) {
        isAcrossBeam = false;
        double level = Math.log(median());
        isAcrossBeam = true;
        isAcrossBeam = Math.log(median()) + meanLogShape() < level;
      }
      noise = SIGMAS_PER_MEDIAN * median();
    }

    private double typical() {
      return noise * Math.exp(meanLogShape());
    }

    private double meanLogShape() {
      return IntStream.range(0, residuals.length)
          .mapToDouble(i -> Math.log(shape(i)))
          .average()
          .orElse(0);
    }

    private double median() {
      double[] sizes =
          IntStream.range(0, residuals.length)
              .mapToDouble(i -> Math.abs(residuals[i]) / shape(i))
              .sorted()
              .toArray();
      return Math.max(channel.least, sizes[sizes.length / 2]);
    }

    /** The means of long runs scatter more than the noise explains, if that is not white. */
    private void findRuns() {
      double[] scaled = kept().mapToDouble(i -> residuals[i] / sigma(i)).toArray();
      int length = (int) Math.sqrt(scaled.length);
      int runs = length < 5 ? 0 : scaled.length / length;
      double sum = 0;
      for (int run = 0; run < runs; run++) {
        sum += Math.pow(Arrays.stream(scaled, run * length, (run + 1) * length).sum(), 2) / length;
      }
      inARow = runs > 0 && sum / runs > 1 + 2 * Math.sqrt(2.0 / runs) ? sum / runs : 1;
    }
  }

  final List<Series> series;
  private final Set<Calibration.Term> free;
  private final int unknowns;
  private double[] solution;
  private RealMatrix covariance;

  RobustFit(List<Series> series, Set<Calibration.Term> free, int passes, Survey.Noise stated) {
    this.series = series;
    this.free = free;
    unknowns = Equation.TERMS.size() + Equation.SHARED * passes;
    solution = new double[unknowns];
    covariance = MatrixUtils.createRealMatrix(unknowns, unknowns);
    for (int round = 0; round < ROUNDS; round++) {
      for (Series one : series) {
        Arrays.setAll(one.residuals, i -> one.equations.get(i).residual(solution));
        double given = one.channel.noise(stated);
        double used = round > ROUGH_ROUNDS ? usedUp(one) : 0;
        one.findRoughNoise();
        one.noise = given > one.noise ? given : one.noise;
        if (round > ROUGH_ROUNDS) {
          findNoise(one, given, used);
          one.findRuns();
        }
      }
      solve(round < ROUGH_ROUNDS);
    }
    series.forEach(
        one -> Arrays.setAll(one.residuals, i -> one.equations.get(i).residual(solution)));
  }

  double change(Calibration.Term term) {
    return solution[Equation.TERMS.indexOf(term)];
  }

  double sigma(Calibration.Term term) {
    return Math.sqrt(covariance(term, term));
  }

  double correlation(Calibration.Term one, Calibration.Term other) {
    return covariance(one, other) / (sigma(one) * sigma(other));
  }

  /** Whether this explains the same readings surely better than another fit does. */
  boolean beats(RobustFit other) {
    double gain = other.sharedSquares() - sharedSquares();
    for (int i = 0; i < series.size(); i++) {
      Series own = series.get(i);
      gain +=
          2
              * own.residuals.length
              / own.inARow
              * Math.log(other.series.get(i).typical() / own.typical());
    }
    return gain > SURE_GAIN;
  }

  private double sharedSquares() {
    return Arrays.stream(solution).skip(Equation.TERMS.size()).map(x -> x * x).sum();
  }

  /** The largest that a term ever is. A sigma beyond this says less than holding the term does. */
  static double usualSize(Calibration.Term term) {
    return switch (term) {
      case RANGE_BIAS_M -> 500;
      case BEACON_DELAY_US -> 10;
      case TIME_BIAS_S -> 0.1;
      case AZIMUTH_BIAS_DEG, ELEVATION_BIAS_DEG -> 1;
      default -> 0.3;
    };
  }

  private double covariance(Calibration.Term one, Calibration.Term other) {
    return covariance.getEntry(Equation.TERMS.indexOf(one), Equation.TERMS.indexOf(other));
  }

  /** With few readings to spare the noise is itself in doubt, and is widened as by Student's t. */
  private void findNoise(Series one, double stated, double usedUp) {
    double squares =
        one.kept().mapToDouble(i -> Math.pow(one.residuals[i] / one.shape(i), 2)).sum();
    double spare = one.kept().count() - usedUp;
    if (!Double.isNaN(stated)) {
      squares += STATED_READINGS * stated * stated;
      spare += STATED_READINGS;
    }
    if (spare < 2) {
      throw new IllegalArgumentException(
          "there are too few readings to tell the noise of the "
              + one.channel.label
              + "; give more, or the sensor's noise");
    }
    one.noise = Math.max(one.channel.least, Math.sqrt(squares / spare) * (1 + 1.3 / (spare - 0.8)));
  }

  /**
   * How many of a channel's readings the last solution used up. Of many readings, that is nothing.
   */
  private double usedUp(Series one) {
    return one.residuals.length > 500
        ? 0
        : one.kept()
            .mapToDouble(i -> leverage(one.equations.get(i), one.sigma(i)) / one.inARow)
            .sum();
  }

  private double leverage(Equation row, double sigma) {
    double sum = 0;
    for (int j = 0; j < row.slopes.length; j++) {
      for (int k = 0; k < row.slopes.length; k++) {
        sum += row.slopes[j] * row.slopes[k] * covariance.getEntry(row.unknown(j), row.unknown(k));
      }
    }
    return Math.min(1, sum / (sigma * sigma));
  }

  private void solve(boolean isRough) {
    // Each unknown is in units of its sigma beforehand, which is zero for a term that is held.
    double[] scales = new double[unknowns];
    Arrays.fill(scales, 1);
    for (int i = 0; i < Equation.TERMS.size(); i++) {
      Calibration.Term term = Equation.TERMS.get(i);
      scales[i] = free.contains(term) ? UNKNOWN_SIZES * usualSize(term) : 0;
    }
    double[][] normal = new double[unknowns][unknowns];
    double[] right = new double[unknowns];
    for (Series one : series) {
      for (int i = 0; i < one.residuals.length; i++) {
        double sigma = one.sigma(i);
        double weight =
            isRough
                ? 1 / Math.max(1, Math.abs(one.residuals[i]) / (0.5 * sigma))
                : one.isOutlier(i) ? 0 : 1;
        add(one.equations.get(i), weight / (sigma * sigma * one.inARow), normal, right);
      }
    }
    RealMatrix scale = new DiagonalMatrix(scales);
    RealMatrix scaled =
        scale.multiply(scale.multiply(MatrixUtils.createRealMatrix(normal)).transpose());
    for (int i = 0; i < unknowns; i++) {
      // The second part keeps noiseless data that cannot part two terms within a double's reach.
      scaled.addToEntry(i, i, 1 + 1e-14 * scaled.getEntry(i, i));
    }
    RealMatrix inverse = new LUDecomposition(scaled, 0).getSolver().getInverse();
    covariance = scale.multiply(scale.multiply(inverse).transpose());
    solution = covariance.operate(right);
  }

  private static void add(Equation row, double weight, double[][] normal, double[] right) {
    for (int j = 0; j < row.slopes.length; j++) {
      double weighted = weight * row.slopes[j];
      if (weighted != 0) {
        right[row.unknown(j)] += weighted * row.miss;
        for (int k = 0; k < row.slopes.length; k++) {
          normal[row.unknown(j)][row.unknown(k)] += weighted * row.slopes[k];
        }
      }
    }
  }
}
