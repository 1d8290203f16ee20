package io.refractd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Program;
import io.refractd.testing.Released;
import io.refractd.testing.Stations;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A running daemon still has every released column, JSON key, route, status key and metric. */
class ReleasedDaemonIT {
  private static final String ANY_TCP = "tcp://127.0.0.1:0";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern SERIES = Pattern.compile("(\\w+)(?:\\{(.*)})? \\S+");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

  /** The values of these labels come from the station file or the JVM. */
  private static final Set<String> FREE_LABELS = Set.of("sensor", "input", "output", "link", "id");

  @TempDir Path directory;

  @Test
  void everyReleasedNameIsStillServed() throws Exception {
    InetAddress loopback = InetAddress.getByName("127.0.0.1");
    try (ServerSocket silentBroker = new ServerSocket(0, 1, loopback);
        DatagramSocket listener = new DatagramSocket(0, loopback);
        LiveDaemon daemon =
            new LiveDaemon(
                directory, station(silentBroker.getLocalPort(), listener.getLocalPort()))) {
      List<String> found = new ArrayList<>();
      addFrames(daemon, found);
      for (String path : List.of("/", "/healthz", "/metrics", "/status", "/status?trails")) {
        HttpResponse<String> response = daemon.get(path);
        String type = response.headers().firstValue("content-type").orElse("").split(";")[0];
        if (response.statusCode() != 404) {
          found.add("route " + path + " " + type);
        }
      }
      Program.waitUntil(() -> daemon.metric("published_total") == 2);
      addKeys("status ", JSON.readTree(daemon.get("/status?trails").body()), found);
      daemon.get("/metrics").body().lines().forEach(line -> addMetric(line, found));
      Released.assertKept("daemon.txt", found);
    }
  }

  private static String station(int brokerPort, int listenerPort) {
    return Stations.SITE_AND_SENSORS
        + Stations.input(ANY_TCP, "csv")
        + Stations.output(ANY_TCP, "json")
        + Stations.output(ANY_TCP, "csv")
        + Stations.output("udp://127.0.0.1:" + listenerPort, "native")
        + Stations.output("nats://127.0.0.1:" + brokerPort, "native")
        + "[journal]\ndirectory = \"journal\"\nmax_bytes = 1000000\n[tuning]\nwarm_up_s = 0\n";
  }

  /** A live column is read if its value comes back in the frame. */
  private static void addFrames(LiveDaemon daemon, List<String> found) throws Exception {
    BufferedReader json = new BufferedReader(new InputStreamReader(daemon.subscribe(0), UTF_8));
    BufferedReader csv = new BufferedReader(new InputStreamReader(daemon.subscribe(1), UTF_8));
    String header =
        "time_ns,sensor,target,sample,state,range_m,azimuth_deg,elevation_deg,range_rate_mps,"
            + "elevation_rate_dps";
    String row = "1700000000000000000,1,7,9,1,900000,120,20,-6000,0.5";
    String tagged = "time,sensor,range_m,elevation_deg\n2024-02-29T12:00:00Z,ruby,900000,20\n";
    daemon
        .connect("input", 0)
        .getOutputStream()
        .write((header + "\n" + row + "\n" + tagged).getBytes(UTF_8));
    JsonNode frame = JSON.readTree(json.readLine());
    String[] columns = header.split(",");
    String[] cells = row.split(",");
    for (int i = 0; i < columns.length; i++) {
      if (frame.path(columns[i]).asDouble() == Double.parseDouble(cells[i])) {
        found.add("csv-input " + columns[i]);
      }
    }
    assertThat(json.readLine()).contains("\"time\":\"2024-02-29T12:00:00");
    addKeys("json-output ", frame, found);
    found.addAll(Released.columns("csv-output", csv.readLine()));
  }

  private static void addKeys(String path, JsonNode node, List<String> found) {
    if (node.isArray()) {
      node.forEach(element -> addKeys(path + "[]", element, found));
    }
    for (var property : node.properties()) {
      found.add(path + "." + property.getKey());
      addKeys(path + "." + property.getKey(), property.getValue(), found);
    }
  }

  private static void addMetric(String line, List<String> found) {
    Matcher series = SERIES.matcher(line);
    if (line.startsWith("# TYPE ")) {
      found.add("metric " + line.substring("# TYPE ".length()));
    } else if (series.matches()) {
      String name = "metric " + series.group(1);
      found.add(name);
      for (Matcher label = LABEL.matcher(line); label.find(); ) {
        boolean free = FREE_LABELS.contains(label.group(1));
        found.add(name + " " + label.group(1) + "=" + (free ? "" : label.group(2)));
      }
    }
  }
}
