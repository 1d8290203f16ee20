package io.refractd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Duct;
import io.refractd.daemon.monitor.StatusReport;
import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ground and ducts, as the commands and the daemon show them. */
class GroundAndDuctsTest {
  private static final String AIR =
      " --latitude-deg 30 --pressure-hpa 1000 --temperature-c 20 --humidity-pct 50"
          + Run.NO_ELECTRONS;
  private static final String STATION =
      """
      [station]
      name = "test"
      latitude_deg = 30
      height_m = 130
      %s
      [[sensor]]
      id = 1
      name = "radar"
      kind = "radar"
      model = "ray-trace"
      frequency_mhz = 300000
      budget_us = 4000000
      """;

  /** Over 2 km these fall 17, 35 and 52 m. */
  private static final String FALLING = "range_m,elevation_deg\n2000,-0.5\n2000,-1\n2000,-1.5\n";

  @TempDir Path folder;

  @Test
  void aTargetJustBelowTheGroundIsFlaggedAndKeepsItsValues() {
    for (String air : List.of("surface", "crpl", "link-sekera-winter")) {
      String correct = "correct - --atmosphere " + air + AIR;
      for (String site : List.of("30", "130 --ground-height-m 100", "-70 --ground-height-m -100")) {
        assertThat(Run.of(FALLING, correct + "--height-m " + site).column("flags"))
            .as("%s, %s", air, site)
            .containsExactly("", "blocked", "uncorrected|blocked");
      }
      assertThat(Run.of(FALLING, correct + "--height-m 130").column("flags")).containsOnly("");
    }
  }

  @Test
  void aSensorOnTheGroundMayDipALittle() {
    for (String heightM : List.of("0", "-50")) {
      Run run =
          Run.of(
              "range_m,elevation_deg\n5000,0\n5000,-0.03\n2e6,-0.5\n",
              "correct - --height-m " + heightM + AIR);
      assertThat(run.column("flags")).containsExactly("", "blocked", "uncorrected|blocked");
      assertThat(run.rows().get(1).get("elevation_correction_deg"))
          .isCloseTo(run.rows().get(0).get("elevation_correction_deg"), within(1e-5));
    }
    assertThat(
            Run.of("true_range_m,true_elevation_deg\n2e6,-5\n", "point - --height-m 0" + AIR)
                .column("flags"))
        .containsExactly("uncorrected|blocked");
  }

  @Test
  void groundAboveASensorIsRefused() {
    Run run = Run.of(FALLING, "correct - --height-m 30 --ground-height-m 40" + AIR);
    assertThat(run.status()).isNotZero();
    assertThat(run.err()).contains("ground_height_m 40 is above the sensor's height_m 30");
    assertThatThrownBy(() -> Stations.idle(STATION.formatted("ground_height_m = 131")))
        .hasMessageContaining("ground_height_m 131 is above");
  }

  @Test
  void aSoundingsDuctLeavesThePadItsCorrections() {
    Path faults = Needs.shared("faults");
    String air =
        " --config %s --sounding %s %s"
            .formatted(
                faults.resolve("duct-tower.toml"),
                faults.resolve("duct-sounding.csv"),
                Run.NO_ELECTRONS);
    Run run = Run.of("", "correct " + faults.resolve("duct-rays.csv") + air);
    assertThat(run.rows()).hasSize(6);
    for (Table.Row row : run.rows()) {
      assertThat(row.text("flags")).isEqualTo("ducted");
      // The sonde's first two levels lose 24 N in 54 m, and a chord has half of a ray's bending.
      double bendingDeg = Math.toDegrees(24e-6 / 54 * row.get("range_m") / 2);

      assertThat(row.get("elevation_correction_deg") / bendingDeg).isCloseTo(1, within(0.15));
      assertThat(row.get("elevation_sigma_deg"))
          .isGreaterThanOrEqualTo(row.get("elevation_correction_deg"));
      assertThat(row.get("range_sigma_m")).isGreaterThan(0.05 * row.get("range_correction_m"));
      String target =
          "time,true_range_m,true_elevation_deg\n%s,%s,%s\n"
              .formatted(
                  row.text("time"), row.text("true_range_m"), row.text("true_elevation_deg"));
      Run aim = Run.of(target, "point -" + air);
      String sample =
          "time,range_m,elevation_deg,azimuth_deg\n%s,%s,%s,90\n"
              .formatted(row.text("time"), aim.only("range_m"), aim.column("elevation_deg").get(0));
      Run back = Run.of(sample, "correct -" + air);
      assertThat(back.only("true_elevation_deg"))
          .isCloseTo(row.get("true_elevation_deg"), within(1e-6));
      assertThat(back.only("range_sigma_m") / row.get("range_sigma_m")).isBetween(0.9, 1.5);
    }
  }

