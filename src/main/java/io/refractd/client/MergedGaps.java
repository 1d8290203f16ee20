package io.refractd.client;

import java.util.ArrayList;
import java.util.List;

/**
 * Decides whether a gap in one side's sequence numbers is a loss. The gap lies between two samples
 * that another side gave too, and each sample between them that only others gave fills one place.
 */
final class MergedGaps {
  /** How long the other sides have to fill a gap. */
  static final long PATIENCE_TICKS = 3000 / Subscriber.TICK_MS;

  private static final int MOST_GAPS = 1024;
  private static final long OPEN = Long.MAX_VALUE;

  /** Two daemons may publish the samples of different inputs in a slightly different order. */
  private static final int REORDERED_SAMPLES = 16;

  /** What fills it lies between the entries {@code after} and {@code before}. */
  private static final class Gap {
    int side;
    long unfilled;
    long after;
    long before = OPEN;
    long nextEntryAtStart;
    int ticks;
  }

  private final RecentSamples recent;
  private final Listener listener;
  private final List<Gap> gaps = new ArrayList<>();
  private final long[] lastShared;

  /** For each side, the ticks for which its samples still count as going on. */
  private final long[] activeTicks;

  /**
   * For each side, the samples since its last that were forgotten, and so can fill its next gap.
   */
  private final long[] forgotten;

  /** For each entry, the sides whose gaps it has already filled. */
  private final byte[] spentOn = new byte[Merge.REMEMBERED_SAMPLES];

  MergedGaps(RecentSamples recent, int sides, Listener listener) {
    this.recent = recent;
    this.listener = listener;
    lastShared = new long[sides];
    activeTicks = new long[sides];
    forgotten = new long[sides];
  }

  void open(int side, long count) {
    if (gaps.size() == MOST_GAPS) {
      settleOldest();
    }
    Gap gap = new Gap();
    gap.side = side;
    gap.unfilled = Math.max(0, count - forgotten[side]);
    forgotten[side] = Math.max(0, forgotten[side] - count);
    gap.after = lastShared[side];
    gap.nextEntryAtStart = recent.next();
    gaps.add(gap);
  }

  /** A side has given the first copy of the newest entry. */
  void added(int side) {
    spentOn[recent.slot(recent.next() - 1)] = 0;
    forgotten[side] = 0;
    activeTicks[side] = PATIENCE_TICKS;
    boolean alone = true;
    for (int other = 0; other < activeTicks.length; other++) {
      alone &= other == side || activeTicks[other] == 0;
    }
    if (alone) {
      // What a side gave before it fell silent cannot fill this side's later gaps.
      lastShared[side] = recent.next() - 1;
    }
  }

  /** A side has given a later copy, which ends the gaps that either side had before that sample. */
  void matched(int side, long entry) {
    int first = recent.firstSide(entry);
    activeTicks[side] = PATIENCE_TICKS;
    lastShared[side] = entry;
    lastShared[first] = Math.max(lastShared[first], entry);
    forgotten[side] = 0;
    for (int i = 0; i < gaps.size(); i++) {
      Gap gap = gaps.get(i);
      if (gap.before == OPEN && gap.side == side) {
        gap.before = entry;
      } else if (gap.before == OPEN && gap.side == first && entry >= gap.nextEntryAtStart) {
        gap.before = recent.next();
      }
    }
  }

  /** An entry that a side never gave is about to be overwritten. */
  void forget(int side, long entry) {
    if (entry <= lastShared[side] && gaps.isEmpty()) {
      return;
    }
    for (int i = 0; i < gaps.size(); i++) {
      Gap gap = gaps.get(i);
      if (gap.side == side && entry > gap.after && entry < gap.before && spend(entry, gap)) {
        return;
      }
    }
    forgotten[side] += entry > lastShared[side] ? 1 : 0;
  }

  void tick() {
    for (int side = 0; side < activeTicks.length; side++) {
      activeTicks[side] = Math.max(0, activeTicks[side] - 1);
    }
    for (int i = 0; i < gaps.size(); i++) {
      Gap gap = gaps.get(i);
      gap.ticks++;
      if (gap.before != OPEN) {
        fill(gap, 0);
      }
      // Not removeIf: linking its lambda would allocate, and hold up frames, in the first tick.
      if (gap.unfilled == 0) {
        gaps.remove(i--);
      }
    }
    while (!gaps.isEmpty() && gaps.get(0).ticks >= PATIENCE_TICKS) {
      settleOldest();
    }
  }

  void finish() {
    tick();
    while (!gaps.isEmpty()) {
      settleOldest();
    }
  }

  private void settleOldest() {
    Gap gap = gaps.remove(0);
    fill(gap, REORDERED_SAMPLES);
    // What every side lost is in a gap of each, and must be counted once.
    for (int side = 0; side < lastShared.length; side++) {
      long left = side == gap.side ? 0 : gap.unfilled;
      for (Gap other : gaps) {
        if (other.side == side && other.after < gap.before && gap.after < other.before) {
          long shared = Math.min(left, other.unfilled);
          other.unfilled -= shared;
          left -= shared;
        }
      }
    }
    if (gap.unfilled > 0) {
      listener.missed(gap.unfilled);
    }
  }

  private void fill(Gap gap, int slack) {
    long end = Math.min(recent.next() - slack, gap.before) + slack;
    // Samples from before a side joined the stream are in none of its gaps.
    long start = gap.after + 1;
    while (start > gap.after + 1 - slack && start > recent.oldest() && isInStream(start, gap)) {
      start--;
    }
    for (long entry = Math.max(recent.oldest(), start); entry < end && gap.unfilled > 0; entry++) {
      // Beyond the gap's end, a sample may merely be still on its way from this side.
      if (entry < gap.before || entry < lastShared[gap.side]) {
        spend(entry, gap);
      }
    }
  }

  /** Whether the side gave one of the two entries before this one. */
  private boolean isInStream(long entry, Gap gap) {
    return recent.isGivenBy(entry - 1, gap.side) || recent.isGivenBy(entry - 2, gap.side);
  }

  private boolean spend(long entry, Gap gap) {
    int slot = recent.slot(entry);
    if (gap.unfilled == 0
        || recent.isGivenBy(entry, gap.side)
        || (spentOn[slot] & 1 << gap.side) != 0) {
      return false;
    }
    spentOn[slot] |= (byte) (1 << gap.side);
    gap.unfilled--;
    return true;
  }
}
