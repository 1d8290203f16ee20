package io.refractd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.IonexDay;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The daemon, {@code correct --config} and {@code replay} agree, when they know the same. */
class OnePathTest {
  private static final String GFS = "data/weather-model/gfs-2011100800-f072-2p5deg.grib2";
  private static final String TIME = "2011-10-11T00:05:00Z";
  private static final String HEADER =
      "time,sensor,range_m,azimuth_deg,elevation_deg,range_rate_mps,elevation_rate_dps,pressure_hpa,temperature_c,humidity_pct,wavelength_nm\n";
  private static final List<String> RESULTS =
      List.of(
          "true_range_m",
          "true_elevation_deg",
          "true_range_rate_mps",
          "range_sigma_m",
          "elevation_sigma_deg",
          "true_azimuth_deg",
          "azimuth_sigma_deg",
          "range_rate_sigma_mps");

  /** Files trace their first rays and the daemon has tables, which the manual puts 0.1 mm apart. */
  private static final double SAME_M = 1e-4;

  private static final String SOUNDING =
      """
      station,time,latitude_deg,longitude_deg,height_m,pressure_hpa,temperature_c,humidity_pct
      %1$s,%2$s,%3$s,12.9,619,945,8,80
      %1$s,%2$s,%3$s,12.9,619,850,4,20
      %1$s,%2$s,%3$s,12.9,619,700,-4,15
      %1$s,%2$s,%3$s,12.9,619,500,-20,15
      %1$s,%2$s,%3$s,12.9,619,300,-45,15
      %1$s,%2$s,%3$s,12.9,619,200,-55,5
      """;

  private static final String GNSS =
      """
      %=TRO 2.00
      +TROP/DESCRIPTION
       TIME SYSTEM UTC
       TROPO PARAMETER NAMES TROTOT STDDEV TGNTOT TGETOT
      -TROP/DESCRIPTION
      +SITE/ID
       TEST00XXX A 00000M000 P made up 12.879 49.144 666.0 619.0
      -SITE/ID
      +TROP/SOLUTION
       TEST00XXX 2011:284:00000 2310.0 1.5 1.4 -0.3
       TEST00XXX 2011:284:00600 2310.0 1.5 1.4 -0.3
      -TROP/SOLUTION
      %=ENDTRO
      """;

  @TempDir Path directory;
  private InProcessDaemon daemon;
  private OutputStream input;
  private int sent;

  private static String station(String... sources) {
    StringBuilder text =
        new StringBuilder(
            """
            [station]
            name = "test"
            latitude_deg = 49.144
            longitude_deg = 12.879
            height_m = 619
            [atmosphere]
            """);
    for (String source : sources) {
      text.append("%s = '%1$s'\n".formatted(source))
          .append(source.equals("gnss") ? "gnss_station = 'TEST'\n" : "");
    }
    String sensor = "[[sensor]]\nid = %s\nname = '%s'\nbudget_us = 4000000\n%s\n";
    return text
        + sensor.formatted(1, "radar", "kind = 'radar'\nmodel = 'ray-trace'\nfrequency_mhz = 5600")
        + sensor.formatted(
            2, "laser", "kind = 'laser'\nmodel = 'ray-trace'\nwavelength_nm = 532\nheight_m = 649")
        + sensor.formatted(
            3, "twin", "kind = 'radar'\nmodel = 'single-layer'\nfrequency_mhz = 5600")
        + Stations.input(Load.ANY_TCP, "csv")
        + Stations.output(Load.ANY_TCP, "native")
        + Load.JOURNAL
        + "[tuning]\nwarm_up_s = 0\n";
  }

  private Path fill(String source) throws IOException {
    Path file = Files.createDirectories(directory.resolve(source)).resolve("file");
    return switch (source) {
      case "soundings" ->
          Files.writeString(file, SOUNDING.formatted("own", "2011-10-10T23:15:00Z", 49.1));
      case "gnss" -> Files.writeString(file, GNSS);
      case "ionosphere" -> IonexDay.write(file, LocalDateTime.parse("2011-10-11T00:00"));
      default -> {
        Needs.program("grib_ls");
        yield Files.copy(Needs.shared(GFS), file);
      }
    };
  }

  private void start(String... sources) throws Exception {
    daemon = new InProcessDaemon(directory, station(sources));
    input = daemon.input();
    input.write(HEADER.getBytes(UTF_8));
  }

  @AfterEach
  void stop() {
    if (daemon != null) {
      daemon.close();
    }
  }

  private static String row(String sensor, String wavelengthNm) {
    return TIME + "," + sensor + ",4e7,30,5,-3000,0.05,945,8,80," + wavelengthNm + "\n";
  }

