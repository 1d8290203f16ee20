package io.refractd.trace;

import io.refractd.air.Profile;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Continues a {@link RayTable} down to targets inside the air, from 0.5° to 90° and from the
 * station out. It is within 1 mm and 0.1″ of a traced ray, or else gives no answer.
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

  /** A piece is built in advance until this many tables in a row have not used it. */
  private static final int FORGOTTEN = 100;

  private final Profile profile;
  private final RayTable far;
  private final AtomicReferenceArray<@Nullable SoftReference<NearPiece>> pieces =
      new AtomicReferenceArray<>(RayTable.PIECES);

  /** How many tables ago each piece was used. It is only a hint, so threads may race on it. */
  private final int[] idle = new int[RayTable.PIECES];

  /** Makes a table with no piece built yet. Both must be of the same air. */
  public NearTable(Profile profile, RayTable far) {
    this.profile = profile;
    this.far = far;
    Arrays.fill(idle, FORGOTTEN);
  }

  /** Looks up a measured range and an apparent elevation. This allocates nothing. */
  public Found lookUp(double rangeM, double elevationDeg, RayTable.Answer answer) {
    if (!(elevationDeg >= RayTable.LOWEST_DEG && elevationDeg <= HIGHEST_DEG && rangeM > 0)) {
      return Found.NOTHING;
    }
    int index = RayTable.piece(elevationDeg);
    if (idle[index] != 0) {
      idle[index] = 0;
    }
    NearPiece piece = piece(index);
    if (piece == null) {
      return Found.UNBUILT;
    }
    Found found = piece.lookUp(rangeM, RayTable.across(elevationDeg), answer);
    return found != Found.BEYOND_AIR || far.beyondAir(rangeM, elevationDeg, answer)
        ? found
        : Found.NOTHING;
  }

  /** Builds the piece for an elevation at which a look-up found none. */
  public void build(double elevationDeg) {
    buildPiece(RayTable.piece(elevationDeg));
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
    double fromDeg = RayTable.fromDeg(index);
    double widthDeg = RayTable.fromDeg(index + 1) - fromDeg;
    NearPiece piece = new NearPiece(profile, fromDeg, widthDeg);
    pieces.set(index, new SoftReference<>(piece));
  }
}
