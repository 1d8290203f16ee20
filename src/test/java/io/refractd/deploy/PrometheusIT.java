package io.refractd.deploy;

import static io.refractd.deploy.Output.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The alert rules and the dashboard, against a real Prometheus that scrapes the daemon. */
class PrometheusIT {
  private static final Path DEPLOY = Path.of("deploy").toAbsolutePath();
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The parts of a query that have words in them, but no metric. */
  private static final String NO_METRIC =
      String.join(
          "|",
          "\\w+ (by|without) \\([^)]*\\)",
          "\\b(on|ignoring) \\([^)]*\\)",
          "\\b(and|or|unless|group_left|Inf)\\b",
          "\\[[^]]*]",
          "\\w+\\(");

  private static final Pattern SELECTOR = Pattern.compile("[A-Za-z_]\\w*(\\{[^}]*})?");

  @TempDir Path directory;
  private String api;

  @Test
  void everyRuleHasAnActionAndPassesAUnitTest() throws Exception {
    Needs.program("promtool");
    Path tests = DEPLOY.resolve("alerts.test.yml");
    assertThat(Output.of(directory, "promtool", "test", "rules", tests.toString()))
        .contains("SUCCESS");
    String cases = Files.readString(tests);
    String manual = Files.readString(Path.of("docs/monitoring.md"));
    assertThat(Stream.of(Files.readString(DEPLOY.resolve("alerts.yml")).split("- alert: ")).skip(1))
        .isNotEmpty()
        .allSatisfy(
            rule -> {
              String name = rule.lines().findFirst().orElseThrow();
              assertThat(rule).contains("action:");
              assertThat(cases).contains("alertname: " + name + "\n");
              assertThat(manual).contains("`" + name.replace("Refractd", "") + "`");
            });
  }

  @Test
  void everyMetricThatIsNamedExistsAndEveryPanelHasData() throws Exception {
    Needs.program("prometheus");
    try (ServerSocket mute = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));
        LiveDaemon daemon = new LiveDaemon(directory, everyKindOfLink(mute.getLocalPort()));
        Program prometheus = scrape(daemon)) {
      LiveDaemon.send(
          daemon.sender(0),
          Frames.join(Frames.weather(1003.4, 21.5, 64), Frames.measurement(1, 1, 1e6, 30)));
      api =
          "http://"
              + Output.await(prometheus::err, "Listening on\" address=(\\S+)\\s")
              + "/api/v1/";
      Output.await(prometheus::err, "(ready to receive)");
      eventually(
          () -> {
            assertThat(query("refractd_samples_total{sensor='c-band'} == 1")).hasSize(1);
            assertThat(query("refractd_weather_pressure_hpa == 1003.4")).hasSize(1);
            assertThat(
                    query("ALERTS{alertname='RefractdWeatherStale', alertstate='firing'}")
                        .findValuesAsText("quantity"))
                .containsExactlyInAnyOrder("pressure", "temperature", "humidity");
          });

      List<String> panels =
          JSON.readTree(DEPLOY.resolve("grafana.json").toFile()).findValuesAsText("expr").stream()
              .map(expr -> expr.replace("$station", "north-pad").replace("$__rate_interval", "1m"))
              .toList();
      assertThat(panels).isNotEmpty();
      for (String panel : panels) {
        eventually(() -> assertThat(query(panel)).as(panel).isNotEmpty());
      }
      JsonNode rules = get("rules");
      assertThat(rules.findValuesAsText("health")).containsOnly("ok");
      List<String> selectors =
          Stream.concat(panels.stream(), rules.findValuesAsText("query").stream())
              .flatMap(expr -> SELECTOR.matcher(expr.replaceAll(NO_METRIC, " ")).results())
              .map(MatchResult::group)
              .distinct()
              .toList();
      assertThat(selectors).contains("refractd_journal_sync_age_seconds", "up{job=\"refractd\"}");
      for (String selector : selectors) {
        assertThat(query(selector)).as(selector).isNotEmpty();
      }
    }
  }

  /** Some metrics exist only with a journal, a group, a dialled link or a broker. */
  private static String everyKindOfLink(int port) {
    return Stations.SITE_AND_SENSORS
        + "[weather]\nmax_age_s = 1\n[journal]\ndirectory = \"journal\"\nmax_bytes = 1_000_000\n"
        + Stations.input("udp://127.0.0.1:0", "native", "duplicate_group = \"radar\"")
        + Stations.input("tcp-connect://127.0.0.1:" + port, "nmea")
        + Stations.output("tcp://127.0.0.1:0", "native")
        + Stations.output("tcp-connect://localhost:" + port, "native")
        + Stations.output("nats://127.0.0.1:" + port, "native");
  }

  /** The shipped configuration, but for the port and the pace, and with its label for a pair. */
  private Program scrape(LiveDaemon daemon) throws IOException {
    Files.copy(DEPLOY.resolve("alerts.yml"), directory.resolve("alerts.yml"));
    Files.writeString(
        directory.resolve("prometheus.yml"),
        Files.readString(DEPLOY.resolve("prometheus.yml"))
            .replace("127.0.0.1:9464", daemon.url("metrics", 0).getAuthority())
            .replace("# pair:", "pair:")
            .replaceAll("_interval: \\w+", "_interval: 500ms"));
    return new Program(
        directory,
        "prometheus",
        "--config.file=prometheus.yml",
        "--storage.tsdb.path=data",
        "--web.listen-address=127.0.0.1:0");
  }

  private JsonNode query(String expr) throws IOException {
    return get("query?query=" + URLEncoder.encode(expr, UTF_8)).get("result");
  }

  private JsonNode get(String path) throws IOException {
    try (InputStream in = URI.create(api + path).toURL().openStream()) {
      return JSON.readTree(in).get("data");
    }
  }
}
