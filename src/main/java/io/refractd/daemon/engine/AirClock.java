package io.refractd.daemon.engine;

import io.refractd.atmosphere.Occasion;
import io.refractd.support.clock.Clocks;
import java.util.concurrent.TimeUnit;

/**
 * The time that the air is wanted for. It goes by the weather's own tags, or else by the samples',
 * or else by the time of day. So a recording that is played in gets the air of its own date.
 */
final class AirClock {
  private static final long TAG_LIFE_NS = TimeUnit.MINUTES.toNanos(1);

  private final Clocks clocks;

  // Each is a time less the monotonic clock, or 0 if there is none.
  private long weatherOffsetNs;
  private long sampleOffsetNs;

  private int sensor;
  private long sampledNs;

  AirClock(Clocks clocks) {
    this.clocks = clocks;
  }

  void readingCame(long tagNs, long nowNs) {
    weatherOffsetNs = Occasion.isDated(tagNs) ? tagNs - nowNs : 0;
  }

  /** Of sensors whose clocks differ, it follows the one that is nearest to the time of day. */
  void sampleCame(int from, long tagNs, long nowNs) {
    double wallNs = (double) clocks.wallNs();
    boolean isBest =
        sampleOffsetNs == 0
            || from == sensor
            || nowNs - sampledNs > TAG_LIFE_NS
            || Math.abs(tagNs - wallNs) < Math.abs(nowNs + sampleOffsetNs - wallNs);
    if (isBest && Occasion.isDated(tagNs)) {
      sampleOffsetNs = tagNs - nowNs;
      sensor = from;
      sampledNs = nowNs;
    }
  }

  long timeNs(long nowNs) {
    long offsetNs = weatherOffsetNs != 0 ? weatherOffsetNs : sampleOffsetNs;
    return nowNs + (offsetNs != 0 ? offsetNs : clocks.wallNs() - clocks.monotonicNs());
  }
}
