package io.refractd.format.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeSeriesTest {
  /** Three pages fit in the heap, so the two series keep pushing each other out to the file. */
  @ParameterizedTest
  @ValueSource(strings = {"rising", "falling", "shuffled"})
  void seriesLargerThanTheHeapAgreeWithAMapInAnyOrder(String order) throws IOException {
    Random random = new Random(1);
    NavigableMap<Long, Double> expected = new TreeMap<>();
    try (ScratchFile scratch = new ScratchFile(3 * ScratchFile.PAGE_LONGS * Long.BYTES)) {
      TimeSeries series = new TimeSeries(scratch);
      TimeSeries negated = new TimeSeries(scratch);
      for (int i = 0; i < 9000; i++) {
        long timeNs =
            10L
                * (order.equals("rising")
                    ? i
                    : order.equals("falling") ? -i : random.nextInt(9000));
        expected.put(timeNs, (double) i);
        series.add(timeNs, i);
        negated.add(timeNs, -i - 1);
      }
      assertThat(series.size()).isEqualTo(expected.size());
      for (int i = 0; i < 500; i++) {
        long timeNs = 10 * (random.nextLong(expected.firstKey(), expected.lastKey()) / 10) - 3;
        long nextNs = expected.ceilingKey(timeNs);
        assertThat(series.at(timeNs)).isNaN();
        assertThat(series.at(nextNs)).isEqualTo(expected.get(nextNs));
        assertThat(negated.value(negated.nearest(nextNs - 3))).isEqualTo(-expected.get(nextNs) - 1);
      }
    }
  }
}
