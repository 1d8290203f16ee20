package io.refractd.support.math;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** A polynomial of degree five on the interval from 0 to 1, stored as six terms in an array. */
public final class QuinticPiece {
  public static final int TERMS = 6;

  private static final double[][] TO_TERMS = MatrixUtils.inverse(powersOfNodes()).getData();

  private QuinticPiece() {}

  /** The nodes are Chebyshev's extrema. They include both ends, so neighbouring pieces join. */
  public static double node(int i) {
    return (1 - Math.cos(Math.PI * i / (TERMS - 1))) / 2;
  }

  /** Writes the terms of the piece that has these values at the nodes. */
  public static void fit(double[] values, double[] terms, int at) {
    terms[at] = values[0];
    for (int power = 1; power < TERMS; power++) {
      double sum = 0;
      for (int i = 0; i < TERMS; i++) {
        sum += TO_TERMS[power][i] * values[i];
      }
      terms[at + power] = sum;
    }
  }

  /** The terms of pieces that follow a function, each from its own start to the next one's. */
  public static double[] tabulate(
      DoubleUnaryOperator function, int pieces, IntToDoubleFunction start) {
    double[] terms = new double[pieces * TERMS];
    double[] values = new double[TERMS];
    for (int piece = 0; piece < pieces; piece++) {
      double from = start.applyAsDouble(piece);
      double to = start.applyAsDouble(piece + 1);
      Arrays.setAll(values, i -> function.applyAsDouble(from + (to - from) * node(i)));
      fit(values, terms, piece * TERMS);
    }
    return terms;
  }

  public static double value(double[] c, int at, double t) {
    double square = t * t;
    // Reading the last term first lets the JIT check the array's bounds only once.
    double high = c[at + 5] * t + c[at + 4];
    return c[at] + c[at + 1] * t + square * (c[at + 2] + c[at + 3] * t + square * high);
  }

  private static RealMatrix powersOfNodes() {
    RealMatrix powers = MatrixUtils.createRealMatrix(TERMS, TERMS);
    for (int i = 0; i < TERMS; i++) {
      for (int power = 0; power < TERMS; power++) {
        powers.setEntry(i, power, Math.pow(node(i), power));
      }
    }
    return powers;
  }
}
