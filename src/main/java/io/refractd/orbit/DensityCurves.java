package io.refractd.orbit;

import io.refractd.orbit.DensityTable.Level;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealVector;

/** The two ways to draw a curve through a table of densities. */
final class DensityCurves {
  /** The drag integral is split at each bend, which takes time, so only the sharpest are kept. */
  private static final int MOST_BENDS = 16;

  private DensityCurves() {}

  /** Cowley's equations 8 and 9: height as a least-squares parabola in ln ρ. */
  static Density parabola(DensityTable table) {
    double[] logs = logs(table);
    if (DoubleStream.of(logs).distinct().count() < 3) {
      throw new IllegalArgumentException(
          "a parabola needs three different densities; add rows, or interpolate");
    }
    double middle = DoubleStream.of(logs).average().orElseThrow();
    double[][] powers =
        DoubleStream.of(logs)
            .map(log -> log - middle)
            .mapToObj(x -> new double[] {x * x, x, 1})
            .toArray(double[][]::new);
    RealVector fit =
        new QRDecomposition(MatrixUtils.createRealMatrix(powers))
            .getSolver()
            .solve(new ArrayRealVector(heightsKm(table)));
    double a = fit.getEntry(0);
    double b = fit.getEntry(1);
    double c = fit.getEntry(2);
    double vertexKm = c - b * b / (4 * a);
    if (!(b < 0) || (a < 0 && vertexKm < table.highestKm())) {
      throw new IllegalArgumentException(
          "no parabola follows these densities to the top of the table; interpolate instead");
    }
    double floorKm = a > 0 ? vertexKm : Double.NEGATIVE_INFINITY;
    return new Density(
        table,
        heightKm -> {
          double square = b * b + 4 * a * (heightKm - c);
          // This form of the root stays exact for an exponential atmosphere, where a is 0.
          return square < 0 && a < 0
              ? Double.NEGATIVE_INFINITY
              : middle + 2 * (heightKm - c) / (b - Math.sqrt(Math.max(0, square)));
        },
        floorKm);
  }

  /** Straight lines in ln ρ, the first and last of which go on beyond the table. */
  static Density interpolated(DensityTable table) {
    double[] heightsKm = heightsKm(table);
    double[] logs = logs(table);
    double[] slopes = new double[logs.length - 1];
    Arrays.setAll(slopes, i -> (logs[i + 1] - logs[i]) / (heightsKm[i + 1] - heightsKm[i]));
    if (slopes[0] >= 0 || slopes[slopes.length - 1] >= 0) {
      throw new IllegalArgumentException(
          "to be interpolated, density must fall between the two lowest heights, and between the"
              + " two highest");
    }
    double[] bendsKm =
        IntStream.range(1, slopes.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(slopes[i] - slopes[i - 1])))
            .limit(MOST_BENDS)
            .mapToDouble(i -> heightsKm[i])
            .toArray();
    return new Density(
        table,
        heightKm -> {
          int found = Arrays.binarySearch(heightsKm, heightKm);
          int i = Math.max(0, Math.min(slopes.length - 1, found >= 0 ? found : -found - 2));
          return logs[i] + slopes[i] * (heightKm - heightsKm[i]);
        },
        Double.NEGATIVE_INFINITY,
        bendsKm);
  }

  private static double[] heightsKm(DensityTable table) {
    return table.levels().stream().mapToDouble(Level::heightKm).toArray();
  }

  private static double[] logs(DensityTable table) {
    return table.levels().stream().mapToDouble(level -> Math.log(level.kgPerM3())).toArray();
  }
}
