package io.refractd.daemon.link.arrival;

/** Knows the earliest that the oldest unread byte of one of a loop's sockets can have come. */
public final class UnreadInputAge {
  private final InputWaitTracker wait;
  private long earliestNs;

  /** Whether older input than the loop's latest may be there, and when that was last so. */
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
