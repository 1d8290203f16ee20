package io.refractd.daemon.engine;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts a sensor's late samples. Any machine makes one late now and then, so only ten in a row, or
 * over 1% of recent samples, count as trouble. Any thread may read it.
 */
public final class LateSampleCounts {
  private static final int RUN = 10;
  private static final double SHARE = 0.01;

  /** Without this minimum, a single late sample of a slow sensor would exceed the share. */
  private static final int LEAST_FOR_A_SHARE = 3;

  /** The share is counted over the present period and the one before it. */
  private static final long PERIOD_NS = TimeUnit.SECONDS.toNanos(30);

  private record Counts(long samples, long late, long atNs) {}

  private final AtomicLong late = new AtomicLong();
  private final AtomicLong runs = new AtomicLong();
  private volatile OptionalLong troubleNs = OptionalLong.empty();
  private long inARow;
  private boolean runGrew;
  private long seenLate;
  private Counts shareStart = new Counts(0, 0, 0);
  private Counts periodStart = shareStart;

  public AtomicLong late() {
    return late;
  }

  /** How many times ten or more in a row have been late. */
  public AtomicLong runs() {
    return runs;
  }

  /** When lateness last counted as trouble, on the monotonic clock. */
  public OptionalLong troubleNs() {
    return troubleNs;
  }

  void count(boolean isLate) {
    inARow = isLate ? inARow + 1 : 0;
    if (isLate) {
      late.setRelease(late.getPlain() + 1);
      runGrew |= inARow >= RUN;
      if (inARow == RUN) {
        runs.incrementAndGet();
      }
    }
  }

  void tick(long samples, long nowNs) {
    long lateNow = late.get();
    long lately = lateNow - shareStart.late();
    boolean share =
        lately >= LEAST_FOR_A_SHARE && lately > SHARE * (samples - shareStart.samples());
    if (runGrew || (share && lateNow != seenLate)) {
      troubleNs = OptionalLong.of(nowNs);
    }
    runGrew = false;
    seenLate = lateNow;
    // The monotonic clock starts anywhere, so the first period's start can seem to be ahead.
    if (Math.abs(nowNs - periodStart.atNs()) >= PERIOD_NS) {
      shareStart = periodStart;
      periodStart = new Counts(samples, lateNow, nowNs);
    }
  }
}
