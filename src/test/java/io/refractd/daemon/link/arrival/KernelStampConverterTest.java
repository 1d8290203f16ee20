package io.refractd.daemon.link.arrival;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.SimulatedClocks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelStampConverterTest {
  private static final long MS = 1_000_000;

  private long nowNs = -7000 * MS;
  private final SimulatedClocks clocks = new SimulatedClocks(() -> nowNs);
  private final KernelStampConverter clock = new KernelStampConverter(clocks);

  @ParameterizedTest
  @ValueSource(longs = {0, 1, -1, 200, -200, 500, -500, 3_600_000, -3_600_000})
  void aStepOfTheWallClockAmidAStallHidesNoWait(long stepMs) {
    long emptyNs = nowNs;
    long firstNs = nowNs += 50 * MS;
    long firstStampNs = clocks.wallNs();
    clocks.setWallNs(clocks.wallNs() + stepMs * MS);
    long secondNs = nowNs += 250 * MS;
    long secondStampNs = clocks.wallNs();
    nowNs += 250 * MS;
    assertThat(clock.monotonicNs(firstStampNs, emptyNs)).isBetween(emptyNs, firstNs);
    assertThat(clock.monotonicNs(secondStampNs, emptyNs)).isBetween(emptyNs, secondNs);

    emptyNs = nowNs += MS;
    long laterNs = nowNs += 90 * MS;
    long laterStampNs = clocks.wallNs();
    nowNs += MS;
    assertThat(clock.monotonicNs(laterStampNs, emptyNs)).isEqualTo(laterNs);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 1000, -1000, 3_600_000, -3_600_000})
  void aStepWhileTheLinkIsQuietMakesNothingLate(long stepMs) {
    clocks.setWallNs(clocks.wallNs() + stepMs * MS);
    long cameNs = nowNs += 60_000 * MS;
    long stampNs = clocks.wallNs();
    nowNs += 30_000;
    assertThat(clock.monotonicNs(stampNs, cameNs - 200 * MS)).isEqualTo(cameNs);
  }
}
