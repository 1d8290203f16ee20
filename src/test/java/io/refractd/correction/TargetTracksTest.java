package io.refractd.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.refractd.sample.Sample;
import io.refractd.testing.Frames;
import java.lang.management.ManagementFactory;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TargetTracksTest {
  private final TargetTracks tracks = new TargetTracks();
  private final Sample sample = new Sample().rangeRateMps(-6000);

  /** Each target climbs at its own rate, and every 50th elevation is wild. */
  private double follow(int target, int step) {
    sample.target(target).timeNs(Frames.TIME_NS + 100_000_000L * step).rangeM(2e6 - 600 * step);
    sample.elevationDeg(step % 50 == 25 ? 60 : 5.1 + 0.001 * target * step);
    tracks.followRate(sample);
    return sample.trackRateDps();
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

  private boolean hasRoom(int sensor, int target, int second) {
    return tracks.followRate(
        sample
            .sensor(sensor)
            .target(target)
            .timeNs(Frames.TIME_NS + 1_000_000_000L * second)
            .rangeM(2e6)
            .elevationDeg(5));
  }

  @Test
  void pastTheLimitOnlyTheNewcomersOfTheCrowdedSensorGoWithout() {
    assertThat(IntStream.range(0, 1024)).allMatch(target -> hasRoom(1, target, 0));
    assertThat(hasRoom(1, 5000, 1)).isFalse();
    assertThat(hasRoom(1, 7, 1)).isTrue();
    assertThat(hasRoom(2, 5000, 1)).isTrue();
    assertThat(hasRoom(1, 5000, 62)).as("once others have been silent for a minute").isTrue();
  }
}
