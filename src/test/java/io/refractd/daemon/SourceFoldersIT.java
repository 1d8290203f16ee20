package io.refractd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.net.httpserver.HttpServer;
import io.refractd.testing.Frames;
import io.refractd.testing.IonexDay;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real daemon follows the files that come into its folders, and its journal then verifies. */
class SourceFoldersIT {
  private static final String GFS = "data/weather-model/gfs-2011100800-f072-2p5deg.grib2";
  private static final String HEADER =
      "time,range_m,azimuth_deg,elevation_deg,pressure_hpa,temperature_c,humidity_pct,"
          + "vertical_tec_tecu,frequency_mhz\n";
  private static final int NO_IONOSPHERE = 512;
  private static final double M_PER_TECU = 0.012851;

  /** A station with one radar, whose rows the test writes and whose frames it reads. */
  private record Radar(LiveDaemon daemon, InputStream frames, OutputStream rows)
      implements AutoCloseable {
    static Radar start(Path directory, String site, String folders, String sensor)
        throws Exception {
      String station =
          """
          [station]
          name = "test"
          %s
          [atmosphere]
          %s
          [[sensor]]
          id = 1
          name = "c-band"
          kind = "radar"
          budget_us = 4000000
          %s
          """
                  .formatted(site, folders, sensor)
              + Stations.input(Load.ANY_TCP, "csv", "sensor = 1")
              + Stations.output(Load.ANY_TCP, "native")
              + Load.JOURNAL;
      LiveDaemon daemon = new LiveDaemon(directory, "-Xmx64m", station);
      Radar radar =
          new Radar(daemon, daemon.subscribe(0), daemon.connect("input", 0).getOutputStream());
      radar.rows.write(HEADER.getBytes(UTF_8));
      return radar;
    }

    Frames.Result ask(String row) throws IOException {
      rows.write((row + "\n").getBytes(UTF_8));
      return Frames.nextResult(frames);
    }

    String status() throws IOException {
      return Run.of("", "status " + daemon.url("metrics", 0)).out();
    }

    @Override
    public void close() throws IOException {
      daemon.close();
    }
  }

  @TempDir Path directory;
  private final List<String> asked = new CopyOnWriteArrayList<>();

