package io.refractd.sample.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.refractd.sample.frame.Measurement;
import io.refractd.testing.Frames;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

class TargetTracksTest {
  private final TargetTracks tracks = new TargetTracks();
  private final Measurement sample = new Measurement().rangeRateMps(-6000);

  /** Each target climbs at its own rate, and every 50th elevation is wild. */
  private double follow(int target, int step) {
    sample.target(target).timeNs(Frames.TIME_NS + 100_000_000L * step).rangeM(2e6 - 600 * step);
    sample.elevationDeg(step % 50 == 25 ? 60 : 5.1 + 0.001 * target * step);
    return tracks.elevationRateDps(sample);
  }

  @Test
  void sixteenTargetsAreKeptApartWithNoAllocation() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] ratesDps = new double[16];
    long fewestBytes = Long.MAX_VALUE;
    // The JVM itself allocates now and then, as it loads a class or compiles a method.
    for (int round = 0; round < 8; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 16 * 50; i++) {
        ratesDps[i % 16] = follow(1 + i % 16, 50 * round + i / 16);
      }
      fewestBytes = Math.min(fewestBytes, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(fewestBytes).isZero();
    for (int i = 0; i < 16; i++) {
      assertThat(ratesDps[i]).isCloseTo(0.01 * (i + 1), within(1e-5));
    }
  }
}
