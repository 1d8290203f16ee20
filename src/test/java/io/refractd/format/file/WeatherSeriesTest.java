package io.refractd.format.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.unit.Quantity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeatherSeriesTest {
  private static final long SECOND_NS = 1_000_000_000;
  private static final int DAY_S = 86_400;

  private final WeatherSeries log = new WeatherSeries(WeatherPolicy.DEFAULT);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLongLogKeepsEachReadingButItsSpikesInEitherOrder(boolean newestFirst) {
    int seconds = 3 * DAY_S;
    for (int i = 0; i < seconds; i++) {
      int second = newestFirst ? seconds - 1 - i : i;
      add(second, second == 1001 ? 900 : gustyHpa(second));
    }
    log.screen(FileRemarks.IGNORED);

    for (int second = 0; second < seconds; second += 997) {
      assertThat(hpaAt(second)).isEqualTo(gustyHpa(second));
    }
    assertThat(hpaAt(1001)).isBetween(gustyHpa(1000), gustyHpa(1002));
  }

  @Test
  void filesInAnyOrderAreOneSensorUnlessTheyOverlap() {
    for (int hour : new int[] {2, 1, 0}) {
      add(3600 * hour, 1000 + hour);
      add(3600 * hour + 1800, 1000.5 + hour);
      log.screen(FileRemarks.IGNORED);
    }
    add(0, 1000.2);
    add(1800, 1000.7);
    log.screen(FileRemarks.IGNORED);

    assertThat(hpaAt(900)).as("the first sensor's").isEqualTo(1000.25);
    assertThat(hpaAt(6300)).as("between two files").isEqualTo(1001.75);
  }

  private void add(int second, double hpa) {
    log.add(second * SECOND_NS, Quantity.PRESSURE, hpa, 0, FileRemarks.IGNORED);
  }

  private double hpaAt(int second) {
    QuantityValues row = new QuantityValues();
    log.fill(row, second * SECOND_NS);
    return row.get(Quantity.PRESSURE);
  }

  private static double gustyHpa(int second) {
    return 1000 + 0.01 * (second % 10);
  }
}
