package io.refractd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.net.httpserver.HttpServer;
import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example script fills a folder from a local stand-in, and the real daemon follows it. */
class WeatherModelIT {
  private static final String STATION =
      """
      [station]
      name = "adria"
      latitude_deg = 45
      longitude_deg = 15
      height_m = 687
      [atmosphere]
      weather_model = "model"
      [[sensor]]
      id = 1
      name = "c-band"
      kind = "radar"
      model = "ray-trace"
      budget_us = 4000000
      """;

  private static final String GFS = "data/weather-model/gfs-2011100800-f072-2p5deg.grib2";
  private static final String HEADER =
      "time,range_m,azimuth_deg,elevation_deg,pressure_hpa,temperature_c,humidity_pct\n";
  private static final String ROW = "2011-10-11T00:05:00Z,4e7,30,5,940.28,9.8,52.29\n";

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

  @Test
  void aFetchedForecastIsUsedAndTheJournalVerifies() throws Exception {
    Needs.program("grib_ls");
    Path file = Needs.shared(GFS);
    Path folder = Files.createDirectory(directory.resolve("model"));
    String command = "correct - --latitude-deg 45 --longitude-deg 15 --height-m 687";
    double expectedM =
        Run.of(HEADER + ROW, command + " --weather-model " + file).only("true_range_m");
    assertThat(Run.of(HEADER + ROW, command).only("true_range_m"))
        .isNotCloseTo(expectedM, within(0.005));
    String links =
        Stations.input(Load.ANY_TCP, "csv", "sensor = 1")
            + Stations.output(Load.ANY_TCP, "native")
            + Load.JOURNAL;
    try (LiveDaemon daemon = new LiveDaemon(directory, STATION + links)) {
      InputStream in = daemon.subscribe(0);
      OutputStream radar = daemon.connect("input", 0).getOutputStream();
      radar.write(HEADER.getBytes(UTF_8));
      String status = "status " + daemon.url("metrics", 0);
      assertThat(fetch("/gfs", 200, Files.readAllBytes(file), folder)).isZero();
      Program.waitUntil(
          () -> {
            radar.write(ROW.getBytes(UTF_8));
            return Math.abs(Frames.nextResult(in).trueRangeM() - expectedM) < 0.001;
          });
      assertThat(Run.of("", status).out()).contains("* weather_model_levels", "forecast");
      Files.delete(folder.resolve("forecast"));
      Program.waitUntil(() -> Run.of("", status).out().contains("no weather model covers"));
    }
    String replay = "replay " + directory.resolve("journal");
    assertThat(Run.of("", replay + " --verify").status()).isZero();
    assertThat(Run.of("", replay + " --explain").out()).contains("weather model forecast");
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
}
