package io.refractd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.station.StationFile;
import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.bodies.OneAxisEllipsoid;
import org.orekit.frames.Frame;
import org.orekit.utils.Constants;

/** A radar on the coast, and a theodolite on a mountain 120 km away, follow one vehicle. */
class SeveralSitesTest {
  private static final Instant START = Instant.parse("2024-05-01T12:00:00Z");
  private static final String HEADER =
      "time,sensor,target,range_m,azimuth_deg,elevation_deg,pressure_hpa,temperature_c,humidity_pct,zenith_delay_m,gradient_north_m,vertical_tec_tecu\n";
  private static final String COAST =
      "--latitude-deg 34.5 --longitude-deg -120.5 --height-m 50 --pressure-hpa 1010 --temperature-c"
          + " 16 --humidity-pct 80 --frequency-mhz 5600";
  private static final String PEAK =
      "--latitude-deg 35.2 --longitude-deg -119.5 --height-m 2200 --pressure-hpa 780"
          + " --temperature-c 4 --humidity-pct 30";
  private static final String AT_PEAK =
      "latitude_deg = 35.2\nlongitude_deg = -119.5\nheight_m = 2200\n";
  private static final String STATION =
      """
      [station]
      name = "range"
      latitude_deg = 34.5
      longitude_deg = -120.5
      height_m = 50
      [[sensor]]
      id = 2
      name = "scope"
      kind = "optical"
      model = "ray-trace"
      budget_us = 4000000
      range_from = "c-band"
      %1$s
      [[sensor]]
      id = 3
      name = "peak"
      kind = "radar"
      model = "ray-trace"
      frequency_mhz = 5600
      budget_us = 4000000
      %1$s
      [[sensor]]
      id = 1
      name = "c-band"
      kind = "radar"
      model = "ray-trace"
      frequency_mhz = 5600
      budget_us = 4000000
      calibration = { beacon_delay_us = 25, azimuth_bias_deg = 5 }
      """
              .formatted(AT_PEAK)
          + Stations.input(Load.ANY_TCP, "csv")
          + Stations.input(Load.ANY_TCP, "csv", "sensors = ['scope', 3]")
          + Stations.output(Load.ANY_TCP, "native")
          + Load.JOURNAL
          + "[tuning]\nwarm_up_s = 0\n";
  private static final OneAxisEllipsoid EARTH =
      new OneAxisEllipsoid(
          Constants.WGS84_EARTH_EQUATORIAL_RADIUS,
          Constants.WGS84_EARTH_FLATTENING,
          Frame.getRoot());

  @TempDir Path directory;

  /** The true range, azimuth and elevation of a vehicle that climbs away from near the mountain. */
  private static String truth(
      double latitudeDeg, double longitudeDeg, double heightM, double timeS) {
    GeodeticPoint site =
        new GeodeticPoint(Math.toRadians(latitudeDeg), Math.toRadians(longitudeDeg), heightM);
    GeodeticPoint vehicle =
        new GeodeticPoint(
            Math.toRadians(35 - 0.01 * timeS), Math.toRadians(-119.6), 5000 + 400 * timeS);
    Vector3D line = EARTH.transform(vehicle).subtract(EARTH.transform(site));
    double azimuthDeg =
        Math.toDegrees(
            Math.atan2(line.dotProduct(site.getEast()), line.dotProduct(site.getNorth())));
    return "%s,%s,%s,%s\n"
        .formatted(
            START.plusMillis(Math.round(1000 * timeS)),
            line.getNorm(),
            (azimuthDeg + 360) % 360,
            90 - Math.toDegrees(Vector3D.angle(line, site.getZenith())));
  }

  /** Traces rays to the vehicle from a site that stands alone. */
  private static List<Table.Row> traced(String options, IntFunction<String> truth) {
    Run run =
        Run.of(
            "time,true_range_m,azimuth_deg,true_elevation_deg\n"
                + IntStream.range(0, 20).mapToObj(truth).collect(Collectors.joining()),
            "point - " + options);
    assertThat(run.status()).as(run.err()).isZero();
    return run.rows();
  }

