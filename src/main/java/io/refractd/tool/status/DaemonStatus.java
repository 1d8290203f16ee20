package io.refractd.tool.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.daemon.monitor.StatusReport;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Asks a running daemon how it is doing, and prints its answer.
 *
 * @param url the daemon's HTTP address, as the user gave it
 */
public record DaemonStatus(String url, Terminal terminal) {
  private static final int PATIENCE_MS = 5000;
  private static final int LARGEST_ANSWER_BYTES = 8 << 20;

  /** Prints the status as a table, or as the daemon's own JSON. */
  public void show(boolean json) throws IOException {
    String answer = fetch();
    StatusReport status;
    try {
      status = StatusReport.parse(answer);
    } catch (IOException e) {
      throw new IOException(url + " does not answer as refractd does", e);
    }
    if (json) {
      terminal.println(answer.strip());
      return;
    }
    String state = MessageWording.label(status.state()).toUpperCase(Locale.ROOT);
    String uptime = StatusReport.spell(status.uptimeS());
    print(
        "%s: %s, up %s, %s frames published, %s dropped"
            .formatted(status.station(), state, uptime, status.published(), status.dropped()));
    status.alarms().stream()
        .filter(alarm -> List.of("daemon", "station file").contains(alarm.name()))
        .forEach(alarm -> print(alarm.reason()));
    status.alarms().stream()
        .filter(alarm -> alarm.name().endsWith(" folder"))
        .forEach(alarm -> print("the " + alarm.name() + ": " + alarm.reason()));
    List<String[]> rows = rows(status);
    int width = rows.stream().mapToInt(row -> row[1].length()).max().orElse(1);
    print("");
    rows.forEach(
        row -> print(String.format(Locale.ROOT, "%-8s %-" + width + "s  %-8s %s", (Object[]) row)));
  }

  private static List<String[]> rows(StatusReport status) {
    List<String[]> rows = new ArrayList<>();
    StatusReport.WeatherStatus air = status.weather();
    String values =
        "%s hPa, %s C, %s %%"
            .formatted(
                Decimals.fixed(air.pressureHpa(), 1),
                Decimals.fixed(air.temperatureC(), 1),
                Math.round(air.humidityPct()));
    rows.add(row("weather", values, air.state(), air.reason()));
    for (StatusReport.WeatherSource source : air.sources()) {
      String value = source.quantity() + " " + Decimals.plain(source.value());
      String reason = source.input() + ": " + source.reason();
      rows.add(row("", (source.inUse() ? "* " : "  ") + value, source.state(), reason));
    }
    for (StatusReport.SensorStatus sensor : status.sensors()) {
      String name = sensor.name() + " (" + sensor.model() + ")";
      String counts =
          "; %s samples, %s late, %s missed"
              .formatted(sensor.samples(), sensor.late(), sensor.missed());
      String reason = sensor.reason() + (sensor.samples() == 0 ? "" : counts);
      rows.add(row("sensor", name, sensor.state(), reason));
      sensor.ducts().forEach(duct -> rows.add(new String[] {"", "  duct", "", duct.describe()}));
    }
    for (String kind : List.of("input", "output")) {
      for (StatusReport.Line line : kind.equals("input") ? status.inputs() : status.outputs()) {
        rows.add(row(kind, line.name(), line.state(), line.reason()));
        line.peers()
            .forEach(peer -> rows.add(row("", "  " + peer.name(), peer.state(), peer.reason())));
      }
    }
    StatusReport.Line journal = status.journal();
    rows.add(
        journal == null
            ? row("journal", "", StatusReport.State.IDLE, "turned off")
            : row("journal", "", journal.state(), journal.reason()));
    return rows;
  }

  private static String[] row(String kind, String name, StatusReport.State state, String reason) {
    String label = MessageWording.label(state);
    return new String[] {
      kind,
      name,
      state.compareTo(StatusReport.State.OK) > 0 ? label.toUpperCase(Locale.ROOT) : label,
      reason
    };
  }

  /** A reason may quote a sender's bytes, so control characters are kept from the terminal. */
  private void print(String line) {
    terminal.println(line.replaceAll("[\\p{Cc}&&[^\n]]", "?"));
  }

  private String fetch() throws IOException {
    try {
      URI base = new URI(url.contains("://") ? url : "http://" + url);
      if (base.getHost() == null || !List.of("http", "https").contains(base.getScheme())) {
        throw new URISyntaxException(url, "not HTTP");
      }
      String path =
          base.getRawPath().replaceFirst("/?(status|metrics|healthz)?/?$", "") + "/status";
      HttpURLConnection http = (HttpURLConnection) base.resolve(path).toURL().openConnection();
      http.setConnectTimeout(PATIENCE_MS);
      http.setReadTimeout(PATIENCE_MS);
      http.setInstanceFollowRedirects(false);
      if (http.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw new IOException(
            switch (http.getResponseCode()) {
              case HttpURLConnection.HTTP_UNAVAILABLE -> "it is still warming up";
              case HttpURLConnection.HTTP_FORBIDDEN -> "refused; is that name in its [http] hosts?";
              default -> "HTTP status " + http.getResponseCode();
            });
      }
      try (InputStream in = http.getInputStream()) {
        return new String(in.readNBytes(LARGEST_ANSWER_BYTES), UTF_8);
      }
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(
          MessageWording.quote(url) + " is not an address such as http://127.0.0.1:9464", e);
    } catch (ConnectException e) {
      throw new IOException(
          "nothing answers at " + url + "; is the daemon running, with an [http] table?", e);
    } catch (IOException e) {
      String cause = e instanceof UnknownHostException ? "unknown host" : MessageWording.cause(e);
      throw new IOException(url + ": " + cause, e);
    }
  }
}