  @Test
  void thereIsNoRateAcrossADuctsEdge() throws IOException {
    String rows =
        "range_m,elevation_deg,range_rate_mps,elevation_rate_dps\n"
            + "1e5,0.541,100,0.1\n"
            + "1e5,0.7,100,0.1\n";
    List<String> rates =
        Run.of(rows, "correct - --profile " + ductedProfile() + Run.NO_ELECTRONS)
            .column("true_range_rate_mps");
    assertThat(rates.get(0)).isEmpty();
    assertThat(rates.get(1)).isNotEmpty();
  }

  @Test
  void theDaemonShowsItsDuctAndJournalsItsGround() throws Exception {
    Path profile = ductedProfile();
    byte[] samples =
        FALLING
            .replace("range_m", "time,sensor,range_m")
            .replace("2000,", "2026-01-01T00:00:00Z,1,2000,")
            .getBytes(UTF_8);
    String rest =
        "[atmosphere]\nprofile = \"p.csv\"\n[journal]\ndirectory = \"journal\"\n"
            + Stations.input("tcp://127.0.0.1:0", "csv")
            + Stations.output("tcp://127.0.0.1:0", "csv");
    // Snell's law, between the sensor and the duct's top.
    double trappingDeg = Math.toDegrees(Math.acos(1.000320 * 6_371_100 / (1.000380 * 6_371_000)));
    String told = "from -70 to 230 m above sea level; it traps rays below 0.539 deg";
    try (InProcessDaemon daemon = new InProcessDaemon(folder, STATION.formatted("") + rest)) {
      Duct duct = StatusReport.parse(daemon.get("/status")).sensors().get(0).ducts().get(0);
      assertThat(duct.trappingElevationDeg()).isCloseTo(trappingDeg, within(1e-3));
      assertThat(Run.of("", "status  " + daemon.httpUrl()).out()).contains(told);
      assertThat(daemon.metric("ducts")).isEqualTo(1);
      assertThat(daemon.metric("duct_top_height_meters")).isEqualTo(230);
      assertThat(daemon.metric("duct_trapping_elevation_degrees"))
          .isEqualTo(duct.trappingElevationDeg());
      daemon.input().write(samples);
      daemon.awaitMetric("published_total", 3);
      daemon.reload(STATION.formatted("ground_height_m = 100") + rest);
      daemon.awaitMetric("duct_base_height_meters", 100);
      daemon.input().write(samples);
      daemon.awaitMetric("published_total", 6);
    }
    String replay = "replay " + folder.resolve("journal");
    assertThat(Run.of("", replay + " --format csv").column("flags"))
        .containsExactly("ducted", "", "", "ducted", "blocked", "uncorrected|blocked");
    assertThat(Run.of("", replay + " --verify").status()).isZero();
    assertThat(Run.of("", replay + " --format csv --ground-height-m 50").column("flags"))
        .containsExactly("ducted", "", "", "ducted", "", "");
    assertThat(Run.of("", "trace --elevation-deg 0.3 --height-m 130 --profile " + profile).err())
        .contains(told, "ducted: the ray turns back down");
  }

  private Path ductedProfile() throws IOException {
    return Files.writeString(
        folder.resolve("p.csv"),
        "above_station_m,refractivity_n\n-200,390\n0,380\n100,320\n60000,0.1\n");
  }
}