  private final List<Table.Row> radar = traced(COAST, i -> truth(34.5, -120.5, 50, i));
  private final List<Table.Row> scope =
      traced(PEAK + " --wavelength-nm 550", i -> truth(35.2, -119.5, 2200, i + 0.7));

  private String radarRow(int i) {
    Table.Row row = radar.get(i);
    return "%s,c-band,7,%s,%s,%s,1010,16,80,,,\n"
        .formatted(
            row.text("time"),
            row.get("range_m") + 25 * 149.896229,
            row.get("azimuth_deg") + 5,
            row.text("elevation_deg"));
  }

  private String scopeRow(int i, int target, double turnDeg) {
    Table.Row row = scope.get(i);
    return "%s,scope,%s,,%s,%s,780,4,30,,,\n"
        .formatted(
            row.text("time"), target, row.get("azimuth_deg") + turnDeg, row.text("elevation_deg"));
  }

  private String bothSensors() {
    return IntStream.range(0, 20)
        .mapToObj(i -> radarRow(i) + scopeRow(i, 7, 0))
        .collect(Collectors.joining());
  }

  private Run correct(String rows, String options) throws IOException {
    return Run.of(
        rows,
        "correct - --config "
            + Files.writeString(directory.resolve("file.toml"), STATION)
            + " "
            + options);
  }

  private List<Table.Row> replay(String options) {
    return Run.of("", "replay " + directory.resolve("journal") + " --format csv " + options).rows();
  }

  private void assertOnTheVehicle(List<Table.Row> rows) {
    List<Table.Row> own = rows.stream().filter(row -> row.text("range_m").isEmpty()).toList();
    assertThat(own).hasSize(20);
    // The first comes before the radar has shown a velocity.
    for (int i = 1; i < 20; i++) {
      assertThat(own.get(i).text("flags")).isEqualTo("last-range");
      assertThat(own.get(i).get("true_elevation_deg"))
          .isCloseTo(scope.get(i).get("true_elevation_deg"), within(0.2 / 3600));
    }
  }

  @Test
  void aTheodoliteIsCorrectedForWhereTheRadarHasItsTarget() throws IOException {
    assertOnTheVehicle(correct(HEADER + bothSensors(), "").rows());
    Table.Row far = correct(HEADER + scopeRow(5, 7, 0), "--position").rows().get(0);
    assertThat(far.text("flags")).isEqualTo("far-target");
    assertThat(scope.get(5).get("true_elevation_deg") - far.get("true_elevation_deg"))
        .isBetween(100.0 / 3600, 2 * far.get("elevation_sigma_deg"));
  }

  @Test
  void anotherTargetAnotherDirectionOrAnOldRangeLendsNothing() throws IOException {
    String rows =
        radarRow(0)
            + radarRow(1)
            + scopeRow(1, 8, 0)
            + scopeRow(1, 7, 20)
            + scopeRow(1, 7, 0)
            + scopeRow(12, 7, 0);
    assertThat(correct(HEADER + rows, "").column("flags").subList(2, 6))
        .containsExactly("far-target", "far-target", "last-range", "far-target");
  }

  @Test
  void theDaemonKeepsEachSitesWeatherApartAndItsJournalRepeats() throws Exception {
    String shot = START + ",peak,1,2e6,0,5,,,,,,\n";
    double aloneM =
        Run.of(HEADER + shot, "correct - --frequency-mhz 5600 " + PEAK).only("true_range_m");
    try (InProcessDaemon daemon = new InProcessDaemon(directory, STATION)) {
      OutputStream input = daemon.input();
      input.write((HEADER + START + ",,,,,,1010,16,80,2.45,0.002,60\n" + shot).getBytes(UTF_8));
      daemon.awaitMetric("published_total", 1);
      assertThat(replay("").get(0).text("flags")).contains("no-weather");

      daemon
          .input(1)
          .write(
              ("time,pressure_hpa,temperature_c,humidity_pct\n" + START + ",780,4,30\n")
                  .getBytes(UTF_8));
      Program.waitUntil(() -> daemon.get("/status").contains("for sensor 3"));
      input.write((shot + bothSensors().replace("780,4,30", ",,")).getBytes(UTF_8));
      daemon.awaitMetric("published_total", 42);
      assertThat(daemon.metric("weather_doubtful")).isZero();
    }
    Table.Row peak = replay("--from-sequence 2").get(0);
    assertThat(peak.text("flags")).isEmpty();
    assertThat(peak.get("true_range_m")).isCloseTo(aloneM, within(1e-3));
    assertOnTheVehicle(replay(""));
    assertOnTheVehicle(replay("--sensor scope --angles-alone last-range"));
    assertThat(Run.of("", "replay " + directory.resolve("journal") + " --verify").out())
        .endsWith(" 0 different\n");
    assertThat(replay("--sensor peak --humidity-pct 60").get(1).get("true_range_m"))
        .isLessThan(aloneM - 0.05);
    assertThat(replay("--humidity-pct 60").get(1).get("true_range_m"))
        .isCloseTo(aloneM, within(1e-3));
  }

