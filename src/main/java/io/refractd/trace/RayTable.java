package io.refractd.trace;

import io.refractd.air.Profile;
import org.jspecify.annotations.Nullable;

/**
 * A table of the rays through one {@link Profile} from 0.5° up, for targets beyond the air. It has
 * four {@link FarPiece}s for each doubling of the elevation, so the top bits of the elevation
 * select one. Each is traced when it is first wanted. Threads may share it, since a piece is
 * immutable and always comes out the same.
 */
public final class RayTable {
  static final double LOWEST_DEG = 0.5;
  public static final int PIECES = 30;
  private static final int FRACTION_BITS = 50;
  private static final long FIRST_PIECE = Double.doubleToRawLongBits(LOWEST_DEG) >> FRACTION_BITS;

  /** Receives the result of a look-up, so that the look-up allocates nothing. */
  public interface Answer {
    /** Takes the corrections, each measured minus true, in metres and degrees. */
    void corrections(double rangeM, double elevationDeg);
  }

  private final Profile profile;
  private final @Nullable FarPiece[] pieces = new FarPiece[PIECES];

  public RayTable(Profile profile) {
    this.profile = profile;
  }

  /**
   * The least measured range that is beyond the air, or NaN if the ray is too near a duct. This and
   * the three functions take an apparent elevation from 0.5° to 90°, or a little more.
   */
  public double leastFarRangeM(double elevationDeg) {
    return traced(piece(elevationDeg)).leastRangeM;
  }

  /** How far the ray has turned when it leaves the air. */
  public double bendingDeg(double elevationDeg) {
    return traced(piece(elevationDeg)).bendingDeg(across(elevationDeg));
  }

  /** How far above the station the ray's line passes. */
  public double offsetM(double elevationDeg) {
    return traced(piece(elevationDeg)).offsetM(across(elevationDeg));
  }

  /** The measured range minus the distance along that line. */
  public double delayM(double elevationDeg) {
    return traced(piece(elevationDeg)).delayM(across(elevationDeg));
  }

  FarPiece traced(int index) {
    FarPiece piece = pieces[index];
    if (piece == null) {
      // The check is midway between two nodes, where the error of interpolation peaks.
      piece = new FarPiece(profile, fromDeg(index), fromDeg(index + 1) - fromDeg(index), 0.5);
      pieces[index] = piece;
    }
    return piece;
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
}
