package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.file.crd.CrdTest;
import io.refractd.testing.CrookedRadar;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A target that flies straight and level over a station on the equator, so that all is plain
 * geometry.
 */
class PredictionTest {
  private static final double RADIUS_M = 6_378_137;
  private static final double LIGHT_MPS = 299_792_458;
  private static final String AIR =
      " --model mendes-pavlis --pressure-hpa 1013.25 --temperature-c 20 --humidity-pct 50"
          + " --wavelength-nm 532 ";

  @TempDir Path directory;

  /** It is 1000 km above the horizon's plane, and overhead at noon, going north at 7 km/s. */
  static String cpf() {
    StringBuilder text =
        new StringBuilder(
            "H1 CPF 2 TST 2024 2 29 0 60 1 test\n"
                + "H2 9207002 5986 22195 2024 2 29 0 0 0 2024 3 1 0 0 0 60 1 1 0 0 0 1\n"
                + "H9\n");
    for (int s = -900; s <= 900; s += 60) {
      text.append("10 0 60369 " + (43_200 + s) + ".0 0 7378137.0 0.0 " + 7000 * s + ".0\n");
    }
    return text + "99\n";
  }

  private String files(String cpf) throws IOException {
    return " --cpf "
        + Files.writeString(directory.resolve("p.cpf"), cpf)
        + " --stations "
        + Files.writeString(
            directory.resolve("s.csv"),
            "Pad;MJD;X (m);Y (m);Z (m)\n7090;50000;0;"
                + (int) RADIUS_M
                + ";0\n7090,0;60000;6378137,0;0;0\n")
        + " ";
  }

  @Test
  void aPassIsForWhenThePulseArrivesAndCanBeCorrectedBack() throws IOException {
    Run run =
        Run.of(
            "",
            "point"
                + files(cpf())
                + AIR
                + "--pad 7090 --start 2024-02-29T11:55:00 --end 2024-02-29T12:05:00 --step-s 100");
    assertThat(run.status()).isZero();
    assertThat(run.rows()).hasSize(7);
    List<Table.Row> back =
        Run.of(run.out(), "correct - --latitude-deg 0 --height-m 0" + AIR).rows();
    for (int i = 0; i < 7; i++) {
      Table.Row row = run.rows().get(i);
      double northM = 7000 * (100 * i - 300 + row.get("true_range_m") / LIGHT_MPS);
      assertThat(row.get("true_range_m")).isCloseTo(Math.hypot(1e6, northM), within(1e-4));
      assertThat(row.get("true_elevation_deg"))
          .isCloseTo(Math.toDegrees(Math.atan2(1e6, Math.abs(northM))), within(1e-7));
      assertThat(row.get("azimuth_deg")).isEqualTo(northM < 0 ? 180 : 0);
      assertThat(row.get("time_of_flight_s") * LIGHT_MPS / 2 - row.get("true_range_m"))
          .isCloseTo(2.45 / Math.sin(Math.toRadians(row.get("true_elevation_deg"))), within(0.05));
      double awayMps = 7000 * northM / row.get("true_range_m");
      // The pulse arrives ever later, and the delay is 2.45 m for each 1000 km of range.
      assertThat(row.get("range_rate_mps"))
          .isCloseTo(awayMps / (1 - awayMps / LIGHT_MPS) * (1 + 2.45e-6), within(1e-3));
      assertThat(back.get(i).get("true_range_m")).isCloseTo(row.get("true_range_m"), within(1e-4));
      assertThat(back.get(i).get("true_elevation_deg"))
          .isCloseTo(row.get("true_elevation_deg"), within(1e-7));
    }
  }

  @Test
  void aPassIsAimedThroughTheMountAndByTheInstrumentsClock() throws IOException {
    String point =
        "point"
            + files(cpf())
            + "--pad 7090 --step-s 100 --end 2024-02-29T11:58:01 --start 2024-02-29T";
    Table.Row ray =
        Run.of("", point + "11:58:00" + CrookedRadar.config(directory, "")).rows().get(0);
    Table.Row aim =
        Run.of(
                "",
                point
                    + "11:58:00.1"
                    + CrookedRadar.config(directory, CrookedRadar.TERMS + "time_bias_s = 0.1"))
            .rows()
            .get(0);
    double rayDeg = ray.get("elevation_deg");
    assertThat(aim.get("true_azimuth_deg")).isEqualTo(180);
    assertThat(aim.get("azimuth_deg"))
        .isCloseTo(CrookedRadar.encoderAzimuthDeg(180, rayDeg), within(1e-6));
    assertThat(aim.get("elevation_deg"))
        .isCloseTo(CrookedRadar.encoderElevationDeg(180, rayDeg), within(1e-6));
    assertThat(aim.get("range_m"))
        .isCloseTo(ray.get("range_m") + CrookedRadar.RANGE_ERROR_M, within(1e-3));
  }

  @Test
  void aPredictionOutranksRecord30UnlessItIsOfSomethingElse() throws IOException {
    String overhead = CrdTest.PASS.replace("0.050000000000", "0.006671300000");
    assertThat(Run.of(overhead, CrdTest.CORRECT + files(cpf())).only("true_elevation_deg"))
        .isCloseTo(90, within(0.002));
    assertThat(
            Run.of(overhead.replace("9207002", "7603901"), CrdTest.CORRECT + files(cpf()))
                .only("true_elevation_deg"))
        .isEqualTo(20);
    Run far = Run.of(CrdTest.PASS, CrdTest.CORRECT + files(cpf()));
    assertThat(far.only("true_elevation_deg")).isEqualTo(20);
    assertThat(far.err()).contains("does not match the range");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          H9        | H9        | --pad 7091                             | has no pad
          H9        | H9        | --pad 7090 --start 2024-03-05T00:00    | covers only 2024-02-29T11:45:00Z to
          H9        | H9        | --pad 7090 --end 2024-02-29T11:50 --min-elevation-deg 45 | next above at 2024-02-29T11:57:40Z
          1 1 0 0 0 | 1 1 2 0 0 | --pad 7090                             | inertial
          7378137.0 | 7378.137  | --pad 7090                             | is it in metres?
          """)
  void whatCannotWorkIsRefusedBeforeAnyOutput(String from, String to, String options, String cause)
      throws IOException {
    Run run = Run.of("", "point" + files(cpf().replace(from, to)) + AIR + options);
    assertThat(List.of(run.status(), run.out())).containsExactly(2, "");
    assertThat(run.err()).contains(cause);
  }
}
