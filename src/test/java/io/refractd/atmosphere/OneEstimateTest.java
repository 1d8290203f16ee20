package io.refractd.atmosphere;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.station.JournalPolicy;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.Run;
import io.refractd.testing.SimulatedStation;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each source fades with age and distance, and none switches off. */
class OneEstimateTest {
  private static final Instant START =
      Instant.ofEpochSecond(Frames.TIME_NS / 1_000_000_000).minus(Duration.ofHours(6));
  private static final String SITE =
      "correct - --latitude-deg 45 --longitude-deg 10 --height-m 0" + Run.NO_ELECTRONS;
  private static final String WEATHER = " --pressure-hpa 1010 --temperature-c 20 --humidity-pct 60";
  private static final long HOUR_NS = TimeUnit.HOURS.toNanos(1);

  @TempDir Path directory;

  private static String sonde(Instant launched, double latitudeDeg, int humidityPct) {
    String start = "here," + launched + "," + latitudeDeg + ",10,0,";
    return start
        + "1010,20,60\n"
        + Stream.of("925,15", "850,11", "700,2", "600,-6", "500,-15", "400,-27", "300,-42")
            .map(level -> start + level + "," + humidityPct + "\n")
            .collect(Collectors.joining());
  }

  private String soundings(String... sondes) throws IOException {
    String header =
        "station,time,latitude_deg,longitude_deg,height_m,pressure_hpa,temperature_c,humidity_pct\n";
    return " --sounding "
        + Files.writeString(directory.resolve("sondes.csv"), header + String.join("", sondes));
  }

  private static List<Table.Row> every(Duration step, int from, int to, String options) {
    String rows =
        IntStream.rangeClosed(from, to)
            .mapToObj(i -> START.plus(step.multipliedBy(i)) + ",3e6,0,5\n")
            .collect(Collectors.joining());
    return Run.of("time,range_m,azimuth_deg,elevation_deg\n" + rows, SITE + WEATHER + options)
        .rows();
  }

  private static double atStartM(String options) {
    return every(Duration.ZERO, 0, 0, options).get(0).get("range_correction_m");
  }

