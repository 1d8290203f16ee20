package io.refractd.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  private final Random random = new Random(3);

  @Test
  void numbersAreReadAsTheJdkReadsThem() {
    for (int i = 0; i < 20_000; i++) {
      String text =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(18))
              .toString();
      assertThat(Decimals.parse(text)).as(text).isEqualTo(Double.parseDouble(text));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "-", ".", "1d", "0x10", "Infinity", "1.2.3", "-1.-3", "1,5", "1 2", "1e"})
  void otherTextIsNoNumber(String text) {
    assertThat(Decimals.parse(text)).isNaN();
  }

  @Test
  void numbersAreWrittenAsBigDecimalRoundsThem() {
    for (int i = 0; i < 20_000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(18) - 8);
      assertThat(Decimals.fixed(value, 6))
          .isEqualTo(new BigDecimal(value).setScale(6, RoundingMode.HALF_UP).toPlainString());
    }
    assertThat(Decimals.fixed(0.9999999996, 9)).isEqualTo("1.000000000");
    assertThat(new TextBuffer(0).addInteger(Long.MIN_VALUE)).hasToString("" + Long.MIN_VALUE);
  }

  @Test
  void timesAreWrittenAsTheJdkReadsThem() {
    for (int i = 0; i < 50_000; i++) {
      long timeNs = random.nextLong();
      assertThat(Instant.parse(new TextBuffer(0).addTime(timeNs).toString()))
          .isEqualTo(Instant.EPOCH.plusNanos(timeNs));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2023-11-14T22:13:20.5Z",
        "2023-11-14 22:13:20.500",
        "2023-11-14T23:13:20.5+01:00"
      })
  void timesAreUtcUnlessTheySayOtherwise(String text) {
    assertThat(Timestamps.parseNs(text)).isEqualTo(1_700_000_000_500_000_000L);
  }

  @Test
  void linesEndInAnyWayAndAnOverlongOneIsCut() throws IOException {
    Lines lines = new Lines(new StringReader("a\r\n\r\nb\rc\n" + "x".repeat(1_000_000) + "\nlast"));
    for (String expected :
        List.of("a", "", "b", "c", "x".repeat(Lines.LONGEST_LINE_CHARS + 1), "last")) {
      assertThat(lines.next()).isEqualTo(expected);
    }
    assertThat(lines.next()).isNull();
    assertThat(lines.number()).isEqualTo(6);
  }
}
