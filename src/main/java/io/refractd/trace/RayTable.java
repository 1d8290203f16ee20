package io.refractd.trace;

import static java.lang.Double.NaN;

import io.refractd.air.Profile;
import io.refractd.support.math.QuinticPiece;

/**
 * A table of every rising ray through one {@link Profile}, for targets beyond the air. Immutable.
 *
 * <p>Beyond the air a ray is a straight line, which three functions of the apparent elevation
 * describe exactly: the bending, the line's offset from the station, and the measured range minus
 * the distance along the line. Each is stored as quintic polynomials, four for each doubling of the
 * elevation, so the top bits of the elevation select one. Each is checked against a traced ray.
 */
public final class RayTable {
  static final double LOWEST_DEG = 0.5;
  static final int PIECES = 30;
  private static final int FRACTION_BITS = 50;
  private static final long FIRST_PIECE = Double.doubleToRawLongBits(LOWEST_DEG) >> FRACTION_BITS;
  private static final int TERMS = QuinticPiece.TERMS;

  // Each piece holds the shortest range that is beyond the air, then the three quintics.
  private static final int BENDING = 1;
  private static final int OFFSET = BENDING + TERMS;
  private static final int DELAY = OFFSET + TERMS;
  private static final int STRIDE = DELAY + TERMS;

  private static final double FAR_M = 1e12;
  private static final double DEG_PER_RAD = 180 / Math.PI;

  /** Receives the result of a look-up, so that the look-up allocates nothing. */
  public interface Answer {
    /** Takes the corrections, each measured minus true, in metres and degrees. */
    void corrections(double rangeM, double elevationDeg);
  }

  private final double[] pieces = new double[PIECES * STRIDE];

  /** Traces about two hundred rays, and pauses after each thirtieth to let other threads run. */
  public RayTable(Profile profile, Runnable pause) {
    Ray ray = new Ray();
    for (int piece = 0; piece < PIECES; piece++) {
      if (!build(piece, profile, ray)) {
        pieces[piece * STRIDE] = NaN;
      }
      pause.run();
    }
  }

  /**
   * The least measured range that is beyond the air, or NaN if the ray is too near a duct. This and
   * the three functions take an apparent elevation from 0.5° to 90°, or a little more.
   */
  public double leastFarRangeM(double elevationDeg) {
    return pieces[piece(elevationDeg) * STRIDE];
  }

  /** How far the ray has turned when it leaves the air. */
  public double bendingDeg(double elevationDeg) {
    return function(BENDING, elevationDeg);
  }

  /** How far above the station the ray's line passes. */
  public double offsetM(double elevationDeg) {
    return function(OFFSET, elevationDeg);
  }

  /** The measured range minus the distance along that line. */
  public double delayM(double elevationDeg) {
    return function(DELAY, elevationDeg);
  }

  private double function(int which, double elevationDeg) {
    return quintic(piece(elevationDeg) * STRIDE + which, across(elevationDeg));
  }

  /** Gives the answer the corrections for a target beyond the air; false if too near a duct. */
  boolean beyondAir(double rangeM, double elevationDeg, Answer answer) {
    int at = piece(elevationDeg) * STRIDE;
    if (Double.isNaN(pieces[at])) {
      return false;
    }
    double t = across(elevationDeg);
    double offsetM = quintic(at + OFFSET, t);
    double delayM = quintic(at + DELAY, t);
    // The offset is a few hundredths of the distance at most, so two terms of a series suffice.
    double ratio = offsetM / (rangeM - delayM);
    double squared = ratio * ratio;
    answer.corrections(
        delayM - offsetM * ratio * (0.5 - 0.125 * squared),
        quintic(at + BENDING, t) - DEG_PER_RAD * ratio * (1 - squared * (1.0 / 3)));
    return true;
  }

  static int piece(double elevationDeg) {
    return (int) ((Double.doubleToRawLongBits(elevationDeg) >> FRACTION_BITS) - FIRST_PIECE);
  }

  /** How far an elevation is across its piece, from 0 to 1. */
  static double across(double elevationDeg) {
    return (Double.doubleToRawLongBits(elevationDeg) & ((1L << FRACTION_BITS) - 1)) * 0x1p-50;
  }

  static double fromDeg(int piece) {
    return Double.longBitsToDouble((FIRST_PIECE + piece) << FRACTION_BITS);
  }

  private double quintic(int at, double t) {
    return QuinticPiece.value(pieces, at, t);
  }

  private boolean build(int piece, Profile profile, Ray ray) {
    double fromDeg = fromDeg(piece);
    double widthDeg = fromDeg(piece + 1) - fromDeg;
    int at = piece * STRIDE;
    double[][] values = new double[3][TERMS];
    for (int i = 0; i < TERMS; i++) {
      if (!ray.launch(profile, 0, fromDeg + widthDeg * QuinticPiece.node(i)).toRange(FAR_M)) {
        return false;
      }
      pieces[at] = Math.max(pieces[at], ray.airRangeM());
      values[0][i] = ray.bendingDeg();
      values[1][i] = ray.offsetM();
      values[2][i] = ray.delayM();
    }
    for (int function = 0; function < values.length; function++) {
      QuinticPiece.fit(values[function], pieces, at + BENDING + TERMS * function);
    }
    // The check is midway between two nodes, where the error of interpolation peaks.
    return ray.launch(profile, 0, fromDeg + widthDeg / 2).toRange(FAR_M)
        && Math.abs(quintic(at + DELAY, 0.5) - ray.delayM()) < 3e-5
        && Math.abs(quintic(at + BENDING, 0.5) - ray.bendingDeg()) < 0.003 / 3600;
  }
}
