package io.refractd.client;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/**
 * What the merge has learnt of one sensor's samples of one target: which of their fields tell them
 * apart, and which samples it has had to forget before every side gave them.
 */
final class TrackHistory {
  /** A tag or a count that steps back by more than these has started again. */
  private static final long REWIND_NS = TimeUnit.SECONDS.toNanos(1);

  private static final long REWIND_SAMPLES = 64;

  /** How far two daemons' stamps of one arrival may differ: at first, and once that is the rule. */
  private static final long STAMPS_AT_FIRST_NS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final long STAMPS_LATER_NS = TimeUnit.SECONDS.toNanos(5);
  private static final int MOST_EVIDENCE = 8;

  /** One side's last sample, and the span of those that were forgotten before it gave them. */
  private static final class SideState {
    boolean any;
    long tagNs;
    long count;
    long values;
    boolean behind;
    long firstTagNs;
    long lastTagNs;
    long firstCount;
    long lastCount;
  }

  long key = -1;
  long lastEntry;
  private final SideState[] sides;
  private long rewoundAtEntry;
  private boolean tagsMove;
  private boolean countMoved;
  private boolean valuesMoved;
  private int sinceTagStood;

  /** This rises when copies have the same tag, and falls when each has its daemon's own stamp. */
  private int sharedTags;

  TrackHistory(int sideCount) {
    sides = new SideState[sideCount];
    Arrays.setAll(sides, side -> new SideState());
  }

  void reset(long newKey, long nextEntry) {
    key = newKey;
    rewoundAtEntry = nextEntry;
    tagsMove = false;
    countMoved = true;
    valuesMoved = true;
    sinceTagStood = 2 * sides.length + 1;
    sharedTags = 0;
    for (SideState side : sides) {
      side.any = false;
      side.behind = false;
    }
  }

  /** Compares a sample with the last from the same side. The questions below are then about it. */
  void follow(int side, long tagNs, long count, long values, long nextEntry) {
    SideState last = sides[side];
    if (last.any) {
      tagsMove |= tagNs != last.tagNs;
      sinceTagStood = tagNs == last.tagNs ? 0 : Math.min(sinceTagStood, 2 * sides.length) + 1;
      countMoved = count != last.count;
      valuesMoved = values != last.values;
      if (tagsMove ? tagNs < last.tagNs - REWIND_NS : count < last.count - REWIND_SAMPLES) {
        rewoundAtEntry = nextEntry;
        for (SideState each : sides) {
          each.behind = false;
        }
      }
    }
    last.any = true;
    last.tagNs = tagNs;
    last.count = count;
    last.values = values;
    lastEntry = nextEntry;
  }

  /** Whether neither its tag nor its count tells this sample from the one before. */
  boolean isAnonymous() {
    return !tagsMove && !countMoved;
  }

  /** Whether each sample has a tag of its own. */
  boolean tagsAreUnique(long tagNs) {
    return tagNs != 0 && sinceTagStood > 2 * sides.length;
  }

  /** Whether the tag and the count together can belong to one sample only. */
  boolean keysAreUnique(long tagNs) {
    return tagsAreUnique(tagNs) || (tagsMove && countMoved);
  }

  /** How far the tags of two copies may differ, if each daemon may have stamped its own. */
  long stampToleranceNs() {
    if (sharedTags >= 2 || !(countMoved || valuesMoved)) {
      return 0;
    }
    return sharedTags <= -MOST_EVIDENCE / 2 ? STAMPS_LATER_NS : STAMPS_AT_FIRST_NS;
  }

  void matched(int side, boolean sameTag) {
    sides[side].behind = false;
    int evidence = sharedTags + (sameTag ? 1 : -1);
    sharedTags = Math.max(-MOST_EVIDENCE, Math.min(MOST_EVIDENCE, evidence));
  }

  /** Takes note of a delivered sample that is forgotten before a side has given its copy. */
  void forget(int side, long entry, long tagNs, long count) {
    SideState state = sides[side];
    if (entry >= rewoundAtEntry) {
      state.firstTagNs = state.behind ? Math.min(state.firstTagNs, tagNs) : tagNs;
      state.firstCount = state.behind ? Math.min(state.firstCount, count) : count;
      state.lastTagNs = state.behind ? Math.max(state.lastTagNs, tagNs) : tagNs;
      state.lastCount = state.behind ? Math.max(state.lastCount, count) : count;
      state.behind = true;
    }
  }

  /** Whether a sample lies among those that were forgotten, as a long backlog's do. */
  boolean isForgotten(int side, long tagNs, long count) {
    SideState state = sides[side];
    long slackNs = sharedTags < 0 ? STAMPS_AT_FIRST_NS : 0;
    return state.behind
        && tagNs >= state.firstTagNs - slackNs
        && tagNs <= state.lastTagNs + slackNs
        && (tagsMove || (countMoved && count >= state.firstCount && count <= state.lastCount));
  }
}
