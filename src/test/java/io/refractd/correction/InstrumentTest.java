package io.refractd.correction;

import static io.refractd.testing.CrookedRadar.RANGE_ERROR_M;
import static io.refractd.testing.CrookedRadar.TERMS;
import static io.refractd.testing.CrookedRadar.config;
import static io.refractd.testing.CrookedRadar.encoderAzimuthDeg;
import static io.refractd.testing.CrookedRadar.encoderElevationDeg;
import static io.refractd.testing.CrookedRadar.radar;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.CrookedRadar;
import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The range's and the mount's terms, through the commands. */
class InstrumentTest {
  private static final double ARCSECOND_DEG = 1.0 / 3600;
  private static final String GEOMETRIC = radar("elevation = 'geometric'");
  private static final String HEADER =
      "range_m,azimuth_deg,elevation_deg,range_rate_mps,elevation_rate_dps,state\n";

  @TempDir Path directory;

  private static void assertAngle(double actualDeg, double expectedDeg) {
    assertThat(Math.IEEEremainder(actualDeg - expectedDeg, 360))
        .isCloseTo(0, within(0.001 * ARCSECOND_DEG));
  }

  private Table.Row correct(String terms, String row, String... keys) throws IOException {
    return Run.of(HEADER + row + "\n", "correct -" + config(directory, terms, keys)).rows().get(0);
  }

  private static String measured(double azimuthDeg, double elevationDeg) {
    return (2e6 + RANGE_ERROR_M)
        + ","
        + encoderAzimuthDeg(azimuthDeg, elevationDeg)
        + ","
        + encoderElevationDeg(azimuthDeg, elevationDeg);
  }

  @Test
  void theMountIsKatpointsBothWays() throws IOException {
    List<Table.Row> table = Table.reference("katpoint-mount.csv");
    assertThat(table).hasSize(60);
    for (Table.Row row : table) {
      String terms =
          row.cells().keySet().stream()
              .filter(key -> !key.matches("(apparent|encoder).*"))
              .map(key -> key + " = " + row.text(key) + "\n")
              .collect(Collectors.joining());
      String options = config(directory, terms, GEOMETRIC);
      Run in =
          Run.of(
              "range_m,azimuth_deg,elevation_deg\n1e6,"
                  + row.text("encoder_azimuth_deg")
                  + ","
                  + row.text("encoder_elevation_deg"),
              "correct -" + options);
      assertAngle(in.only("true_azimuth_deg"), row.get("apparent_azimuth_deg"));
      assertAngle(in.only("true_elevation_deg"), row.get("apparent_elevation_deg"));
      Run out =
          Run.of(
              "true_range_m,azimuth_deg,true_elevation_deg\n1e6,"
                  + row.text("apparent_azimuth_deg")
                  + ","
                  + row.text("apparent_elevation_deg"),
              "point -" + options);
      assertAngle(out.only("azimuth_deg"), row.get("encoder_azimuth_deg"));
      assertAngle(out.only("elevation_deg"), row.get("encoder_elevation_deg"));
    }
  }

  @Test
  void theAirSeesTheRayAllOverTheSkyAndPointUndoesIt() throws IOException {
    Random random = new Random(1);
    StringBuilder rays = new StringBuilder(HEADER);
    StringBuilder encoders = new StringBuilder(HEADER);
    for (int i = 0; i < 400; i++) {
      double azimuthDeg = i % 20 == 0 ? 359.9 : random.nextDouble(360);
      double uprightDeg = random.nextDouble(1, 88.3);
      double elevationDeg = i % 2 == 0 ? uprightDeg : 180 - uprightDeg;
      rays.append("2e6," + azimuthDeg + "," + elevationDeg + ",,,0\n");
      encoders.append(measured(azimuthDeg, elevationDeg)).append(",,,0\n");
    }
    List<Table.Row> expected = Run.of(rays.toString(), "correct -" + config(directory, "")).rows();
    Run corrected = Run.of(encoders.toString(), "correct -" + config(directory, TERMS));
    List<Table.Row> actual = corrected.rows();
    List<Table.Row> back = Run.of(corrected.out(), "point -" + config(directory, TERMS)).rows();
    for (int i = 0; i < 400; i++) {
      Table.Row row = actual.get(i);
      assertAngle(row.get("true_azimuth_deg"), expected.get(i).get("true_azimuth_deg"));
      assertAngle(row.get("true_elevation_deg"), expected.get(i).get("true_elevation_deg"));
      assertThat(row.get("true_azimuth_deg")).isBetween(0.0, 360.0);
      assertThat(row.get("range_correction_m"))
          .isCloseTo(expected.get(i).get("range_correction_m") + RANGE_ERROR_M, within(1e-5));
      assertThat(row.text("flags")).isEqualTo(expected.get(i).text("flags"));
      assertAngle(back.get(i).get("azimuth_deg"), row.get("azimuth_deg"));
      assertAngle(back.get(i).get("elevation_deg"), row.get("elevation_deg"));
      assertThat(back.get(i).get("range_m")).isCloseTo(row.get("range_m"), within(1e-4));
    }
  }

