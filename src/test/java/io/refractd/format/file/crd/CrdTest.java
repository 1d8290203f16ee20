package io.refractd.format.file.crd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Orekit;
import io.refractd.testing.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.orekit.files.ilrs.CRD;

/** CRD files, read and written back by {@code correct}. */
public class CrdTest {
  public static final String CORRECT =
      "correct - --model mendes-pavlis --latitude-deg 45 --height-m 100 ";
  static final String HEADER =
      """
      H1 CRD 2 2024 3 1 12
      H2 TEST 7090 1 1 4 ILRS
      H3 lageos2 9207002 5986 22195 0 1 1
      H4 0 2024 2 29 12 0 0 2024 2 29 12 30 0 0 0 0 0 1 0 2 0
      C0 0 532.000 std
      """;
  private static final String WEATHER = "20 43200.0 1013.25 293.15 50 0\n";
  private static final String ANGLES = "30 43200.0 100.0000 20.0000 0 1 0 na na\n";
  private static final String RANGE = "10 43200.000000000001 0.050000000000 std 2 2 0 0 na na\n";
  private static final String END = "H8\nH9\n";
  public static final String PASS = HEADER + WEATHER + ANGLES + RANGE + END;
  private static final double BASE_CASE_M = 7.098646;

  @Test
  void theTimeOfFlightLosesTwiceWhatRecord12Holds() throws IOException {
    Run run = Run.of(PASS, CORRECT + "--to crd");
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .isEqualTo(
            PASS.replace(
                    "30 0 0 0 0 0 1 0 2 0\n", "30 0 0 1 0 0 1 0 2 0\n00 refractd: mendes-pavlis\n")
                .replace(
                    "0.050000000000 std 2 2 0 0 na na\n",
                    "0.049999952643 std 2 2 0 0 na na\n"
                        + "12 43200.000000000001 std 23678.5 na na 0.0000 na\n"));
    CRD.CRDDataBlock block = Orekit.crd(run.out()).get(0);
    assertThat(block.getHeader().isTroposphericRefractionApplied()).isTrue();
    assertThat(block.getRangeData().get(0).getTimeOfFlight()).isEqualTo(0.049999952643);
    assertThat(block.getRangeSupplementData().get(0).getTroposphericRefractionCorrection())
        .isCloseTo(23_678.5e-12, within(1e-16));
  }

  @Test
  void nothingIsCorrectedTwice() {
    String corrected = Run.of(PASS, CORRECT + "--to crd").out();
    assertThat(Run.of(corrected, CORRECT + "--to crd")).isEqualTo(new Run(0, corrected, ""));
    for (String file : List.of(corrected, corrected.replace(ANGLES, "").replace(WEATHER, ""))) {
      Run read = Run.of(file, "correct -");
      assertThat(read.only("true_range_m")).isCloseTo(7_494_811.45 - BASE_CASE_M, within(2e-4));
      assertThat(read.column("flags")).containsExactly("already-corrected");
    }
    Run table = Run.of(PASS, CORRECT);
    Run again = Run.of(table.out(), "correct - --model mendes-pavlis");
    for (String name : table.out().lines().findFirst().orElseThrow().split(",")) {
      assertThat(again.column(name)).as(name).isEqualTo(table.column(name));
    }
  }

  @Test
  void weatherIsInterpolatedOverMidnightWhereverItsRecordsAre() {
    Run run =
        Run.of(
            HEADER.replace("2 29 12 0 0 2024 2 29 12 30 0", "2 29 23 59 50 2024 3 1 0 10 0")
                + (RANGE + ANGLES).replaceAll("43200[.\\d]*", "100")
                + "20 300 1002 293.15 50 0\n20 86300 1000 293.15 50 0\n"
                + END,
            CORRECT);
    assertThat(run.column("time")).containsExactly("2024-03-01T00:01:40.000000000Z");
    assertThat(run.only("pressure_hpa")).isEqualTo(1001);
    assertThat(run.only("range_correction_m"))
        .isCloseTo(BASE_CASE_M * 1001 / 1013.25, within(1e-4));
  }