  /** Runs the script against a server on loopback that always gives one answer. */
  private int fetch(String path, int status, byte[] answer, Path folder) throws Exception {
    Needs.program("curl");
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/",
        exchange -> {
          asked.add(exchange.getRequestURI().toString());
          exchange.sendResponseHeaders(status, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort() + path;
      ProcessBuilder script =
          new ProcessBuilder("sh", "systemd/fetch-weather-model", url, folder.toString());
      script.environment().put("no_proxy", "*");
      return script.redirectError(ProcessBuilder.Redirect.DISCARD).start().waitFor();
    } finally {
      server.stop(0);
    }
  }

  private Run replay(String option) {
    return Run.of("", "replay " + directory.resolve("journal") + " " + option);
  }

  /** Waits until the daemon gives what {@code correct} gives for a row only with a source. */
  private static void awaitAgreement(Radar radar, String row, String source) throws Exception {
    String command = "correct - --latitude-deg 49.144 --longitude-deg 12.879 --height-m 619";
    double expectedM = Run.of(HEADER + row + "\n", command + " " + source).only("true_range_m");
    assertThat(Run.of(HEADER + row + "\n", command).only("true_range_m"))
        .isNotCloseTo(expectedM, within(0.02));
    Program.waitUntil(() -> Math.abs(radar.ask(row).trueRangeM() - expectedM) < 0.001);
  }

  @Test
  void aFetchedForecastAndThenAGnssFileAreUsedAndTheirLackIsReported() throws Exception {
    Needs.program("grib_ls");
    Path forecast = Needs.shared(GFS);
    Path solution = Needs.shared("data/gnss/cod0epnfin_2024014_tro_slice.tro");
    Path model = Files.createDirectory(directory.resolve("model"));
    Path gnss = Files.createDirectory(directory.resolve("gnss"));
    try (Radar radar =
        Radar.start(
            directory,
            "latitude_deg = 49.144\nlongitude_deg = 12.879\nheight_m = 619",
            "weather_model = 'model'\ngnss = 'gnss'\ngnss_station = 'WTZR'",
            "model = 'ray-trace'")) {
      LiveDaemon daemon = radar.daemon();
      assertThat(daemon.metric("weather_model_age_seconds")).isInfinite();
      assertThat(daemon.metric("folder_stale")).isEqualTo(2);
      assertThat(fetch("/gfs", 200, Files.readAllBytes(forecast), model)).isZero();
      awaitAgreement(
          radar, "2011-10-11T00:05:00Z,4e7,30,5,945,0,80,,", "--weather-model " + forecast);
      // The run was three days and five minutes before the row.
      assertThat(daemon.metric("weather_model_age_seconds")).isCloseTo(259_500, within(60.0));
      assertThat(radar.status())
          .contains("* weather_model_levels", "forecast", "gnss folder")
          .doesNotContain("weather_model folder", "127.0.0.1:0");

      Files.copy(solution, gnss.resolve("day.tro"));
      awaitAgreement(
          radar,
          "2024-01-14T00:29:42Z,4e7,30,5,945,0,80,,",
          "--gnss-station WTZR --weather " + solution);
      assertThat(radar.status())
          .contains("* gradient_north_m", "* zenith_delay_m", "the gnss folder")
          .containsPattern("weather_model folder.*nothing within 6 hours");
      assertThat(daemon.metric("folder_stale", "weather_model")).isOne();
      assertThat(daemon.metric("folder_stale", "gnss")).isZero();
      Files.delete(model.resolve("forecast"));
      Program.waitUntil(() -> radar.status().contains("no weather model covers"));
    }
    assertThat(replay("--verify").status()).isZero();
    assertThat(replay("--explain").out()).contains("weather model forecast", "gradients  north");
  }

  /** MintPy finds 65.15526 TECU over this site at this time, in these maps. */
  @Test
  void mapsAndThenAMeasuredContentAreUsed() throws Exception {
    String zenith = "2015-11-15T23:07:00Z,1e9,0,90,1013,15,50,";
    Path folder = Files.createDirectory(directory.resolve("ionosphere"));
    byte[] maps = Files.readAllBytes(Needs.shared("data/ionosphere/jplg3190.15i.gz"));
    Files.write(folder.resolve("cut.gz"), Arrays.copyOf(maps, 30_000));
    try (Radar radar =
        Radar.start(
            directory,
            "latitude_deg = -21.3\nlongitude_deg = -67.4\nheight_m = 0",
            "ionosphere = 'ionosphere'",
            "model = 'single-layer'\nfrequency_mhz = 5600")) {
      LiveDaemon daemon = radar.daemon();
      Frames.Result usual = radar.ask(zenith + ",");
      assertThat(usual.flags() & NO_IONOSPHERE).isZero();
      assertThat(daemon.program().err()).contains("cut.gz", "cut off");
      assertThat(radar.status()).contains("no file covers the site");

      Files.write(folder.resolve("jplg3190.15i.gz"), maps);
      Program.waitUntil(() -> radar.status().contains("the best source that covers"));
      Frames.Result mapped = radar.ask(zenith + ",");
      assertThat(mapped.flags() & NO_IONOSPHERE).isZero();
      assertThat(usual.trueRangeM())
          .isCloseTo(mapped.trueRangeM(), within(2 * usual.rangeSigmaM()));
      Frames.Result bare = radar.ask(zenith + "0,");
      assertThat(bare.trueRangeM() - mapped.trueRangeM())
          .isCloseTo(65.15526 * M_PER_TECU, within(1e-4));

      assertThat(bare.trueRangeM() - radar.ask(zenith + "40,").trueRangeM())
          .isCloseTo(40 * M_PER_TECU, within(1e-4));
      assertThat(bare.trueRangeM() - radar.ask(zenith + ",2800").trueRangeM())
          .isCloseTo(4 * 40 * M_PER_TECU, within(1e-4));
      assertThat(radar.status()).contains("a better source is in use");
      assertThat(daemon.metric("ionosphere_age_seconds", "maps")).isZero();
      assertThat(daemon.metric("folder_stale")).isZero();
    }
    assertThat(replay("--verify").out()).contains("5 the same bit for bit");
    assertThat(replay("--explain").out())
        .containsSubsequence("ionosphere climate", "maps: 0.8373 m", "measured: 0.5140 m");
  }

  @Test
  void theScriptJoinsTheStepsAndKeepsTheLastForecastWhenItFails() throws Exception {
    byte[] grib = Files.readAllBytes(Needs.shared(GFS));
    assertThat(fetch("/?run={date}/{cycle}&f={step}", 200, grib, directory)).isZero();
    assertThat(asked).hasSize(8).allMatch(url -> url.matches(".*=\\d{8}/(00|06|12|18)&f=0\\d\\d"));
    assertThat(fetch("/", 503, grib, directory)).isNotZero();
    assertThat(fetch("/", 200, Arrays.copyOf(grib, 5000), directory)).isNotZero();
    assertThat(fetch("/", 200, "<html>busy</html>".getBytes(UTF_8), directory)).isNotZero();
    try (Stream<Path> files = Files.list(directory)) {
      assertThat(files).containsExactly(directory.resolve("forecast"));
    }
    assertThat(directory.resolve("forecast")).hasSize(8L * grib.length);
  }

  @Test
  void aDayOfQuarterHourlyMapsAtOneDegreeServesInTheServicesHeap() throws Exception {
    Path folder = Files.createDirectory(directory.resolve("ionosphere"));
    IonexDay.writeEven(folder.resolve("fine.inx"), LocalDateTime.of(2024, 4, 1, 0, 0), 1, 97);
    try (Radar radar =
        Radar.start(
            directory,
            "latitude_deg = 70\nlongitude_deg = 20\nheight_m = 0",
            "ionosphere = 'ionosphere'",
            "model = 'single-layer'\nfrequency_mhz = 5600")) {
      String zenith = "2024-04-01T23:07:00Z,1e9,0,90,1013,15,50,";
      radar.ask(zenith + ",");
      Program.waitUntil(() -> radar.status().contains("the best source that covers"));
      double mappedM = radar.ask(zenith + ",").trueRangeM();
      assertThat(radar.ask(zenith + "0,").trueRangeM() - mappedM)
          .isCloseTo(20 * M_PER_TECU, within(1e-4));
    }
  }
}
