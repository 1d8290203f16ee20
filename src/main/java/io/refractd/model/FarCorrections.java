package io.refractd.model;

import io.refractd.trace.RayTable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RayTable} and its sigmas, recast for the quickest look-up of a target beyond the air.
 * Threads may share it.
 *
 * <p>Each of the table's pieces is cut in eight. Cubics in the elevation itself then follow its
 * quintics to a few micrometres. The sigmas are straight lines there, so one index finds it all.
 */
final class FarCorrections {
  private static final int FRACTION_BITS = 47;
  private static final long FIRST_PIECE = Double.doubleToRawLongBits(0.5) >> FRACTION_BITS;
  private static final int CUTS = 8;
  private static final int PIECES = CUTS * RayTable.PIECES;

  // Each piece holds the shortest range that is beyond the air, three cubics, and three lines.
  private static final int BENDING = 1;
  private static final int OFFSET = BENDING + 4;
  private static final int DELAY = OFFSET + 4;
  private static final int RANGE_SIGMA = DELAY + 4;
  private static final int PARALLAX_SIGMA = RANGE_SIGMA + 2;
  private static final int ELEVATION_SIGMA = PARALLAX_SIGMA + 2;
  private static final int STRIDE = ELEVATION_SIGMA + 2;

  private static final double[] CUBIC_NODES = {0, 0.25, 0.75, 1};
  private static final double[] LINE_NODES = {0, 1};
  private static final double DEG_PER_RAD = 180 / Math.PI;

  private final double[] terms = new double[PIECES * STRIDE];
  private final boolean[] isFilled = new boolean[RayTable.PIECES];
  private final RayTable table;
  private final Sigmas sigmas;
  private final boolean outside;

  /** A look-up in a whole table takes no lock. */
  private final boolean isWhole;

  /**
   * Takes the pause to make after each of the table's pieces, or null to leave each until a look-up
   * wants it.
   */
  FarCorrections(RayTable table, Sigmas sigmas, boolean outside, @Nullable Runnable pause) {
    this.table = table;
    this.sigmas = sigmas;
    this.outside = outside;
    isWhole = pause != null;
    for (int piece = 0; pause != null && piece < PIECES; piece += CUTS) {
      fillAround(piece);
      pause.run();
    }
  }

  /** Fills in the correction, unless the target is in the air, below 0.5° or near a duct. */
  boolean lookUp(double rangeM, double deg, Correction out) {
    int piece = piece(deg);
    if (piece < 0 || piece >= PIECES) {
      return false;
    }
    if (!isWhole) {
      fillAround(piece);
    }
    if (!lookUp(terms, piece * STRIDE, rangeM, deg, out)) {
      return false;
    }
    out.setOutsideModel(outside);
    return true;
  }

  /**
   * The weighted mean of several whole tables. It is for one thread, and keeps the last piece that
   * it mixed.
   */
  static final class Mean {
    private final FarCorrections[] tables;
    private final double[] weights;
    private final double[] mixed = new double[STRIDE];
    private int mixedPiece = -1;

    Mean(FarCorrections[] tables, double[] weights) {
      this.tables = tables;
      this.weights = weights;
    }

    void weightsChanged() {
      mixedPiece = -1;
    }

    boolean lookUp(double rangeM, double deg, Correction out) {
      int piece = piece(deg);
      if (piece < 0 || piece >= PIECES) {
        return false;
      }
      if (piece != mixedPiece) {
        mix(piece);
      }
      out.setOutsideModel(false);
      return FarCorrections.lookUp(mixed, 0, rangeM, deg, out);
    }

    private void mix(int piece) {
      mixedPiece = piece;
      Arrays.fill(mixed, 0);
      for (int i = 0; i < tables.length; i++) {
        double weight = tables[i].outside ? Double.NaN : weights[i];
        double[] own = tables[i].terms;
        for (int term = 0; term < STRIDE; term++) {
          mixed[term] += weight * own[piece * STRIDE + term];
        }
      }
    }
  }

  private static int piece(double deg) {
    return (int) ((Double.doubleToRawLongBits(deg) >> FRACTION_BITS) - FIRST_PIECE);
  }

  private static boolean lookUp(double[] c, int at, double rangeM, double deg, Correction out) {
    // Reading the last term first lets the JIT check the array's bounds only once.
    double angleSigmaDeg = c[at + ELEVATION_SIGMA + 1] * deg + c[at + ELEVATION_SIGMA];
    if (!(rangeM >= c[at])) {
      return false;
    }
    angleSigmaDeg += (c[at + PARALLAX_SIGMA] + c[at + PARALLAX_SIGMA + 1] * deg) / rangeM;
    double square = deg * deg;
    double offsetM = cubic(c, at + OFFSET, deg, square);
    double delayM = cubic(c, at + DELAY, deg, square);
    double ratio = offsetM / (rangeM - delayM);
    double squared = ratio * ratio;
    out.setFromTable(
        delayM - offsetM * ratio * (0.5 - 0.125 * squared),
        cubic(c, at + BENDING, deg, square) - ratio * (DEG_PER_RAD - DEG_PER_RAD / 3 * squared));
    out.setSigmas(c[at + RANGE_SIGMA] + c[at + RANGE_SIGMA + 1] * deg, angleSigmaDeg);
    return true;
  }

  private static double cubic(double[] c, int at, double deg, double square) {
    return c[at] + c[at + 1] * deg + square * (c[at + 2] + c[at + 3] * deg);
  }

  private static double fromDeg(int piece) {
    return Double.longBitsToDouble((FIRST_PIECE + piece) << FRACTION_BITS);
  }

  /** Fills in all that were cut from the same piece of the table. */
  private synchronized void fillAround(int piece) {
    if (isFilled[piece / CUTS]) {
      return;
    }
    isFilled[piece / CUTS] = true;
    int first = piece - piece % CUTS;
    for (int cut = first; cut < first + CUTS; cut++) {
      terms[cut * STRIDE] = table.leastFarRangeM(fromDeg(cut));
      fit(cut, table::bendingDeg, CUBIC_NODES, BENDING);
      fit(cut, table::offsetM, CUBIC_NODES, OFFSET);
      fit(cut, table::delayM, CUBIC_NODES, DELAY);
      fit(cut, sigmas::rangeM, LINE_NODES, RANGE_SIGMA);
      fit(cut, sigmas::parallaxDegM, LINE_NODES, PARALLAX_SIGMA);
      fit(cut, sigmas::elevationDeg, LINE_NODES, ELEVATION_SIGMA);
    }
  }

  /** Puts a polynomial through the nodes of a piece, by Newton's divided differences. */
  private void fit(int piece, DoubleUnaryOperator function, double[] nodes, int column) {
    int last = nodes.length - 1;
    double[] degrees = new double[nodes.length];
    int at = piece * STRIDE + column;
    double widthDeg = Math.nextDown(fromDeg(piece + 1)) - fromDeg(piece);
    for (int i = 0; i <= last; i++) {
      degrees[i] = fromDeg(piece) + widthDeg * nodes[i];
      terms[at + i] = function.applyAsDouble(degrees[i]);
    }
    for (int order = 1; order <= last; order++) {
      for (int i = last; i >= order; i--) {
        terms[at + i] = (terms[at + i] - terms[at + i - 1]) / (degrees[i] - degrees[i - order]);
      }
    }
    // This multiplies out Newton's form, into powers of the elevation.
    for (int node = last - 1; node >= 0; node--) {
      for (int i = node; i < last; i++) {
        terms[at + i] -= degrees[node] * terms[at + i + 1];
      }
    }
  }
}
