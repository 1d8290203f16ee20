package io.refractd.daemon.link;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Frames that wait for a line. One thread adds, and one takes; neither waits. The oldest is dropped
 * and counted when it has grown stale, or when its place is needed.
 */
final class FreshFrameQueue {
  static final int SLOTS = 1024;
  static final int SLOT_BYTES = 1400;

  private final byte[] bytes = new byte[SLOTS * SLOT_BYTES];
  private final int[] lengths = new int[SLOTS];
  private final long[] staleAtNs = new long[SLOTS];
  private final boolean[] isFrame = new boolean[SLOTS];

  /** Either thread moves this on, and whichever does so owns the oldest frame. */
  private final AtomicLong oldest = new AtomicLong();

  private final AtomicLong added = new AtomicLong();
  private final long maxAgeNs;
  private final LongSupplier clockNs;
  private final Runnable onDrop;

  FreshFrameQueue(long maxAgeNs, LongSupplier clockNs, Runnable onDrop) {
    this.maxAgeNs = maxAgeNs;
    this.clockNs = clockNs;
    this.onDrop = onDrop;
  }

  /**
   * Adds a frame. Stale ones are dropped here too, so that they are counted while a line is stuck.
   *
   * @param ageNs since its sample reached this machine, or {@link OutputTransport#NO_SAMPLE}
   */
  void add(byte[] frame, int length, long ageNs) {
    long nowNs = clockNs.getAsLong();
    long next = added.getPlain();
    for (long at = oldest.get(); at < next; at = oldest.get()) {
      if ((next - at < SLOTS || length == 0) && nowNs - staleAtNs[slot(at)] <= 0) {
        break;
      }
      drop(at);
    }
    if (length == 0) {
      return; // Most formats have no heartbeat, and an empty entry would look like an empty queue.
    }
    int slot = slot(next);
    System.arraycopy(frame, 0, bytes, slot * SLOT_BYTES, length);
    lengths[slot] = length;
    isFrame[slot] = ageNs != OutputTransport.NO_SAMPLE;
    staleAtNs[slot] = nowNs + maxAgeNs - Math.max(0, ageNs);
    added.set(next + 1);
  }

  /** Copies out the oldest frame that is still fresh, and gives its length; 0 if there is none. */
  int take(byte[] into, int offset) {
    for (long at = oldest.get(); at < added.get(); at = oldest.get()) {
      int slot = slot(at);
      int length = lengths[slot];
      System.arraycopy(bytes, slot * SLOT_BYTES, into, offset, length);
      if (clockNs.getAsLong() - staleAtNs[slot] > 0) {
        drop(at);
      } else if (oldest.compareAndSet(at, at + 1)) {
        return length;
      }
    }
    return 0;
  }

  int size() {
    long from = oldest.get();
    return (int) (added.get() - from);
  }

  private void drop(long at) {
    boolean counts = isFrame[slot(at)];
    if (oldest.compareAndSet(at, at + 1) && counts) {
      onDrop.run();
    }
  }

  private static int slot(long number) {
    return (int) (number % SLOTS);
  }
}
