package io.refractd.daemon.monitor;

import java.util.concurrent.TimeUnit;

/** The time of a diagnosis on the monotonic clock, from which every age in it is counted. */
record Moment(long ns) {
  /** What happened within this long is recent. A sensor that is silent for longer is idle. */
  private static final long RECENT_NS = TimeUnit.SECONDS.toNanos(10);

  static double seconds(long ageNs) {
    return Math.max(0, Math.round(ageNs / 1e6)) / 1e3;
  }

  boolean isRecent(long thenNs) {
    return ns - thenNs < RECENT_NS;
  }

  double ageS(long thenNs) {
    return seconds(ns - thenNs);
  }

  String since(long thenNs) {
    return StatusReport.spell(ageS(thenNs));
  }
}
