package io.refractd.format.file.tdm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Received frequencies, leap seconds, and the doubts that a message carries. */
class TdmFaultsTest {
  private static final String CORRECT = TdmTest.CORRECT + "--tdm-range one-way ";
  private static final String REWRITE = CORRECT + "--to tdm";
  private static final double CARRIER_HZ = 8_447_897_000.123;

  /** Long enough to need the second thread, with a comment and a bad range to be moved. */
  @Test
  void neitherTheOrderOfRecordsNorTheThreadsChangeAResult() {
    List<String> records = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      String epoch =
          String.format(Locale.ROOT, " = 2024-060T12:%02d:%04.1f ", i / 300, i % 300 / 5.0);
      records.add("RANGE" + epoch + (i == 400 ? "x" : 2000 - i));
      records.add("ANGLE_1" + epoch + 90);
      records.add("ANGLE_2" + epoch + (2000 + 2 * i) / 100.0);
      records.add("DOPPLER_INSTANTANEOUS" + epoch + -5);
    }
    records.add(1000, "COMMENT halfway");
    String head =
        """
        CCSDS_TDM_VERS = 2.0
        META_START
        TIME_SYSTEM = UTC
        PARTICIPANT_1 = STATION
        PARTICIPANT_2 = TARGET
        PATH = 1,2,1
        ANGLE_TYPE = AZEL
        META_STOP
        DATA_START
        PRESSURE = 2024-060T12:01:00 1000
        TEMPERATURE = 2024-060T12:01:00 290
        RHUMIDITY = 2024-060T12:01:00 50
        """;
    String command =
        "correct - --latitude-deg 30 --height-m 100 --model marini-murray --wavelength-nm 532"
            + " --tdm-range one-way --to tdm --threads ";
    String bySample = head + String.join("\n", records) + "\nDATA_STOP\n";
    String byKeyword =
        head + String.join("\n", records.stream().sorted().toList()) + "\nDATA_STOP\n";
    Run one = Run.of(bySample, command + 1);
    Run two = Run.of(bySample, command + 2);
    assertThat(one.out())
        .contains("RANGE corrected", "ANGLES corrected", "DOPPLER corrected")
        .contains("DATA_START\nCOMMENT halfway\nCOMMENT RANGE = 2024-060T12:01:20.0 x\n");
    assertThat(two.out() + two.err()).isEqualTo(one.out() + one.err());
    assertThat(Run.of(byKeyword, command + 2).out().lines().sorted().toList())
        .isEqualTo(one.out().lines().sorted().toList());
  }

  /** The air's part of the Doppler shift must be the rate of its delay in the ranges. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2,1 | RECEIVE_FREQ_1 | 0 | 2",
        "1,2,1 | RECEIVE_FREQ | 8447897000 | 2",
        "1,2,1 | RECEIVE_FREQ_2 | 0 | 1",
        "2,1 | RECEIVE_FREQ_1 | 8447898000 | 1"
      })
  void aReceivedFrequencyIsCorrectedForEachLeg(String path, String key, long offsetHz, int legs)
      throws IOException {
    String file =
        pass()
            .replace("1,2,1", path)
            .replace("RECEIVE_FREQ_1", key)
            .replace("RANGE_UNITS", "FREQ_OFFSET = " + offsetHz + "\nRANGE_UNITS")
            .replace("8447897000.123", String.format(Locale.ROOT, "%.3f", CARRIER_HZ - offsetHz));
    List<Table.Row> rows = Run.of(file, CORRECT).rows();
    Run run = Run.of(file, REWRITE);
    assertThat(run.status()).as(run.err()).isZero();
    double[] writtenHz =
        run.out()
            .lines()
            .filter(line -> line.startsWith(key))
            .mapToDouble(line -> Double.parseDouble(line.split(" ")[3]))
            .toArray();
    for (int i = 1; i < 5; i++) {
      double delayMps =
          (rows.get(i + 1).get("range_correction_m") - rows.get(i - 1).get("range_correction_m"))
              / 2;
      assertThat(writtenHz[i] + offsetHz - CARRIER_HZ)
          .isCloseTo(legs * delayMps * CARRIER_HZ / 299_792_458, within(0.01));
    }
    assertThat(Run.of(run.out(), REWRITE).out()).isEqualTo(run.out());
  }

  @ParameterizedTest
  @CsvSource({
    "8447897000.123, 1000.123, no carrier's frequency",
    "INTEGRATION_INTERVAL = 1, INTEGRATION_INTERVAL = 60, FREQUENCY records are written as they"
        + " came",
    "RECEIVE_FREQ_1, RECEIVE_PHASE_CT_1, RECEIVE_PHASE_CT_1 records are written as they came",
    "RECEIVE_FREQ_1, DOPPLER_COUNT, DOPPLER_COUNT records are written as they came"
  })
  void dopplerThatStaysRefractedIsAFailure(String from, String to, String message)
      throws IOException {
    Run run = Run.of(pass().replace(from, to), REWRITE);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains(message);
    assertThat(run.out()).contains("RANGE corrected").doesNotContain("FREQUENCY corrected");
  }

  @ParameterizedTest
  @CsvSource({
    "DATA_QUALITY = DEGRADED, 4",
    "RECEIVE_DELAY_1 = 7.7e-5, 4",
    "DATA_QUALITY = RAW, 0",
    "TRANSMIT_DELAY_1 = 0.0, 0"
  })
  void whatTheMessageDoubtsIsFlagged(String keyword, int state) {
    Run run = Run.of(TdmTest.KVN.replace("META_STOP", keyword + "\nMETA_STOP"), CORRECT);
    assertThat(run.only("state")).isEqualTo(state);
    assertThat(run.column("flags").get(0).contains("doubted")).isEqualTo(state != 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLeapSecondHasItsOwnTimeAndAngles(boolean inTai) throws IOException {
    List<String> utc =
        List.of(
            "2016-12-31T23:59:58",
            "2016-12-31T23:59:59",
            "2016-12-31T23:59:60",
            "2017-01-01T00:00:00",
            "2017-01-01T00:00:01",
            "2017-01-01T00:00:02");
    String file = pass().replace("UTC", inTai ? "TAI" : "UTC");
    for (int i = 0; i < utc.size(); i++) {
      file =
          file.replace(
              "2024-12-14T12:00:0" + i, inTai ? "2017-01-01T00:00:" + (34 + i) : utc.get(i));
    }
    Run run = Run.of(file, CORRECT);
    assertThat(run.column("time"))
        .isEqualTo(utc.stream().map(time -> time + ".000000000Z").toList());
    assertThat(run.column("true_range_m"))
        .isEqualTo(Run.of(pass(), CORRECT).column("true_range_m"));
  }

  private static String pass() throws IOException {
    return Files.readString(Path.of("src/test/resources/faults/received-frequency.tdm"));
  }
}
