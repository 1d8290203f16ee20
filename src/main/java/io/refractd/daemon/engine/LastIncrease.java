package io.refractd.daemon.engine;

import java.util.OptionalLong;

/** When a count last rose, as seen at each tick, so that counting itself needs no clock. */
public final class LastIncrease {
  private volatile OptionalLong atNs = OptionalLong.empty();
  private long seen;

  /** On the monotonic clock. */
  public OptionalLong atNs() {
    return atNs;
  }

  void look(long count, long nowNs) {
    if (count != seen) {
      seen = count;
      atNs = OptionalLong.of(nowNs);
    }
  }
}
