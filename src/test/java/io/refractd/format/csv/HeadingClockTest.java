package io.refractd.format.csv;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.support.text.Timestamps;
import io.refractd.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadingClockTest {
  private static final String SITE = "correct - --latitude-deg 20 --height-m 10 --weather ";
  private static final String AT_MIDNIGHT =
      "time,range_m,elevation_deg\n2026-07-02T00:00,2000000,5\n";
  private static final double RIGHT_M =
      Run.of(
              AT_MIDNIGHT,
              "correct - --latitude-deg 20 --height-m 10 --pressure-hpa 1008 --temperature-c 28"
                  + " --humidity-pct 85")
          .only("range_correction_m");

  private static Run correct(Path log, String options) {
    return Run.of(AT_MIDNIGHT, SITE + log + options);
  }

  @Test
  void aLoggersOffsetIsHeeded() {
    assertThat(
            correct(Path.of("src/test/resources/faults/offset-in-heading.csv"), "")
                .only("range_correction_m"))
        .isEqualTo(RIGHT_M);
  }

  /** The second reading is an hour later and far drier, so a wrong clock shows. */
  @ParameterizedTest
  @CsvSource({
    "Time(UTC+5:30), 2026-07-02 05:30, 2026-07-02 06:30",
    "Zeit_GMT+0200, 02.07.2026 02:00, 02.07.2026 03:00",
    "Time(UTC-5), 2026-07-02T01:00+01:00, 2026-07-02T01:00Z",
    "Time(UTC-5), 1782950400, 1782954000",
    "Time(GPS), 2026-07-02 00:00:18, 2026-07-02 01:00:18",
    "Local_time, 2026-07-01 19:00-05:00, 2026-07-01 20:00-05:00",
    "Stamp, 2026-07-01T24:00:00Z, 2026-07-02T01:00Z"
  })
  void aMappedHeadingsClockHoldsForCellsWithNoZoneOfTheirOwn(
      String heading, String first, String second, @TempDir Path folder) throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            heading
                + ",pressure_hpa,temperature_c,humidity_pct\n"
                + first
                + ",1008,28,85\n"
                + second
                + ",1008,28,60\n");
    assertThat(correct(log, " --weather-heading " + heading + "=time").only("range_correction_m"))
        .isEqualTo(RIGHT_M);
  }

  @Test
  void aZoneWithNoOffsetIsRefusedWithTheCause(@TempDir Path folder) throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"), "Time(EST),pressure_hpa\n2026-07-01 19:00,1008\n");
    Run run = correct(log, " --weather-heading Time(EST)=time");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("gives no offset from UTC");
  }

  @Test
  void onlyTheVeryEndOfADayIsHour24() {
    assertThat(Timestamps.parseNs("2026-07-01 24:00"))
        .isEqualTo(Timestamps.parseNs("2026-07-02T00:00"));
    assertThat(Timestamps.isSpelling("2026-07-01T24:00:01")).isFalse();
  }
}
