package io.refractd.model;

import io.refractd.support.math.QuinticPiece;
import java.util.function.DoubleUnaryOperator;

/** Tabulates a function of elevation from 0° to 90°, for fast look-up to about nine digits. */
final class ElevationTable {
  private static final int PIECES_PER_DEG = 2;

  private static final ElevationTable SINE =
      new ElevationTable(deg -> Math.sin(Math.toRadians(deg)));

  private final double[] terms;

  ElevationTable(DoubleUnaryOperator ofDegrees) {
    terms =
        QuinticPiece.tabulate(ofDegrees, 90 * PIECES_PER_DEG + 1, i -> (double) i / PIECES_PER_DEG);
  }

  static boolean covers(double elevationDeg) {
    return elevationDeg >= 0 && elevationDeg <= 90;
  }

  /** The sine of any angle, from the table where that covers it. */
  static double sin(double deg) {
    return covers(deg) ? SINE.at(deg) : Math.sin(Math.toRadians(deg));
  }

  double at(double elevationDeg) {
    double pieces = elevationDeg * PIECES_PER_DEG;
    int piece = (int) pieces;
    return QuinticPiece.value(terms, piece * QuinticPiece.TERMS, pieces - piece);
  }
}
