package io.refractd.air;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.hipparchus.linear.DiagonalMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/** Weighted least squares for many responses at once. */
final class Regression {
  /** A small ridge term keeps the fit stable when predictors are correlated or constant. */
  private static final double RIDGE = 1e-3;

  private Regression() {}

  /** For each column of {@code y}: a constant, then a slope for each column of {@code x}. */
  static List<List<Double>> fit(double[][] x, double[][] y, double[] weights) {
    double[] shares = MathArrays.normalizeArray(weights, 1);
    double[] meanX = MatrixUtils.createRealMatrix(x).preMultiply(shares);
    double[] meanY = MatrixUtils.createRealMatrix(y).preMultiply(shares);
    RealMatrix weighted = new DiagonalMatrix(shares).multiply(centred(x, meanX)).transpose();
    RealMatrix normal = weighted.multiply(centred(x, meanX));
    for (int j = 0; j < meanX.length; j++) {
      normal.addToEntry(j, j, RIDGE * normal.getEntry(j, j) + 1e-6);
    }
    RealMatrix slopes =
        new LUDecomposition(normal).getSolver().solve(weighted.multiply(centred(y, meanY)));
    double[] atMean = slopes.preMultiply(meanX);
    List<List<Double>> fits = new ArrayList<>();
    for (int k = 0; k < meanY.length; k++) {
      DoubleStream constant = DoubleStream.of(meanY[k] - atMean[k]);
      fits.add(DoubleStream.concat(constant, Arrays.stream(slopes.getColumn(k))).boxed().toList());
    }
    return fits;
  }

  private static RealMatrix centred(double[][] rows, double[] means) {
    return MatrixUtils.createRealMatrix(
        Arrays.stream(rows)
            .map(row -> MathArrays.ebeSubtract(row, means))
            .toArray(double[][]::new));
  }
}
