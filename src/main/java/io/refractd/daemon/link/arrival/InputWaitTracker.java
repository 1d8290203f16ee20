package io.refractd.daemon.link.arrival;

import io.refractd.daemon.engine.CorrectionEngine;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Works out the earliest time at which the input that a thread finds can have arrived. Input must
 * have come after the thread last looked, and cannot have come while it slept, as that would have
 * woken it. Only the thread that creates this may use it.
 */
public final class InputWaitTracker implements AutoCloseable {
  /** A reader is woken at least once a tick, so one that waits for two has been held up. */
  public static final long LONGEST_NS = TimeUnit.MILLISECONDS.toNanos(2 * CorrectionEngine.TICK_MS);

  private final @Nullable SleepMeter meter;
  private long lookedNs = System.nanoTime();
  private long emptyNs = lookedNs;
  private long earliestNs = lookedNs;
  private boolean waited;
  private boolean atOtherWork;
  private long otherWorkNs;

  /** Unless it is {@code metered}, any wait up to {@link #LONGEST_NS} is assumed to be sleep. */
  public InputWaitTracker(boolean metered) {
    meter = metered ? new SleepMeter() : null;
  }

  /** A look that began at this time found input, or may have. */
  public void looked(long startNs) {
    earliestNs = Math.max(earliestNs(), lookedNs);
    lookedNs = startNs;
  }

  /** A look that began at this time found none. */
  public void foundNothing(long startNs) {
    waited = false;
    lookedNs = startNs;
    emptyNs = startNs;
    earliestNs = startNs;
  }

  /** Having found nothing, the thread is about to block. */
  public void willWait() {
    waited = true;
    atOtherWork = false;
    if (meter != null) {
      meter.start();
    }
  }

  /** The thread starts on other tasks. If it sleeps in those, input would not wake it. */
  public void turnToOtherWork() {
    if (waited) {
      atOtherWork = true;
      otherWorkNs = System.nanoTime();
    }
  }

  /** Like {@link #earliestNs}, but with no system call, and so up to a whole wait earlier. */
  long roughlyEarliestNs() {
    return earliestNs;
  }

  /** When there was last nothing to read. */
  long emptyNs() {
    return emptyNs;
  }

  /** The earliest arrival of the input just found, unless an earlier turn left it unread. */
  public long earliestNs() {
    if (waited) {
      waited = false;
      long sleptNs = meter == null ? System.nanoTime() - emptyNs : meter.sleptNs();
      if (atOtherWork) {
        sleptNs -= System.nanoTime() - otherWorkNs;
      }
      earliestNs = emptyNs + (sleptNs > LONGEST_NS ? 0 : Math.max(0, sleptNs));
    }
    return earliestNs;
  }

  @Override
  public void close() {
    if (meter != null) {
      meter.close();
    }
  }
}
