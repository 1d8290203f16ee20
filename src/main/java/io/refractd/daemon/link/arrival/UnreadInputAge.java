package io.refractd.daemon.link.arrival;

/** Tracks the earliest time at which a socket's oldest unread byte can have arrived. */
public final class UnreadInputAge {
  private final InputWaitTracker wait;
  private long earliestNs;

  /** Whether an earlier turn of the loop may have left input unread, and when it did. */
  private boolean behind;

  private long behindNs;

  /** A new connection may hold bytes from when it was waiting to be accepted. */
  public UnreadInputAge(InputWaitTracker wait) {
    this.wait = wait;
    earliestNs = wait.earliestNs();
    leftUnread();
  }

  public long earliestNs() {
    return advance(wait.earliestNs());
  }

  /** The same with no system call, and so up to a whole wait earlier. */
  public long roughlyEarliestNs() {
    return advance(wait.roughlyEarliestNs());
  }

  private long advance(long loopsEarliestNs) {
    behind &= wait.emptyNs() - behindNs <= 0;
    if (!behind) {
      earliestNs = Math.max(earliestNs, loopsEarliestNs);
    }
    return earliestNs;
  }

  /** A read that began at this time, or later, took all that there was. */
  public void emptied(long startNs) {
    behind = false;
    earliestNs = Math.max(earliestNs, startNs);
  }

  /** A read may have left some, or the loop has not been watching this socket. */
  public void leftUnread() {
    behind = true;
    behindNs = System.nanoTime();
  }
}
