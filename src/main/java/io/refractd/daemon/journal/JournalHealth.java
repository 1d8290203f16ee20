package io.refractd.daemon.journal;

import java.util.concurrent.atomic.AtomicLong;

/** How the journal is doing. Any thread may read it. */
public final class JournalHealth {
  private final AtomicLong errors = new AtomicLong();
  private final AtomicLong missed = new AtomicLong();
  volatile String trouble = "";
  volatile boolean writing;
  volatile boolean deleted;
  volatile long syncedNs = System.nanoTime();

  /** Whether frames are going into it. */
  public boolean isWriting() {
    return writing;
  }

  /** What the disk last refused, or empty. A full disk shows here before the journal stops. */
  public String trouble() {
    return trouble;
  }

  /** Whether its files have been deleted from under it, since the start. */
  public boolean wasDeleted() {
    return deleted;
  }

  public AtomicLong errors() {
    return errors;
  }

  /** Frames that were published while it was stopped. */
  public AtomicLong missed() {
    return missed;
  }

  /** All that was written before this, on the monotonic clock, is on the disk. */
  public long syncedNs() {
    return syncedNs;
  }
}