  @Test
  void aLogOrAnOptionServesAMastOnlyIfItIsForThatSensor() throws IOException {
    String rows =
        "time,sensor,range_m,azimuth_deg,elevation_deg\n"
            + START
            + ",peak,2e6,0,5\n"
            + START
            + ",c-band,2e6,0,5\n";
    double aloneM =
        Run.of(rows, "correct - --frequency-mhz 5600 " + PEAK).rows().get(0).get("true_range_m");
    String coast =
        "time,sensor,pressure_hpa,temperature_c,humidity_pct\n" + START + ",,1010,16,80\n";
    Path log = Files.writeString(directory.resolve("log.csv"), coast);
    for (String options : List.of("--weather " + log, "--pressure-hpa 1010")) {
      Run run = correct(rows, options);
      assertThat(run.rows().get(0).text("true_range_m")).isEmpty();
      assertThat(run.err()).contains("peak has its own mast");
    }
    Files.writeString(log, coast + START + ",3,780,4,30\n");
    assertThat(correct(rows, "--weather " + log).column("flags")).containsOnly("");
    for (String options :
        List.of(
            "--weather " + log,
            "--sensor peak --pressure-hpa 780 --temperature-c 4 --humidity-pct 30")) {
      assertThat(correct(rows, options).rows().get(0).get("true_range_m"))
          .isCloseTo(aloneM, within(1e-3));
    }
  }

  @Test
  void nearbyTheStationStandsInForASilentMastAndLendsItsZenithDelay() throws Exception {
    String near = STATION.replace(AT_PEAK, "height_m = 250\n");
    String shot = START + ",peak,1,6e4,0,90,%s,,,\n";
    try (InProcessDaemon daemon = new InProcessDaemon(directory, near)) {
      daemon
          .input()
          .write(
              (HEADER
                      + START
                      + ",,,,,,1010,16,80,2.38,,\n"
                      + shot.formatted(",,")
                      + shot.formatted("986.4,14.7,80"))
                  .getBytes(UTF_8));
      daemon.awaitMetric("published_total", 2);
    }
    for (Table.Row row : replay("")) {
      assertThat(row.text("flags")).isEmpty();
      // 200 m of air with a refractivity of 332 is below the radar.
      assertThat(6e4 - row.get("true_range_m")).isCloseTo(2.38 - 200 * 332e-6, within(0.002));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          range_from = "c-band" | range_from = "x-band" | no [[sensor]] has the id or name
          range_from = "c-band" | range_from = 2 | names this sensor itself
          id = 3 | id = 3; range_from = "scope" | is optical, so it has no range
          id = 1 | id = 1; range_from = "peak" | has a range_from itself
          id = 2 | id = 2; angles_alone = "far-target" | range_from is for angles_alone
          ['scope', 3] | ['scope'] | weather is brought 50 km at most
          ['scope', 3] | ['scope', 3, 4] | no [[sensor]] has the id or name 4
          height_m = 2200 | # | needs all of latitude_deg
          """)
  void mistakesAreNamed(String right, String wrong, String message) {
    assertThatThrownBy(
            () -> StationFile.parse("test", STATION.replace(right, wrong.replace("; ", "\n"))))
        .hasMessageContaining(message);
  }
}
