package io.refractd.trace;

import io.refractd.air.Profile;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Continues a {@link RayTable} to targets inside the air, from the station out, and to low, level
 * and falling rays. It is within 1 mm and 0.1″ of a traced ray, or else gives no answer.
 *
 * <p>Each piece of elevation is built only when it is wanted, and is given up if memory runs short.
 * A piece depends on nothing but the profile, so neither changes an answer. Threads may share it.
 */
public final class NearTable {
  /** What a look-up found. */
  public enum Found {
    /** The answer has the corrections, for a target inside the air. */
    INSIDE_AIR,
    /** The answer has the corrections, for a target that proved to be beyond the air. */
    BEYOND_AIR,
    /** There is no answer until {@link #build} has been called for this elevation. */
    UNBUILT,
    /** The ray must be traced. */
    NOTHING
  }

  /** Nearer the zenith, the table's rounding could put a true elevation beyond it. */
  private static final double HIGHEST_DEG = 89.9999;

  // Below the ray table, there are eight pieces for each doubling of |elevation| plus this angle.
  private static final double LOW_OFFSET_DEG = 0.0625;
  private static final int LOW_FRACTION_BITS = 49;
  private static final long FIRST_LOW =
      Double.doubleToRawLongBits(LOW_OFFSET_DEG) >> LOW_FRACTION_BITS;

  // Pieces are numbered from the nadir up. These begin at 0° and at the ray table's first.
  private static final int LEVEL = low(HIGHEST_DEG) + 1;
  private static final int HIGH = LEVEL + low(RayTable.LOWEST_DEG);
  static final int PIECES = HIGH + RayTable.PIECES;

  /** A falling piece ends here and not at 0°, where a ray would not fall at all. */
  private static final double LEAST_FALL_DEG = -1e-6;

  /** A piece is built in advance until this many tables in a row have not used it. */
  private static final int FORGOTTEN = 100;

  private final Profile profile;
  private final RayTable far;
  private final AtomicReferenceArray<@Nullable SoftReference<NearPiece>> pieces =
      new AtomicReferenceArray<>(PIECES);

  /** How many tables ago each piece was used. It is only a hint, so threads may race on it. */
  private final int[] idle = new int[PIECES];

  /** Makes a table with no piece built yet. Both must be of the same air. */
  public NearTable(Profile profile, RayTable far) {
    this.profile = profile;
    this.far = far;
    Arrays.fill(idle, FORGOTTEN);
  }

  /** Looks up a measured range and an apparent elevation. This allocates nothing. */
  public Found lookUp(double rangeM, double elevationDeg, RayTable.Answer answer) {
    if (!(Math.abs(elevationDeg) <= HIGHEST_DEG && rangeM > 0)) {
      return Found.NOTHING;
    }
    int index = index(elevationDeg);
    if (idle[index] != 0) {
      idle[index] = 0;
    }
    NearPiece piece = piece(index);
    return piece == null ? Found.UNBUILT : piece.lookUp(rangeM, elevationDeg, answer);
  }

  /** Builds the piece for an elevation at which a look-up found none. */
  public void build(double elevationDeg) {
    buildPiece(index(elevationDeg));
  }

  /**
   * Builds the pieces that an earlier table has used lately, and their neighbours, so that a target
   * which is being tracked finds its own ready.
   *
   * @param pause is run after each piece
   */
  public void buildAsUsed(NearTable earlier, Runnable pause) {
    Arrays.setAll(idle, i -> Math.min(FORGOTTEN, earlier.idle[i] + 1));
    buildWanted(pause);
  }

  /** Builds whichever pieces have been asked for and are missing, and their neighbours. */
  public void buildWanted(Runnable pause) {
    for (int i = 0; i < idle.length; i++) {
      int neighbours = Math.min(idle[Math.max(0, i - 1)], idle[Math.min(idle.length - 1, i + 1)]);
      if (Math.min(idle[i], neighbours) < FORGOTTEN && piece(i) == null) {
        buildPiece(i);
        pause.run();
      }
    }
  }

  private @Nullable NearPiece piece(int index) {
    SoftReference<NearPiece> held = pieces.get(index);
    return held == null ? null : held.get();
  }

  private void buildPiece(int index) {
    double fromDeg = fromDeg(index);
    double widthDeg = (index + 1 == LEVEL ? LEAST_FALL_DEG : fromDeg(index + 1)) - fromDeg;

    FarPiece beyond =
        index >= HIGH
            ? far.traced(index - HIGH)
            : new FarPiece(profile, fromDeg, widthDeg, NearPiece.LOW_CHECKED_AT);
    pieces.set(index, new SoftReference<>(new NearPiece(profile, fromDeg, widthDeg, beyond)));
  }

  private static int index(double elevationDeg) {
    if (elevationDeg >= RayTable.LOWEST_DEG) {
      return HIGH + RayTable.piece(elevationDeg);
    }
    return elevationDeg < 0 ? LEVEL - 1 - low(-elevationDeg) : LEVEL + low(elevationDeg);
  }

  private static int low(double angleDeg) {
    long bits = Double.doubleToRawLongBits(angleDeg + LOW_OFFSET_DEG);
    return (int) ((bits >> LOW_FRACTION_BITS) - FIRST_LOW);
  }

  static double fromDeg(int index) {
    if (index >= HIGH) {
      return RayTable.fromDeg(index - HIGH);
    }
    long bits = (FIRST_LOW + Math.abs(index - LEVEL)) << LOW_FRACTION_BITS;
    return Integer.signum(index - LEVEL) * (Double.longBitsToDouble(bits) - LOW_OFFSET_DEG);
  }
}
