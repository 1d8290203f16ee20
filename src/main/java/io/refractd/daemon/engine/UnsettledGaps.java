package io.refractd.daemon.engine;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Gaps in one sensor's count that a second network may yet fill. What is still missing after the
 * {@link DuplicateFilter}'s window counts as missed. Only the correcting thread uses it.
 */
final class UnsettledGaps {
  private static final int MOST = 256;

  private final AtomicLong missed;
  private final int[] firstCounts = new int[MOST];
  private final int[] lengths = new int[MOST];
  private final int[] unfilled = new int[MOST];
  private final long[] openedNs = new long[MOST];
  private int oldest;
  private int size;

  UnsettledGaps(AtomicLong missed) {
    this.missed = missed;
  }

  void open(long firstCount, int length, long nowNs) {
    if (size == MOST) {
      settleOldest();
    }
    int at = (oldest + size++) % MOST;
    firstCounts[at] = (int) firstCount;
    lengths[at] = length;
    unfilled[at] = length;
    openedNs[at] = nowNs;
  }

  /** Says whether a sample that came out of order belongs in a gap. */
  boolean fill(long count) {
    for (int i = size - 1; i >= 0; i--) {
      int at = (oldest + i) % MOST;
      int place = (int) count - firstCounts[at];
      if (place >= 0 && place < lengths[at] && unfilled[at] > 0) {
        unfilled[at]--;
        return true;
      }
    }
    return false;
  }

  void tick(long nowNs) {
    while (size > 0 && nowNs - openedNs[oldest] > DuplicateFilter.WINDOW_NS) {
      settleOldest();
    }
  }

  private void settleOldest() {
    missed.addAndGet(unfilled[oldest]);
    oldest = (oldest + 1) % MOST;
    size--;
  }
}
