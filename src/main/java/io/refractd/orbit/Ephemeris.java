package io.refractd.orbit;

import io.refractd.support.unit.Unit;
import java.util.Arrays;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A target's predicted positions, interpolated as the ILRS prescribes: by Lagrange's polynomial
 * through the ten nearest. Times are POSIX ones. Immutable.
 */
public final class Ephemeris {
  private static final int POINTS = 10;

  /** A step this many times longer than most near it is a gap, which is not interpolated. */
  private static final double HOLE_RATIO = 4.5;

  /** This many long steps together are a change of step, and no gap. */
  private static final int LEAST_ALIKE = 3;

  /**
   * A leap second that the positions' times leave out, so that they run on evenly.
   *
   * @param fromNs the POSIX time from which those times are ahead
   * @param byNs a second, or minus one, or 0 if there is no leap
   */
  public record Leap(long fromNs, long byNs) {
    public static final Leap NONE = new Leap(0, 0);

    private long evenNs(long posixNs) {
      return posixNs < fromNs ? posixNs : posixNs + byNs;
    }

    private long posixNs(long evenNs) {
      return evenNs < fromNs ? evenNs : Math.max(fromNs, evenNs - byNs);
    }
  }

  private final Leap leap;
  private final long[] timesNs;
  private final EarthFixed[] positions;

  public Ephemeris(SortedMap<Long, EarthFixed> positionsByTimeNs, Leap leap) {
    this.leap = leap;
    if (positionsByTimeNs.size() < POINTS) {
      throw new IllegalArgumentException(
          "there are %s positions, and interpolation needs %s"
              .formatted(positionsByTimeNs.size(), POINTS));
    }
    timesNs = positionsByTimeNs.keySet().stream().mapToLong(Long::longValue).toArray();
    positions = positionsByTimeNs.values().toArray(EarthFixed[]::new);
  }

  public long startNs() {
    return leap.posixNs(timesNs[0]);
  }

  public long endNs() {
    return leap.posixNs(timesNs[timesNs.length - 1]);
  }

  /** Whether a time has five positions on each side, as full accuracy needs. */
  public boolean isCentred(long posixNs) {
    long timeNs = leap.evenNs(posixNs);
    return timeNs >= timesNs[POINTS / 2 - 1] && timeNs <= timesNs[timesNs.length - POINTS / 2];
  }

  /** The position some time after a POSIX time, or null outside the predictions or in a gap. */
  public @Nullable EarthFixed at(long posixNs, long laterNs) {
    long timeNs = leap.evenNs(posixNs) + laterNs;
    if (timeNs < timesNs[0] || timeNs > timesNs[timesNs.length - 1]) {
      return null;
    }
    int found = Arrays.binarySearch(timesNs, timeNs);
    if (found >= 0) {
      return positions[found];
    }
    int after = -found - 1;
    int first = Math.max(0, Math.min(after - POINTS / 2, timesNs.length - POINTS));
    int alike = 0;
    for (int i = first + 1; i < first + POINTS; i++) {
      alike +=
          timesNs[after] - timesNs[after - 1] > HOLE_RATIO * (timesNs[i] - timesNs[i - 1]) ? 0 : 1;
    }
    if (alike < LEAST_ALIKE) {
      return null;
    }
    EarthFixed sum = new EarthFixed(0, 0, 0);
    for (int i = first; i < first + POINTS; i++) {
      double weight = 1;
      for (int j = first; j < first + POINTS; j++) {
        weight *= j == i ? 1 : (double) (timeNs - timesNs[j]) / (timesNs[i] - timesNs[j]);
      }
      sum = sum.plus(weight, positions[i]);
    }
    return sum;
  }

  /**
   * Where a pulse that leaves a station at a time meets the target, or null if that is not
   * predicted. The Earth's turning lengthens one leg as it shortens the other, so the range is half
   * the whole path.
   */
  public GroundStation.@Nullable Look lookAhead(GroundStation station, long transmitNs) {
    GroundStation.Look look = null;
    for (int round = 0; round < 3; round++) {
      EarthFixed target =
          at(transmitNs, look == null ? 0 : Math.round(look.rangeM() / Unit.LIGHT_MPS * 1e9));
      if (target == null) {
        return null;
      }
      look = station.look(target);
    }
    return look;
  }
}