  private Table.Row correct(String row, String options) {
    Run run =
        Run.of(
            HEADER + row,
            "correct - --config " + directory.resolve("station.toml") + " " + options);
    assertThat(run.status()).as(run.err()).isZero();
    return run.rows().get(0);
  }

  private List<Table.Row> replay(String options) {
    Run run = Run.of("", "replay " + directory.resolve("journal") + " --format csv " + options);
    assertThat(run.status()).as(run.err()).isZero();
    return run.rows();
  }

  private Table.Row last(String options) {
    return replay(options + " --from-sequence " + sent).get(0);
  }

  /**
   * Sends a row until the daemon, which reads files and builds tables meanwhile, gives this range.
   */
  private Table.Row awaitRange(String row, Table.Row expected) {
    Awaitility.await()
        .atMost(Duration.ofSeconds(30))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(30))
        .pollInSameThread()
        .untilAsserted(
            () -> {
              input.write(row.getBytes(UTF_8));
              sent++;
              daemon.awaitMetric("published_total", sent);
              assertThat(last("").get("true_range_m"))
                  .isCloseTo(expected.get("true_range_m"), within(SAME_M));
            });
    return last("");
  }

  private static void assertAlike(Table.Row one, Table.Row other) {
    for (String name : RESULTS) {
      assertThat(one.get(name))
          .as(name)
          .isCloseTo(other.get(name), within(name.endsWith("deg") ? 0.01 / 3600 : SAME_M));
    }
    assertThat(one.text("flags")).isEqualTo(other.text("flags"));
  }

  private void assertOwnModelRepeatsEveryFrame() {
    String traced = "--sensor radar --sensor laser";
    assertThat(replay(traced + " --model ray-trace")).isNotEmpty().isEqualTo(replay(traced));
    assertThat(Run.of("", "replay " + directory.resolve("journal") + " --verify").out())
        .endsWith(" 0 different\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "soundings",
        "weather_model",
        "gnss",
        "ionosphere",
        "soundings weather_model gnss ionosphere"
      })
  void eachSourceAndAllTogether(String names) throws Exception {
    for (String source : names.split(" ", -1)) {
      fill(source);
    }
    Files.writeString(directory.resolve("station.toml"), station());
    double bareM = correct(row("radar", ""), "").get("true_range_m");
    start(names.split(" ", -1));
    Table.Row radar = correct(row("radar", ""), "");
    assertThat(radar.get("true_range_m")).as("the source counts").isNotCloseTo(bareM, within(0.01));
    for (String sensor : List.of("radar", "laser", "twin")) {
      Table.Row filed = correct(row(sensor, ""), "");
      assertAlike(awaitRange(row(sensor, ""), filed), filed);
    }
    assertAlike(last("--model ray-trace"), radar);
    assertOwnModelRepeatsEveryFrame();
  }

  @ParameterizedTest
  @CsvSource({
    "soundings,--sounding",
    "weather_model,--weather-model",
    "gnss,--gnss",
    "gnss,--weather",
    "ionosphere,--ionosphere"
  })
  void aPassIsDoneAgainWithAirThatCameLater(String source, String option) throws Exception {
    start();
    Table.Row published = awaitRange(row("radar", ""), correct(row("radar", ""), ""));
    String later = option + " " + fill(source);
    assertAlike(last(later), correct(row("radar", ""), later));
    assertThat(last(later).get("true_range_m"))
        .isNotCloseTo(published.get("true_range_m"), within(0.01));
  }

  @Test
  void aPassIsDoneAgainWithOtherWeatherAnotherFrequencyOrAnotherStationFile() throws Exception {
    fill("ionosphere");
    start("ionosphere");
    awaitRange(row("radar", ""), correct(row("radar", ""), ""));
    assertAlike(last("--humidity-pct 40"), correct(row("radar", "").replace(",80,", ",40,"), ""));
    assertAlike(last("--frequency-mhz 2200"), correct(row("radar", ""), "--frequency-mhz 2200"));
    fill("gnss");
    Path file =
        Files.writeString(
            directory.resolve("station.toml"),
            station("ionosphere", "gnss").replace("5600", "9000"));
    assertAlike(last("--config " + file), correct(row("radar", ""), ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"soundings", "weather_model", "gnss", "ionosphere"})
  void aFileThatIsWithdrawnNoLongerCounts(String source) throws Exception {
    Path file = fill(source);
    start(source);
    awaitRange(row("radar", ""), correct(row("radar", ""), ""));
    assertThat(daemon.metric("folder_stale")).isZero();
    Files.delete(file);
    Table.Row without = correct(row("radar", ""), "");
    assertAlike(awaitRange(row("radar", ""), without), without);
    assertThat(daemon.metric("folder_stale")).isOne();
    assertOwnModelRepeatsEveryFrame();
  }

  @Test
  void eachSensorsOwnWeatherIsReplayedAndOutlivesARestart() throws Exception {
    start();
    String dry = row("twin", "").replace(",80,", ",20,");
    awaitRange(dry, correct(dry, ""));
    awaitRange(row("radar", ""), correct(row("radar", ""), ""));
    assertOwnModelRepeatsEveryFrame();
    daemon.close();

    start();
    input.write(dry.replace("945,8,20", ",,").getBytes(UTF_8));
    daemon.awaitMetric("published_total", 1);
    sent++;

    assertAlike(last(""), correct(dry, ""));
  }

  @Test
  void aReloadAddsAndRemovesFoldersAtOnce() throws Exception {
    Files.createDirectory(directory.resolve("gnss"));
    start();
    daemon.reload(station("gnss"));
    assertThat(daemon.metric("folder_stale")).isOne();
    assertThat(daemon.get("/status")).contains("gnss folder");
    daemon.reload(station());
    assertThat(daemon.metric("folder_stale")).isZero();
  }

  @Test
  void aLiveWavelengthIsHeededFromItsFirstSample() throws Exception {
    start();
    Table.Row green = awaitRange(row("laser", ""), correct(row("laser", ""), ""));
    input.write(row("laser", "1064").getBytes(UTF_8));
    daemon.awaitMetric("published_total", ++sent);
    assertAlike(last(""), correct(row("laser", "1064"), ""));
    assertThat(last("").get("true_range_m") - green.get("true_range_m")).isGreaterThan(0.3);
    assertAlike(awaitRange(row("laser", ""), green), green);
    assertOwnModelRepeatsEveryFrame();
    input.write(row("radar", "1064").getBytes(UTF_8));
    daemon.awaitMetric("rejected_total", 1);
    assertThat(daemon.get("/status")).contains("is a radar, but a wavelength is given");
  }

  @Test
  void soundingsFromFarAwayDoNotDisplaceTheSitesOwn() throws Exception {
    Path far = fill("soundings").resolveSibling("far");
    start("soundings");
    Table.Row own = correct(row("radar", ""), "");
    StringBuilder many = new StringBuilder();
    for (int i = 0; i < 70; i++) {
      many.append(SOUNDING.formatted("far" + i, "2011-10-11T00:00:00Z", 12));
    }
    Files.move(Files.writeString(far.resolveSibling(".far"), many), far);
    Program.waitUntil(() -> daemon.log().contains("read " + far));
    awaitRange(row("radar", ""), own);
    Files.delete(far);
    awaitRange(row("radar", ""), own);
  }

  @Test
  void manyTargetsInTurnAndTargetsWithLikeNamesEachGetTheirRates() throws Exception {
    start();
    StringBuilder rows =
        new StringBuilder(
            "time,sensor,target,range_m,elevation_deg,range_rate_mps,pressure_hpa,temperature_c,humidity_pct\n");
    for (int step = 0; step < 20; step++) {
      for (int target = 0; target < 100; target++) {
        rows.append(
            "%s,twin,%s,%s,%s,-3000,945,8,80\n"
                .formatted(
                    Instant.parse(TIME).plusSeconds(step),
                    target,
                    2e6 + 1e4 * target - 3000 * step,
                    10 + target / 2.0 + 0.05 * step));
      }
    }
    input.write(rows.toString().getBytes(UTF_8));
    daemon.awaitMetric("published_total", 2000);
    List<String> live =
        replay("--from-sequence 1901").stream()
            .map(row -> row.text("true_range_rate_mps"))
            .toList();
    assertThat(live).hasSize(100).doesNotContain("");
    // These two names have the same hash code.
    String named = rows.toString().replace("twin,0,", "twin,Aa,").replace("twin,1,", "twin,BB,");
    assertThat(
            Run.of(named, "correct - --config " + directory.resolve("station.toml"))
                .column("true_range_rate_mps")
                .subList(1900, 2000))
        .isEqualTo(live);
  }

  @Test
  void twoInstrumentsWhoseClocksDifferKeepTheirOwnTracksInOneFile() {
    StringBuilder rows = new StringBuilder("time,sensor,range_m,elevation_deg,range_rate_mps\n");
    for (int i = 0; i < 40; i++) {
      rows.append(
          "%s,%s,%s,%s,-3000\n"
              .formatted(
                  Instant.parse(TIME).plusSeconds(i / 2 + 3600 * (i % 2)),
                  i % 2,
                  2e6 - 3000 * (i / 2),
                  10 + 0.05 * (i / 2)));
    }
    assertThat(
            Run.of(rows.toString(), "correct - --standard-weather")
                .column("true_range_rate_mps")
                .subList(38, 40))
        .doesNotContain("");
  }
}
