package io.refractd.format.file.crd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Needs;
import io.refractd.testing.Orekit;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orekit.files.ilrs.CRD;

class RealLaserFilesTest {
  private static final double LIGHT_MPS = 299_792_458;
  private static final double LAGEOS_OFFSET_M = 0.251;

  private static String laser(String name) {
    return " " + Needs.shared("data/laser/" + name) + " ";
  }

  private static String lageos2() {
    return " --model mendes-pavlis --cpf" + laser("cpf/lageos2_cpf_160213_5441.sgf");
  }

  private static String sinex() {
    return " --stations"
        + laser("SLRF2014_excerpt.snx")
        + "--stations"
        + laser("ecc_une_excerpt.snx");
  }

  private static String table() {
    return " --stations" + laser("stations.csv");
  }

  private static String text(String path) throws IOException {
    return Files.readString(Path.of(path.strip()), ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource({
    "7090, 13:42, 14:30, 2.893, 0.148, 67.4545, 2.5787",
    "7119, 18:57, 19:15, 3.693, -0.029, 24.7625, 4.0983",
    "7119, 19:16, 20:00, 2.167, 0.062, 57.7529, 2.0399",
    "7119, 23:07, 23:30, 3.644, 0.105, 25.2901, 4.0170",
    "7941, 21:39, 22:30, 4.195, -0.121, 20.0873, 6.6116"
  })
  void lageos2MeetsItsPrediction(
      String pad,
      String from,
      String to,
      double rawM,
      double residualM,
      double firstDeg,
      double firstDelayM) {
    for (String stations : List.of(sinex(), table())) {
      List<Table.Row> pass =
          Run.of("", "correct" + laser("crd/lageos2_20160214.npt") + lageos2() + stations)
              .rows()
              .stream()
              .filter(
                  row ->
                      row.text("station").equals(pad)
                          && row.text("time").compareTo("2016-02-13T" + from) > 0
                          && row.text("time").compareTo("2016-02-13T" + to) < 0)
              .toList();
      assertThat(pass.get(0).get("true_elevation_deg")).isCloseTo(firstDeg, within(1e-4));
      assertThat(pass.get(0).get("range_correction_m")).isCloseTo(firstDelayM, within(0.001));
      assertThat(meanResidualM(pass, "range_m")).isCloseTo(rawM, within(0.02));
      assertThat(meanResidualM(pass, "true_range_m")).isCloseTo(residualM, within(0.02));
    }
  }

  private static double meanResidualM(List<Table.Row> pass, String column) {
    return pass.stream()
        .mapToDouble(row -> row.get(column) + LAGEOS_OFFSET_M - row.get("predicted_range_m"))
        .average()
        .orElseThrow();
  }

  /**
   * The station gave each range's two-way correction in the record after it, for its apparent
   * angle.
   */
  @Test
  void mariniMurrayMeetsMcDonaldsOwnCorrections() throws IOException {
    String file = laser("crd/7080_lageos1_20071202_from_merit.frd");
    Iterator<Table.Row> rows =
        Run.of("", "correct" + file + "--model marini-murray" + table()).rows().iterator();
    Table.Row row = null;
    List<Double> differencesM = new ArrayList<>();
    for (String line : text(file).lines().toList()) {
      if (line.startsWith("10 ")) {
        row = rows.next();
      } else if (line.startsWith("12 ")) {
        differencesM.add(
            row.get("range_correction_m")
                - Double.parseDouble(line.split(" +", -1)[3]) * 1e-12 * LIGHT_MPS / 2);
      }
    }
    assertThat(differencesM)
        .hasSize(438)
        .allSatisfy(differenceM -> assertThat(differenceM).isCloseTo(0, within(0.003)));
  }

  @Test
  void everyRangeOfEveryFileGetsARowAndAllElseIsWrittenBack() throws IOException {
    for (Path file : list("crd")) {
      String options = "correct " + file + " --model mendes-pavlis" + table();
      Run run = Run.of("", options);
      List<String> lines = text(file.toString()).lines().toList();
      assertThat(run.rows())
          .as("%s", file)
          .hasSize((int) lines.stream().filter(line -> line.matches("1[01] .*")).count())
          .allMatch(
              row ->
                  row.text("true_range_m").isEmpty()
                      ? row.text("flags").equals("uncorrected")
                          && row.text("cause").contains("--ephemeris")
                      : row.get("range_correction_m") < 20);
      assertThat(run.err().lines())
          .as("%s", file)
          .allMatch(line -> line.matches(".*(warning|uncorrected): .*"));
      Predicate<String> untouched = line -> !line.matches("(?is)(1[012] |h4|00 ).*");
      assertThat(Run.of("", options + "--to crd").out().lines().filter(untouched))
          .containsExactlyElementsOf(lines.stream().filter(untouched).toList());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "lageos2_20160214.npt, lageos2_cpf_160213_5441.sgf, 53",
    "blits_20120626-29.frd, blits_cpf_120626_6801.hts, 4881"
  })
  void orekitFindsOurValuesInWhatWeWrite(String crd, String cpf, int corrected) throws IOException {
    String options =
        "correct"
            + laser("crd/" + crd)
            + "--model mendes-pavlis --cpf"
            + laser("cpf/" + cpf)
            + table();
    Iterator<Table.Row> rows = Run.of("", options).rows().iterator();
    Run written = Run.of("", options + "--to crd");
    assertThat(written.err().contains("ILRS must stay uncorrected")).isEqualTo(crd.endsWith("npt"));
    int count = 0;
    for (CRD.CRDDataBlock block : Orekit.crd(written.out())) {
      boolean applied = block.getHeader().isTroposphericRefractionApplied();
      for (int i = 0; i < block.getRangeData().size(); i++) {
        Table.Row row = rows.next();
        assertThat(block.getRangeData().get(i).getTimeOfFlight())
            .isCloseTo(
                2 * row.get(applied ? "true_range_m" : "range_m") / LIGHT_MPS, within(0.51e-12));
        if (applied) {
          assertThat(block.getRangeSupplementData().get(i).getTroposphericRefractionCorrection())
              .isCloseTo(row.get("range_correction_m") / LIGHT_MPS, within(0.06e-12));
          count++;
        }
      }
    }
    assertThat(count).isEqualTo(corrected);
  }

  /** Yarragadee's first normal point, with its weather. The prediction is 0.15 m off that pass. */
  @Test
  void theRangeGateOpensWhenARealEchoCame() {
    Run run =
        Run.of(
            "",
            "point"
                + lageos2().replace("mendes-pavlis", "ray-trace")
                + sinex()
                + "--pad 7090 --start 2016-02-13T13:43:02.4005626 --end 2016-02-13T13:43:03"
                + " --pressure-hpa 983.7 --temperature-k 301.4 --humidity-pct 24 --wavelength-nm"
                + " 532");
    assertThat(run.only("time_of_flight_s"))
        .isCloseTo(0.039237325685 + 2 * LAGEOS_OFFSET_M / LIGHT_MPS, within(2 * 0.2 / LIGHT_MPS));
    assertThat(run.only("true_elevation_deg")).isCloseTo(67.4545, within(1e-4));
    // Refraction is the refractivity of light, 259e-6 here, times the cotangent of the elevation.
    assertThat(run.only("elevation_deg"))
        .isCloseTo(
            67.4545 + Math.toDegrees(259e-6 / Math.tan(Math.toRadians(67.4545))), within(2e-4));
  }

  @Test
  void everyPredictionGivesPassesAndIsNoFileToCorrect() throws IOException {
    for (Path file : list("cpf")) {
      Run run =
          Run.of(
              "",
              "point --cpf "
                  + file
                  + sinex()
                  + "--pad 7941 --step-s 120 --min-elevation-deg 10 --standard-weather"
                  + " --wavelength-nm 532");
      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.rows())
          .isNotEmpty()
          .allMatch(
              row ->
                  row.get("true_elevation_deg") >= 10
                      && row.get("range_correction_m") > 2
                      && row.get("range_correction_m") < 14);
      assertThat(Run.of("", "correct " + file).err()).contains("give it with --ephemeris");
    }
  }

  @Test
  void aMarkerIsNotTakenForTheTelescopeInSilence() {
    assertThat(
            Run.of(
                    "",
                    "correct"
                        + laser("crd/lageos2_20160214.npt")
                        + lageos2()
                        + "--stations"
                        + laser("SLRF2014_excerpt.snx"))
                .err())
        .contains("pad 7090 has no eccentricity");
  }

  private static List<Path> list(String folder) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(laser(folder).strip()))) {
      return files.sorted().toList();
    }
  }
}
