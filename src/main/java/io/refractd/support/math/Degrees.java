package io.refractd.support.math;

import java.util.stream.IntStream;

/**
 * Trigonometry in degrees for the hot path: several times as quick as the JDK's, good to 1e-11, and
 * the same on every processor. NaN gives NaN.
 */
public final class Degrees {
  private static final int STEPS = 256;
  private static final double[] SINES =
      IntStream.range(0, STEPS).mapToDouble(i -> StrictMath.sin(2 * Math.PI * i / STEPS)).toArray();

  /** Adding this rounds a number, and leaves the whole part in the lowest bits of the sum. */
  private static final double ROUNDER = 0x1.8p52;

  private static final int PIECES = 64;
  private static final double[] ARCTANGENTS =
      QuinticPiece.tabulate(
          t -> 2 * Math.toDegrees(StrictMath.atan(t / PIECES - 1)), 2 * PIECES + 1, i -> i);

  private Degrees() {}

  public static double sin(double deg) {
    return turned(deg, 0);
  }

  public static double cos(double deg) {
    return turned(deg, STEPS / 4);
  }

  /** The angle of a point, from −180 to 180, given also its distance from the origin. */
  public static double atan2(double y, double x, double distance) {
    // This is the tangent of half the angle.
    double tangent = y / (distance + x);
    if (!(x > 0 && Math.abs(tangent) < 1)) {
      return Math.toDegrees(Math.atan2(y, x));
    }
    double pieces = (tangent + 1) * PIECES;
    int piece = (int) pieces;
    return QuinticPiece.value(ARCTANGENTS, piece * QuinticPiece.TERMS, pieces - piece);
  }

  /** The sine of an angle plus some steps, by a short series from the nearest step. */
  private static double turned(double deg, int moreSteps) {
    double steps = deg * (STEPS / 360.0);
    double rounded = steps + ROUNDER;
    int step = (int) Double.doubleToRawLongBits(rounded) + moreSteps;
    double rest = (steps - (rounded - ROUNDER)) * (2 * Math.PI / STEPS);
    double square = rest * rest;
    return SINES[step & (STEPS - 1)] * (1 - square * (0.5 - square * (1.0 / 24)))
        + SINES[(step + STEPS / 4) & (STEPS - 1)] * rest * (1 - square * (1.0 / 6));
  }
}
