package io.refractd.support.math;

import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * One piece of a smooth function, as six terms in an array, of a variable that runs from 0 to 1.
 */
public final class QuinticPiece {
  public static final int TERMS = 6;

  private static final RealMatrix TO_TERMS =
      MatrixUtils.inverse(
          MatrixUtils.createRealMatrix(
              IntStream.range(0, TERMS)
                  .mapToObj(
                      i ->
                          IntStream.range(0, TERMS)
                              .mapToDouble(p -> Math.pow(node(i), p))
                              .toArray())
                  .toArray(double[][]::new)));

  private QuinticPiece() {}

  /** Chebyshev's extrema, which include both ends, so that pieces join. */
  public static double node(int i) {
    return (1 - Math.cos(Math.PI * i / (TERMS - 1))) / 2;
  }

  /** Writes the terms of the piece that has these values at the nodes. */
  public static void fit(double[] values, double[] terms, int at) {
    System.arraycopy(TO_TERMS.operate(values), 0, terms, at, TERMS);
    terms[at] = values[0];
  }

  public static double value(double[] c, int at, double t) {
    double square = t * t;
    // The last term first, so that one check of the bounds serves for all.
    double high = c[at + 5] * t + c[at + 4];
    return c[at] + c[at + 1] * t + square * (c[at + 2] + c[at + 3] * t + square * high);
  }
}