  @Test
  void aTiltedMountsTurningIsNotTakenForAClimb() throws IOException {
    String header = "time,range_m,azimuth_deg,elevation_deg,range_rate_mps,elevation_rate_dps\n";
    StringBuilder text = new StringBuilder(header);
    for (int s = 10; s < 30; s++) {
      double climbDps =
          (encoderElevationDeg(30 + s + 1e-3, 4) - encoderElevationDeg(30 + s - 1e-3, 4)) / 2e-3;
      text.append("2024-03-01T12:00:" + s + "Z," + measured(30 + s, 4) + ",0," + climbDps + "\n");
    }
    // The target circles at one range and elevation, so the air adds nothing to its rate.
    assertThat(
            Run.of(text.toString(), "correct -" + config(directory, TERMS))
                .rows()
                .get(19)
                .get("true_range_rate_mps"))
        .isCloseTo(0, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(doubles = {88.6, 89.7, 90, 90.4})
  void theKeyholeIsFlaggedAndItsSigmasCoverWhatIsLeft(double encoderDeg) throws IOException {
    Table.Row row = correct(TERMS, "2e6,10," + encoderDeg + ",,,0");
    assertThat(row.text("flags")).contains("partial-calibration");
    assertThat(row.get("true_azimuth_deg")).isCloseTo(9.6, within(1e-7));
    assertThat(row.get("true_elevation_deg")).isCloseTo(encoderDeg + 0.3, within(0.01));
    assertThat(row.get("elevation_sigma_deg")).isGreaterThan(Math.hypot(0.3, 0.2));
    assertThat(row.get("range_correction_m") - RANGE_ERROR_M).isBetween(2.0, 4.0);
  }

  @Test
  void withNoAzimuthOnlyATiltIsLeftIn() throws IOException {
    Table.Row tilted = correct(TERMS, "2e6,,20,,,0", GEOMETRIC);
    assertThat(tilted.text("flags")).contains("partial-calibration");
    assertThat(tilted.get("elevation_sigma_deg"))
        .isCloseTo(Math.hypot(0.3, 0.2) / Math.sqrt(2), within(1e-6));
    Table.Row level = correct("droop_deg = 0.2\ncollimation_deg = 0.1", "2e6,,60.1,,,0", GEOMETRIC);
    assertAngle(level.get("true_elevation_deg"), 60);
    assertThat(level.text("flags")).doesNotContain("partial-calibration");
  }

  @Test
  void anglesAloneGetTheSigmaThatAStraightMountsWould() throws IOException {
    String keys = radar("angles_alone = 'far-target'");
    Table.Row straight = correct("", ",50,10,,,0", keys);
    Table.Row crooked =
        correct(
            TERMS,
            "," + encoderAzimuthDeg(50, 10) + "," + encoderElevationDeg(50, 10) + ",,,0",
            keys);
    for (String name : List.of("true_azimuth_deg", "true_elevation_deg", "elevation_sigma_deg")) {
      assertAngle(crooked.get(name), straight.get(name));
    }
  }

  @Test
  void whatIsFreeOfTheAirIsStillCalibratedUnlessItSaysOtherwise() throws IOException {
    Table.Row refracted = correct(TERMS, measured(50, 10) + ",,,3");
    assertThat(refracted.get("true_range_m")).isCloseTo(2e6, within(1e-5));
    assertAngle(refracted.get("true_azimuth_deg"), 50);
    assertAngle(refracted.get("true_elevation_deg"), 10);
    Table.Row done = correct(TERMS + "time_bias_s = 0.1", "2e6,50,10,,,27");
    assertThat(
            List.of(
                done.get("true_range_m"),
                done.get("true_azimuth_deg"),
                done.get("true_elevation_deg")))
        .containsExactly(2e6, 50.0, 10.0);
    assertThat(done.text("flags")).isEqualTo("already-corrected");
  }

  @Test
  void aRangeShorterThanItsDelayIsRefused() throws IOException {
    assertThat(correct(TERMS, "300,50,10,,,0").text("flags")).contains("uncorrected");
    assertThat(correct(TERMS, "300,50,10,,,3").text("flags")).contains("uncorrected");
  }

  @Test
  void aReloadServesTheNextSampleAndTheJournalRepeatsAndExplainsBoth() throws Exception {
    String rest = Load.JOURNAL + "[tuning]\nwarm_up_s = 0\n";
    String replay = "replay " + directory.resolve("journal");
    String timed = TERMS + "time_bias_s = 0.02";
    try (InProcessDaemon daemon = new InProcessDaemon(directory, CrookedRadar.station("") + rest)) {
      OutputStream input = daemon.input();
      input.write("time,sensor,range_m,azimuth_deg,elevation_deg\n".getBytes(UTF_8));
      for (int i = 1; i <= 8; i++) {
        if (i == 5) {
          daemon.reload(CrookedRadar.station(timed) + rest);
        }
        input.write(
            ("2024-03-01T12:00:0" + i + "Z,1," + (2e6 + 1000 * i) + ",50,10\n").getBytes(UTF_8));
        daemon.awaitMetric("published_total", i);
      }
    }
    List<Table.Row> live = Run.of("", replay + " --format csv").rows();
    assertThat(live.get(3).get("true_azimuth_deg")).isEqualTo(50);
    assertThat(live.get(4).get("true_azimuth_deg")).isLessThan(49.6);
    assertThat(live.get(4).text("flags")).contains("partial-calibration");
    assertThat(live.get(7).text("flags")).doesNotContain("partial-calibration");
    assertThat(Run.of("", replay + " --verify").out()).endsWith(" 0 different\n");
    assertThat(Run.of("", replay + " --explain --from-sequence 8").out())
        .contains(
            "instrument range_bias_m 12, beacon_delay_us 2.5, time_bias_s 0.02,",
            "took out   366.74");
    assertThat(Run.of("", "check --config " + directory.resolve("station.toml")).out())
        .contains("calibration: range_bias_m 12,");

    // The first frames had no time bias, so their target is followed afresh.
    Table.Row again = Run.of("", replay + " --format csv" + config(directory, timed)).rows().get(3);
    Table.Row plain = Run.of("", replay + " --format csv" + config(directory, TERMS)).rows().get(3);
    assertThat(again.get("true_range_m") - plain.get("true_range_m")).isCloseTo(20, within(0.01));
  }
}
