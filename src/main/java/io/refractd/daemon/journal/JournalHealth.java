package io.refractd.daemon.journal;

import java.util.concurrent.atomic.AtomicLong;

/** How the journal is doing. Any thread may read it. */
public final class JournalHealth {
  private final AtomicLong errors = new AtomicLong();
  private final AtomicLong missed = new AtomicLong();
  volatile String trouble = "";
  volatile DiskRoom.Outlook room = new DiskRoom.Outlook(0, Double.POSITIVE_INFINITY, false);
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

  /** How much more of its disk it may take. */
  public long roomBytes() {
    return room.bytes();
  }

  /** How long that will last, at its recent rate. */
  public double roomS() {
    return room.lastsS();
  }

  /** Whether it is time to make more room. */
  public boolean isShortOfRoom() {
    return room.isShort();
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
