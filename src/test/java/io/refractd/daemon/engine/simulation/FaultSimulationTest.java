package io.refractd.daemon.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Flies seeded passes through the engine. {@code -Dseeds=10000} makes it a long run. */
class FaultSimulationTest {
  /**
   * Noise that sets in after a gap, jumps to another target that the noise nearly hides, and faults
   * soon after a weather clock leapt ahead.
   */
  private static final long[] ONCE_FAILED = {
    1817, 2038, 3595, 4074, 4926, 5504, 5622, 6274, 7517, 7708, 1064, 1111, 2204, 4046, 4858, 6709,
    7272
  };

  @Test
  void eachValueIsWithinFiveSigmaOfTheTruthOrFlaggedOrAbsent() {
    long first = Long.getLong("firstSeed", 0);
    long seeds = Long.getLong("seeds", 60);
    Tally tally = new Tally();
    List<String> violations =
        LongStream.concat(LongStream.range(first, first + seeds), LongStream.of(ONCE_FAILED))
            .mapToObj(seed -> new SimulatedPass(seed, tally).fly())
            .flatMap(Optional::stream)
            .toList();
    System.out.println(seeds + " seeds: " + tally);
    assertThat(String.join("\n", violations)).isEmpty();
    // To flag everything, or to give no rates, would also hold the invariant.
    assertThat(tally.unflagged).isGreaterThan(tally.frames * 7 / 10);
    assertThat(tally.rates).isGreaterThan(tally.unflagged / 2);
    if (seeds >= 60) {
      assertThat(tally.faults).containsKeys(Fault.values());
    }
  }
}