  @Test
  void eachRangeHasItsOwnColour() {
    Run run =
        Run.of(
            HEADER
                + "C0 0 1064.000 nasa1 las\nC1 0 las Nd-Yag 846.0 10 100 100 na 1\n"
                + WEATHER
                + ANGLES
                + RANGE
                + RANGE.replace("std", "nasa1")
                + RANGE.replace("std", "las")
                + END,
            CORRECT);
    assertThat(run.column("range_correction_m")).containsExactly("7.098646", "6.779492", "");
    assertThat(run.err()).contains("-:12: uncorrected: no C0 record");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "na", "-na", "NA", "******"})
  void placeholdersAreAbsentValues(String placeholder) {
    String file =
        "00 first\n"
            + PASS.replace("1013.25", placeholder)
                .replace("\n", "\n00 between\r\n")
                .toLowerCase(Locale.ROOT);
    Run run = Run.of(file, CORRECT);
    assertThat(run.only("pressure_hpa")).isNaN();
    assertThat(run.column("flags")).containsExactly("partial-weather");
    assertThat(Run.of(file, CORRECT + "--pressure-hpa 1013.25").only("range_correction_m"))
        .isEqualTo(BASE_CASE_M);
  }

  @Test
  void noBreakSpacesAreBlanks() {
    assertThat(Run.of(PASS.replace(' ', '\u00a0'), CORRECT).only("range_correction_m"))
        .isEqualTo(BASE_CASE_M);
  }

  @Test
  void anApparentElevationIsNotTakenForATrueOne() {
    Run run = Run.of(PASS.replace("20.0000 0 1 0", "20.0440 0 1 1"), CORRECT);
    assertThat(run.only("true_elevation_deg")).isCloseTo(20, within(0.002));
    assertThat(run.only("range_correction_m")).isCloseTo(BASE_CASE_M, within(0.001));
  }

  @ParameterizedTest
  @CsvSource({
    "100.0000 20.0000 0 1 0, 0.0000 0.0000 0 0 1, --ephemeris",
    "1013.25 293.15 50, -1 -1 -1, no weather",
    "1 0 2 0, 1 0 0 0, not a time of flight"
  })
  void aRangeThatCannotBeCorrectedComesOutWithTheCause(String from, String to, String cause) {
    String file = PASS.replace(from, to);
    Run run = Run.of(file, CORRECT);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.column("flags")).singleElement().asString().endsWith("uncorrected");
    assertThat(run.column("cause")).singleElement().asString().contains(cause);
    Run rewritten = Run.of(file, CORRECT + "--to crd");
    assertThat(rewritten.out()).isEqualTo(file);
    assertThat(rewritten.err()).contains(cause, "not marked corrected");
  }

  @Test
  void oldWeatherAndFarAnglesAreFlagged() {
    assertThat(Run.of(PASS.replace("20 43200.0", "20 36000.0"), CORRECT).column("flags"))
        .containsExactly("stale-weather");
    assertThat(Run.of(PASS.replace("30 43200.0", "30 43230.0"), CORRECT).column("flags"))
        .containsExactly("outside-model");
  }

  @Test
  void aCutOffFileKeepsItsWholeRecords() {
    String file = HEADER + WEATHER + ANGLES + RANGE + "10 43200.1 0.0500";
    Run run = Run.of(file, CORRECT);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.column("flags")).containsExactly("", "rejected");
    assertThat(run.err()).contains("-:9: the record is cut short", "cut off");
    assertThat(Run.of(file, CORRECT + "--to crd").out())
        .contains("0.049999952643")
        .endsWith("00 10 43200.1 0.0500\n");
  }

  @Test
  void aPackedFileIsReadAndOneThatSwellsIsRefused() throws IOException {
    assertThat(Run.of(packed(PASS, 1), CORRECT).only("range_correction_m")).isEqualTo(BASE_CASE_M);
    Run swollen = Run.of(packed(HEADER + " ".repeat(1 << 20), 65), CORRECT);
    assertThat(swollen.status()).isEqualTo(2);
    assertThat(swollen.err()).contains("200 times its size");
  }

  private static byte[] packed(String text, int times) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new java.util.zip.GZIPOutputStream(bytes)) {
      for (int i = 0; i < times; i++) {
        out.write(text.getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void whatCannotWorkIsRefusedBeforeAnyOutput() {
    Map.of(
            PASS.replace(WEATHER, ""),
            "there is no weather",
            HEADER + END,
            "no ranges",
            HEADER + "0".repeat(70_000) + "\n",
            "over 65536 characters")
        .forEach(
            (file, cause) -> {
              Run run = Run.of(file, CORRECT);
              assertThat(List.of(run.status(), run.out())).containsExactly(2, "");
              assertThat(run.err()).contains(cause);
            });
    assertThat(Run.of(PASS, CORRECT + "--to tdm").err()).contains("this is CRD");
  }
}
