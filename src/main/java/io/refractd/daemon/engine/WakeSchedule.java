package io.refractd.daemon.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Says when the correcting thread should spin, because a sample is due. Waking a thread takes far
 * longer than a correction, and most sensors keep a steady beat. Each sensor's recent intervals
 * give a window for its next sample. One that is too wide is slept through, and so are all once the
 * budget is spent. Times are on the monotonic clock, and only that thread may use this.
 */
public final class WakeSchedule {
  public static final long NEVER = Long.MAX_VALUE;

  /** Over any time, spinning takes this share of it at most, plus the savings and one window. */
  static final double SHARE = 0.035;

  static final long MOST_SAVED_NS = 5_000_000;
  static final long WIDEST_NS = 3_000_000;

  /** A window opens this much early, for the thread to wake, and closes as much late. */
  private static final long MARGIN_NS = 250_000;

  /** A sample that follows its sensor's last this closely belongs to the same beat. */
  private static final long BURST_NS = 1_000_000;

  private static final int INTERVALS = 16;

  /** So many of the shortest intervals are ignored, and of the longest, as from a lost sample. */
  private static final int OUTLIERS = 2;

  private static final int MOST_DOUBT = 255;

  private static final class Beat {
    final int sensor;
    final long[] intervalsNs = new long[INTERVALS];
    long count;
    long lastSampleNs;
    long lastBeatNs;
    boolean isNew;
    long opensNs;
    long closesNs = Long.MIN_VALUE;

    /** Doubles with each spin in vain, since spinning may be what holds a local sender up. */
    int doubt;

    long restsUntilCount = INTERVALS - OUTLIERS;

    Beat(int sensor, long firstNs) {
      this.sensor = sensor;
      lastSampleNs = firstNs;
      lastBeatNs = firstNs;
    }
  }

  private final Int2ObjectHashMap<Beat> bySensor = new Int2ObjectHashMap<>();
  private final List<Beat> beats = new ArrayList<>();
  private final long[] sortedNs = new long[INTERVALS];
  private final AtomicLong spunNs;
  private @Nullable Beat awaited;
  private long fromNs = NEVER;
  private long untilNs = NEVER;
  private long plannedNs;
  private double savedNs;
  private boolean outdated;

  WakeSchedule(long nowNs, AtomicLong spunNs) {
    plannedNs = nowNs;
    this.spunNs = spunNs;
  }

  /** Notes a sample. The sums wait for {@link #spinFromNs}, when no sample does. */
  void came(int sensor, long arrivedNs) {
    Beat beat = bySensor.get(sensor);
    if (beat == null) {
      beat = new Beat(sensor, arrivedNs);
      bySensor.put(sensor, beat);
      beats.add(beat);
    }
    if (arrivedNs - beat.lastSampleNs > BURST_NS) {
      beat.intervalsNs[(int) (beat.count++ % INTERVALS)] = arrivedNs - beat.lastBeatNs;
      beat.lastBeatNs = arrivedNs;
      beat.isNew = true;
      outdated = true;
    }
    beat.lastSampleNs = arrivedNs;
  }

  /** When to start spinning, or {@link #NEVER}. Ask again each time before sleeping or spinning. */
  public long spinFromNs(long nowNs) {
    if (outdated || nowNs >= untilNs) {
      outdated = false;
      settle(nowNs);
      plan(nowNs);
    }
    return fromNs;
  }

  /** The sensor whose sample is awaited, or −1. */
  int awaitedSensor() {
    return awaited == null ? -1 : awaited.sensor;
  }

  /** Pays for the last plan. It counts from when the thread was to wake, so waking is paid for. */
  private void settle(long nowNs) {
    savedNs = Math.min(MOST_SAVED_NS, savedNs + SHARE * (nowNs - plannedNs));
    plannedNs = nowNs;
    if (awaited != null && nowNs > fromNs) {
      long spentNs = Math.min(nowNs, untilNs) - fromNs;
      savedNs -= spentNs;
      spunNs.setRelease(spunNs.getPlain() + spentNs);
      if (nowNs >= untilNs) {
        awaited.doubt = Math.min(MOST_DOUBT, 2 * awaited.doubt + 1);
        awaited.restsUntilCount = awaited.count + awaited.doubt / 4;
      } else if (awaited.isNew) {
        awaited.doubt /= 2;
      }
    }
  }

  private void plan(long nowNs) {
    Beat first = null;
    for (int i = 0; i < beats.size() && savedNs > 0; i++) {
      Beat beat = beats.get(i);
      if (beat.isNew) {
        predict(beat);
      }
      if (beat.closesNs > nowNs && (first == null || beat.opensNs < first.opensNs)) {
        first = beat;
      }
    }
    awaited = first;
    fromNs = first == null ? NEVER : Math.max(nowNs, first.opensNs);
    untilNs = first == null ? NEVER : first.closesNs;
  }

  private void predict(Beat beat) {
    beat.isNew = false;
    System.arraycopy(beat.intervalsNs, 0, sortedNs, 0, INTERVALS);
    Arrays.sort(sortedNs);
    long soonestNs = sortedNs[OUTLIERS] - MARGIN_NS;
    long latestNs = sortedNs[INTERVALS - 1 - OUTLIERS] + MARGIN_NS;
    boolean worthIt =
        beat.count >= beat.restsUntilCount
            && latestNs - soonestNs <= Math.min(WIDEST_NS, soonestNs / 4);
    beat.opensNs = beat.lastBeatNs + soonestNs;
    beat.closesNs = worthIt ? beat.lastBeatNs + latestNs : Long.MIN_VALUE;
  }
}