  private static double largestStep(List<Table.Row> rows, String column) {
    return IntStream.range(1, rows.size())
        .mapToDouble(i -> Math.abs(rows.get(i).get(column) - rows.get(i - 1).get(column)))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(doubles = {45, 46.5})
  void theAirPassesFromOneSoundingToTheNextWithNoStep(double latitudeDeg) throws IOException {
    String dry = sonde(START, latitudeDeg, 10);
    String wet = sonde(START.plus(Duration.ofHours(12)), latitudeDeg, 95);
    List<Table.Row> rows =
        every(
            Duration.ofMinutes(10),
            -12,
            156,
            soundings(dry, wet, sonde(START.plus(Duration.ofDays(1)), latitudeDeg, 10)));
    double swingM = rows.get(84).get("range_correction_m") - rows.get(12).get("range_correction_m");
    assertThat(swingM).isGreaterThan(0.5);
    assertThat(largestStep(rows, "range_correction_m"))
        .as("a line would take 72 steps")
        .isLessThan(swingM / 55);
    assertThat(rows.get(12).get("range_correction_m"))
        .isCloseTo(atStartM(soundings(dry)), within(0.002));
    assertThat(rows.get(48).get("range_sigma_m")).isGreaterThan(rows.get(12).get("range_sigma_m"));
  }

  @Test
  void aSoundingJustAfterThePassOutweighsAnEarlierOne() throws IOException {
    String after = sonde(START.plusSeconds(1800), 45, 95);
    String before = sonde(START.minus(Duration.ofHours(6)), 45, 10);
    double afterM = atStartM(soundings(after));
    assertThat(atStartM(soundings(before, after)))
        .isCloseTo(afterM, within(0.1 * (afterM - atStartM(soundings(before)))));
  }

  @Test
  void aSoundingFadesToNothingWithDistanceAndCountsOnceIfItComesTwice() throws IOException {
    double noneM = atStartM("");
    double wholeM = atStartM(soundings(sonde(START, 45, 95)));
    double last = 1;
    for (double latitudeDeg = 45.25; latitudeDeg < 52; latitudeDeg += 0.25) {
      double share =
          (atStartM(soundings(sonde(START, latitudeDeg, 95))) - noneM) / (wholeM - noneM);
      assertThat(last - share).isBetween(-0.001, 0.08);
      last = share;
    }
    assertThat(last).isZero();
    String far = sonde(START, 47, 95);
    assertThat(atStartM(soundings(far, far.replace("here", "there"))))
        .isCloseTo(atStartM(soundings(far)), within(1e-4));
  }

  @Test
  void aLogsLastZenithDelayAndGradientsFadeWithNoStep() throws IOException {
    Path log =
        Files.writeString(
            directory.resolve("log.csv"),
            "time,zenith_delay_m,gradient_north_m\n" + START + ",2.56,0.002\n");
    List<Table.Row> rows = every(Duration.ofMinutes(30), 0, 340, " --weather " + log);
    Table.Row none = every(Duration.ofMinutes(30), 340, 340, "").get(0);
    double offsetM = rows.get(0).get("range_correction_m") - atStartM("");
    assertThat(offsetM).isGreaterThan(1);
    assertThat(largestStep(rows, "range_correction_m")).isLessThan(0.04 * offsetM);
    assertThat(rows.get(340).cells()).isEqualTo(none.cells());
    assertThat(rows).allMatch(row -> row.text("flags").isEmpty());
  }

  /** In six hours the pressure falls by 6 hPa, which takes 14 mm off the delay. */
  @Test
  void anOldZenithDelayFollowsTheBarometerInRowsInALogAndLive() throws IOException {
    String header = "time,pressure_hpa,temperature_c,humidity_pct,zenith_delay_m";
    List<String> readings =
        IntStream.rangeClosed(0, 6)
            .mapToObj(
                h ->
                    START.plus(Duration.ofHours(h))
                        + ","
                        + (1010 - h)
                        + ",2"
                        + h % 2
                        + ",6"
                        + h % 2
                        + ","
                        + (h == 0 ? "2.56" : ""))
            .toList();
    Instant later = START.plus(Duration.ofHours(6));
    String row = "time,range_m,elevation_deg\n" + later + ",3e6,90\n";
    double noneM = Run.of(row, SITE + WEATHER.replace("1010", "1004")).only("range_correction_m");
    double expectedM = noneM + Math.exp(-6 / 24.0) * (2.56 - 6 * 0.002277 - noneM);

    List<Table.Row> rows =
        Run.of(
                header
                    + ",range_m,elevation_deg\n"
                    + String.join(",3e6,90\n", readings)
                    + ",3e6,90\n",
                SITE)
            .rows();
    assertThat(rows.get(6).get("range_correction_m")).isCloseTo(expectedM, within(1e-4));

    Path log =
        Files.writeString(
            directory.resolve("log.csv"), header + "\n" + String.join("\n", readings));
    assertThat(Run.of(row, SITE + " --weather " + log).only("range_correction_m"))
        .isCloseTo(expectedM, within(1e-4));

    try (SimulatedStation station =
        new SimulatedStation(
            """
            [station]
            name = "test"
            latitude_deg = 45
            longitude_deg = 10
            height_m = 0
            [[sensor]]
            id = 1
            name = "radar"
            kind = "radar"
            model = "ray-trace"
            frequency_mhz = 300000
            """
                + Stations.input("tcp://127.0.0.1:0", "csv"))) {
      station.send(0, (header + ",vertical_tec_tecu\n").getBytes(UTF_8));
      for (int h = 0; h <= 6; h++) {
        station.pass(h == 0 ? 0 : HOUR_NS);
        station.send(0, (readings.get(h) + ",0\n").getBytes(UTF_8));
      }
      station.buildTables();
      Frames.Result live = station.correct(Frames.measurement(1, 1, 3e6, 90));
      assertThat(3e6 - live.trueRangeM()).isCloseTo(expectedM, within(1e-4));
      assertThat(live.rangeSigmaM()).isCloseTo(rows.get(6).get("range_sigma_m"), within(1e-4));
    }
  }

  @Test
  void soundingsForecastsAndAnOldDelayReplayBitForBit() throws IOException {
    Site site = new Site(45, 0, 10);
    List<Contribution> columns = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      List<Sounding.Level> levels =
          List.of(
              new Sounding.Level(1010, 20, 60),
              new Sounding.Level(850, 11 + i, 20 * i + 10),
              new Sounding.Level(700, 2, 50),
              new Sounding.Level(500, -15, 40),
              new Sounding.Level(300, -42, 30));
      Instant time = START.plus(Duration.ofHours(14 * (i % 2)));
      columns.add(
          new Contribution(i < 2 ? "weather_model" : "soundings", "column " + i)
              .withColumn(
                  i < 2
                      ? Sounding.forecast("gfs", site, time, levels)
                      : new Sounding(
                          new Sounding.Origin("s" + i, 43 + i, 10, 0), time, true, levels)));
    }
    AirSource source =
        new AirSource() {
          @Override
          public List<Contribution> contribute(Occasion occasion, Consumer<String> notes) {
            return columns;
          }

          @Override
          public Standing standing(Knowledge known, Occasion now) {
            return new Standing(List.of(), null, List.of());
          }
        };
    String text =
        Stations.SITE_AND_SENSORS.replaceFirst("(?s)\\[\\[sensor.*", "")
            + "[[sensor]]\nid = 1\nname = 'radar'\nkind = 'radar'\nmodel = 'ray-trace'\n"
            + Stations.input("tcp://127.0.0.1:0", "csv");
    JournalPolicy policy =
        new JournalPolicy(directory, 1 << 30, JournalPolicy.ANY_AGE, 1 << 17, 1000, true);
    try (Log log = new Log(line -> {});
        JournalWriter journal = JournalWriter.open(policy, log);
        SimulatedStation station = new SimulatedStation(text, journal)) {
      station.offer(new AirResolver(Map.of("soundings", source)));
      station.send(0, "pressure_hpa,temperature_c,humidity_pct,zenith_delay_m\n".getBytes(UTF_8));
      for (int h = 0; h < 5; h++) {
        station.pass(HOUR_NS);
        station.send(
            0, "%d,2%d,60,%s\n".formatted(1010 - h, h % 2, h == 0 ? "2.5" : "").getBytes(UTF_8));
        station.buildTables();
        station.correct(Frames.measurement(1, h, 3e6, 5));
      }
    }
    Run verified = Run.of("", "replay " + directory + " --verify");
    assertThat(verified.status()).as(verified.out() + verified.err()).isZero();
    assertThat(verified.out())
        .contains("5 frames")
        .doesNotContain("largest difference", "not checked");
  }

