package io.refractd.air;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Weighted least squares for many responses at once. */
final class Regression {
  /** A small ridge term keeps the fit stable when predictors are correlated or constant. */
  private static final double RIDGE = 1e-3;

  private Regression() {}

  /** For each column of {@code y}: a constant, then a slope for each column of {@code x}. */
  static List<List<Double>> fit(double[][] x, double[][] y, double[] weights) {
    double[] meanX = means(x, weights);
    double[] meanY = means(y, weights);
    double total = Arrays.stream(weights).sum();
    double[][] normal = new double[meanX.length][meanX.length];
    double[][] cross = new double[meanX.length][meanY.length];
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < meanX.length; j++) {
        double weighted = weights[i] / total * (x[i][j] - meanX[j]);
        for (int k = 0; k < meanX.length; k++) {
          normal[j][k] += weighted * (x[i][k] - meanX[k]);
        }
        for (int k = 0; k < meanY.length; k++) {
          cross[j][k] += weighted * (y[i][k] - meanY[k]);
        }
      }
    }
    for (int j = 0; j < meanX.length; j++) {
      normal[j][j] += RIDGE * normal[j][j] + 1e-6;
    }
    RealMatrix slopes =
        new LUDecomposition(MatrixUtils.createRealMatrix(normal))
            .getSolver()
            .solve(MatrixUtils.createRealMatrix(cross));
    double[] atMean = slopes.preMultiply(meanX);
    List<List<Double>> fits = new ArrayList<>();
    for (int k = 0; k < meanY.length; k++) {
      DoubleStream constant = DoubleStream.of(meanY[k] - atMean[k]);
      fits.add(DoubleStream.concat(constant, Arrays.stream(slopes.getColumn(k))).boxed().toList());
    }
    return fits;
  }

  private static double[] means(double[][] rows, double[] weights) {
    double total = Arrays.stream(weights).sum();
    double[] means = new double[rows[0].length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < means.length; j++) {
        means[j] += weights[i] / total * rows[i][j];
      }
    }
    return means;
  }
}
