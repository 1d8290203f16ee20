package io.refractd.format.file.crd;

import io.refractd.support.text.DayTime;
import io.refractd.support.text.TimeScale;

/**
 * Dates a session's records, which give only their second of the day. The day nearest the session
 * is chosen, and the session grows with its ranges, since the end in H4 may be absent or wrong.
 * Times are TAI, so that a leap second has its own.
 */
final class SessionClock {
  private static final long NEAR_NS = 3600 * DayTime.NS_PER_S;

  private final boolean isOpen;
  private long startNs;
  private long endNs;

  SessionClock(SessionHeader header) {
    startNs = header.startNs();
    endNs = header.endNs();
    isOpen = startNs == endNs;
  }

  /** Takes in the time of a range or a direction. Stations do not track ahead of a session. */
  void cover(long ofDayNs) {
    long timeNs =
        after(Math.max(earliestNs(), isOpen ? startNs - NEAR_NS : Long.MIN_VALUE) + 1, ofDayNs);
    startNs = Math.min(startNs, timeNs);
    endNs = Math.max(endNs, timeNs);
  }

  /** Whether a time is so near the session that no later range can change its day. */
  boolean isSettled(long ofDayNs) {
    return after(startNs - NEAR_NS, ofDayNs) <= endNs + NEAR_NS;
  }

  long taiNs(long ofDayNs) {
    return TimeScale.UTC.toTaiNs(after(earliestNs(), ofDayNs) - ofDayNs) + ofDayNs;
  }

  private long earliestNs() {
    return startNs + (endNs - startNs - DayTime.NS_PER_DAY) / 2;
  }

  private static long after(long earliestNs, long ofDayNs) {
    return earliestNs + Math.floorMod(ofDayNs - earliestNs, DayTime.NS_PER_DAY);
  }
}
