package io.refractd.format.file.ephemeris;

import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.PositionTable;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gathers a file's positions in order of time, and refuses those that cannot be real. */
final class PositionRows {
  private static final int MOST_POSITIONS = 500_000;

  private final TreeMap<Long, EarthFixed> positions = new TreeMap<>();

  /** Returns the position that this one replaces, if any. */
  @Nullable EarthFixed put(long timeNs, EarthFixed position) {
    if (!(position.lengthM() >= 6.35e6 && position.lengthM() < 1e13)) {
      throw new IllegalArgumentException(
          position.lengthM() < 6.35e6
              ? "the position is inside the Earth; is it in metres?"
              : "the position is beyond the planets");
    }
    EarthFixed replaced = positions.put(timeNs, position);
    if (positions.size() > MOST_POSITIONS) {
      throw new IllegalArgumentException("there are over " + MOST_POSITIONS + " positions");
    }
    return replaced;
  }

  boolean isEmpty() {
    return positions.isEmpty();
  }

  long lastNs() {
    return positions.lastKey();
  }

  PositionTable table(PositionTable.Clock clock, PositionTable.Motion motion) {
    return new PositionTable(positions, clock, motion);
  }
}
