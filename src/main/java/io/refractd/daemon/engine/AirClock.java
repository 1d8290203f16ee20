package io.refractd.daemon.engine;

import io.refractd.atmosphere.Occasion;
import io.refractd.support.clock.Clocks;
import java.util.concurrent.TimeUnit;

/**
 * The time that the air is wanted for. It goes by the tags of the weather and the samples, so a
 * recording that is played in gets the air of its own date. Of clocks that differ, it follows the
 * one that is nearest to the time of day, which itself serves if there are no tags.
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
    long wallOffsetNs = clocks.wallNs() - clocks.monotonicNs();
    boolean samplesAreBetter =
        sampleOffsetNs != 0
            && nowNs - sampledNs <= TAG_LIFE_NS
            && Math.abs((double) sampleOffsetNs - wallOffsetNs)
                < Math.abs((double) weatherOffsetNs - wallOffsetNs);
    long offsetNs = weatherOffsetNs == 0 || samplesAreBetter ? sampleOffsetNs : weatherOffsetNs;
    return nowNs + (offsetNs != 0 ? offsetNs : wallOffsetNs);
  }
}