  /** November in the Po valley is never so hot and humid for long. */
  @Test
  void aStaleSurfaceReadingFadesTowardTheUsualWeather() throws IOException {
    Path log =
        Files.writeString(
            directory.resolve("log.csv"),
            "time,pressure_hpa,temperature_c,humidity_pct\n" + START + ",1010,24,80\n");
    List<Table.Row> rows = every(Duration.ofMinutes(10), 0, 143, " --weather " + log);
    double fallM = rows.get(0).get("range_correction_m") - rows.get(143).get("range_correction_m");
    assertThat(rows.get(4).get("range_correction_m"))
        .isEqualTo(rows.get(0).get("range_correction_m"));
    assertThat(fallM).isBetween(0.3, 1.0);
    assertThat(largestStep(rows, "range_correction_m")).isLessThan(fallM / 50);
    assertThat(rows.get(143).text("flags")).contains("stale-weather");
  }

  @Test
  void anOlderZenithDelayDoesNotHideThatTheWeatherIsStale() throws IOException {
    String text =
        "time,pressure_hpa,temperature_c,humidity_pct,zenith_delay_m\n%s,1010,20,60,2.5\n%s,1011,21,61,\n"
            .formatted(START, START.plus(Duration.ofHours(6)));
    Path log = Files.writeString(directory.resolve("log.csv"), text);
    assertThat(every(Duration.ofHours(3), 2, 3, " --weather " + log))
        .extracting(row -> row.text("flags"))
        .containsExactly("", "stale-weather");
  }

  @Test
  void aSoundingFromAMountainDoesNotVouchForTheAirOfAValley() throws IOException {
    String high = sonde(START, 45, 50).lines().skip(2).collect(Collectors.joining("\n"));
    String row = "time,range_m,elevation_deg\n" + START + ",5000,0.05\n";
    assertThat(
            Run.of(row, SITE + WEATHER + soundings(high.replace(",10,0,", ",10,1500,")))
                .only("elevation_sigma_deg"))
        .isCloseTo(
            Run.of(row, SITE + WEATHER).only("elevation_sigma_deg"), Percentage.withPercentage(2));
  }

  @Test
  void aStuckDelayIsStillSuspectAfterItStops() {
    StringBuilder rows =
        new StringBuilder("time,range_m,elevation_deg,pressure_hpa,zenith_delay_m\n");
    for (int h = 0; h <= 100; h++) {
      rows.append(
          "%s,3e6,90,101%d,%s\n"
              .formatted(START.plusSeconds(1800L * h), h % 2, h < 100 ? "2.56" : ""));
    }
    List<Table.Row> out = Run.of(rows.toString(), SITE + WEATHER).rows();
    assertThat(out.subList(99, 101))
        .allMatch(row -> row.text("flags").contains("doubtful-weather"));
  }

  @Test
  void aDelayThatNoVapourExplainsIsFlaggedAndThenForgotten() {
    String rows =
        "time,range_m,elevation_deg,zenith_delay_m\n%s,3e6,90,2.1\n%s,3e6,90,\n"
            .formatted(START, START.plus(Duration.ofHours(2)));
    List<Table.Row> out = Run.of(rows, SITE + WEATHER).rows();
    assertThat(out.get(0).text("flags")).contains("outside-model");
    assertThat(out.get(1).get("range_correction_m"))
        .isEqualTo(
            Run.of(rows.replace("2.1", ""), SITE + WEATHER)
                .rows()
                .get(1)
                .get("range_correction_m"));
  }

  @Test
  void aRayJustBelowTheHorizonBendsAsOneJustAboveIt() {
    List<Table.Row> rows =
        Run.of(
                "range_m,elevation_deg\n3000,-0.02\n3000,0.02\n",
                SITE.replace("height-m 0", "height-m 30") + WEATHER)
            .rows();
    assertThat(rows.get(0).get("elevation_correction_deg"))
        .isCloseTo(rows.get(1).get("elevation_correction_deg"), Percentage.withPercentage(2));
  }
}
