package io.refractd.format.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeSeriesTest {
  private static final long SECOND_NS = 1_000_000_000;
  private static final int MONTH_S = 30 * 86_400;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMonthOfWeatherAtOneHertzIsThinnedEvenlyInEitherOrder(boolean newestFirst) {
    TimeSeries series = new TimeSeries();
    for (int i = 0; i < MONTH_S; i++) {
      int second = newestFirst ? MONTH_S - i : i;
      series.addOrThin(second * SECOND_NS, tideHpa(second));
    }

    assertThat(series.size()).isLessThanOrEqualTo(2 * 1024 * 1024 / 16);
    for (int second = 100; second < MONTH_S; second += 9973) {
      TimeSeries.Span span = series.around(second * SECOND_NS);
      assertThat(span.distanceS()).isLessThan(30);
      assertThat(span.value()).isCloseTo(tideHpa(second), within(1e-4));
    }
  }

  private static double tideHpa(int second) {
    return 1000 + Math.sin(2 * Math.PI * second / 43_200);
  }
}
