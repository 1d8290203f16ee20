package io.refractd.support.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.orekit.time.AbsoluteDate;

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
      int decimals = 1 + i % 10;
      assertThat(Decimals.fixed(value, decimals))
          .isEqualTo(
              new BigDecimal(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString());
    }
    assertThat(Decimals.fixed(0.9999999996, 9)).isEqualTo("1.000000000");
    assertThat(Decimals.fixed(-99_999_999.9996, 3)).isEqualTo("-100000000.000");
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
    LineReader lines =
        new LineReader(new StringReader("a\r\n\r\nb\rc\n" + "x".repeat(1_000_000) + "\nlast"));
    for (String expected :
        List.of("a", "", "b", "c", "x".repeat(LineReader.LONGEST_LINE_CHARS + 1), "last")) {
      assertThat(lines.next()).isEqualTo(expected);
    }
    assertThat(lines.next()).isNull();
    assertThat(lines.number()).isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2023-11-14t22:13:20z",
        "2023/11/14 22:13:20 UTC",
        "20231114T221320Z",
        "2023-318T22:13:20",
        "14.11.2023 22:13:20,000",
        "11/14/2023 10:13:20 PM",
        "14/11/2023 22:13:20",
        "14-Nov-2023 22:13:20",
        "Nov 14, 2023, 10:13:20 pm",
        "Tue, 14 Nov 2023 17:13:20 -0500",
        "1700000000",
        "1700000000000.0"
      })
  void theUsualSpellingsOfATimeAgree(String text) {
    assertThat(Timestamps.parseNs(text)).isEqualTo(1_700_000_000_000_000_000L);
  }

  @ParameterizedTest
  @CsvSource({
    "03/02/2024 12:00, day or the month",
    "2023-02-29T12:00, not a time",
    "30 Feb 2024 12:00, not a time",
    "2024-02-29, not a time",
    "14/11/23 22:13, not a time",
    "2023-11-14 22:13 CET, not a time",
    "45244.9, not a time",
    "2023-11-14T22:13:20+25:00, not a time"
  })
  void aTimeIsNeverGuessed(String text, String cause) {
    assertThatThrownBy(() -> Timestamps.parseNs(text)).hasMessageContaining(cause);
  }

  @Test
  void aFileHasOneOrderOfDayAndMonth() {
    TimeSpelling file = new TimeSpelling();
    assertThat(file.readNs("13/02/2026 00:00", false)).isEqualTo(TimeSpelling.UNDECIDED);
    assertThatThrownBy(() -> file.parseNs("01/03/2026 00:00")).hasMessageContaining("could have");
    assertThat(file.parseNs("13/02/2026 00:00")).isEqualTo(Timestamps.parseNs("2026-02-13T00:00"));
    assertThat(file.parseNs("01/03/2026 00:00")).isEqualTo(Timestamps.parseNs("2026-03-01T00:00"));
    assertThatThrownBy(() -> file.parseNs("02/14/2026 00:00")).hasMessageContaining("other way");
  }

  @ParameterizedTest
  @CsvSource({
    "2016-366T23:59:60.5, 2017-01-01T00:00:00.5Z",
    "3 Sept 2026 12:05 AM, 2026-09-03T00:05:00Z",
    "September 3 2026 9:05, 2026-09-03T09:05:00Z",
    "2026.09.03_09:05:07, 2026-09-03T09:05:07Z",
    "3.9.2026 9:05 +02, 2026-09-03T07:05:00Z"
  })
  void rarerSpellingsAreRead(String text, Instant time) {
    assertThat(Instant.EPOCH.plusNanos(Timestamps.parseNs(text))).isEqualTo(time);
  }

  /** TAI less UTC, from the IERS's Bulletin C. */
  @ParameterizedTest
  @CsvSource({"1972-06-30, 10", "1999-01-01, 32", "2016-12-31, 36", "2017-01-01, 37"})
  void orekitHasOurLeapSeconds(String day, double behindTaiS) {
    AbsoluteDate utc = new AbsoluteDate(day, OrekitTime.utc());
    assertThat(utc.durationFrom(new AbsoluteDate(day, OrekitTime.scales().getTAI())))
        .isEqualTo(behindTaiS);
    assertThat(OrekitTime.instant(utc)).isEqualTo(day + "T00:00:00Z");
  }

  @Test
  void timesAreReadAsTheJdkWritesThem() {
    for (int i = 0; i < 20_000; i++) {
      long timeNs = random.nextLong() / 2;
      assertThat(Timestamps.parseNs(Instant.EPOCH.plusNanos(timeNs).toString())).isEqualTo(timeNs);
    }
  }
}
