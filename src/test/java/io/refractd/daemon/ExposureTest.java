package io.refractd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.station.StationFile;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A daemon on loopback gives nothing to a web page, the network or its own log. */
class ExposureTest {
  private static final String QUICK = Stations.SITE_AND_SENSORS + "[tuning]\nwarm_up_s = 0\n";
  private static final String STATION =
      QUICK
          + Stations.input("tcp://127.0.0.1:0", "csv", "columns = [\"pressure_hpa\"]")
          + Stations.output("tcp://127.0.0.1:0", "native");

  @TempDir Path folder;

  @Test
  void anInputHangsUpOnAnHttpRequest() throws Exception {
    try (InProcessDaemon daemon = new InProcessDaemon(folder, STATION)) {
      OutputStream page = daemon.input();
      page.write("PO".getBytes(UTF_8));
      page.write("ST / HTTP/1.1\r\nContent-Length: 5\r\n\r\n1001\n".getBytes(UTF_8));
      daemon.awaitMetric("barred_total", 1);
      daemon.awaitMetric("input_connections", 0);
      assertThat(daemon.metric("weather_pressure_hpa")).isNotEqualTo(1001);
      daemon.input().write("1002\n".getBytes(UTF_8));
      daemon.awaitMetric("weather_pressure_hpa", 1002);
    }
  }

  @Test
  void onlyOurOwnNamesAreAnswered() throws Exception {
    String http = "[http]\nlisten = \"127.0.0.1:0\"\n";
    try (Log log = new Log(line -> {});
        Daemon plain = start(STATION + http, log);
        Daemon named = start(STATION + http + "hosts = [\"north.example\"]", log)) {
      for (String host : List.of("127.0.0.1:9464", "[::1]:9464", "10.1.0.5", "LocalHost:80")) {
        assertThat(statusFor(plain, host)).as(host).contains(" 200 ");
      }
      for (String host : List.of("north.example", "localhost.example", "127.0.0.1.example:80")) {
        assertThat(statusFor(plain, host)).as(host).contains(" 403 ").doesNotContain("sensors");
      }
      assertThat(statusFor(named, "North.example:443")).contains(" 200 ");
      assertThat(statusFor(named, "south.example")).contains(" 403 ");
    }
  }

  @Test
  void aRefusedReloadShowsNoPassword() throws Exception {
    try (InProcessDaemon daemon = new InProcessDaemon(folder, STATION)) {
      daemon.reload(STATION + Stations.output("tls://bob:sesame@127.0.0.1", "native"));
      assertThat(List.of(daemon.get("/status"), daemon.log()))
          .allSatisfy(
              text -> assertThat(text).contains("must start with").doesNotContain("sesame"));
    }
  }

  @Test
  void aUdpOutputToLoopbackStaysOnLoopbackWhenNobodyListens() throws Exception {
    Path table = Path.of("/proc/net/udp");
    Needs.that(Files.exists(table), "this system does not list its sockets");
    InetSocketAddress address;
    try (DatagramSocket soonGone = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0))) {
      address = (InetSocketAddress) soonGone.getLocalSocketAddress();
    }
    String station =
        QUICK
            + Stations.input("tcp://127.0.0.1:0", "native")
            + Stations.output("udp://127.0.0.1:" + address.getPort(), "json");
    try (InProcessDaemon daemon = new InProcessDaemon(folder, station)) {
      OutputStream radar = daemon.input();
      for (int sent = 1; sent <= 3; sent++) {
        radar.write(Frames.measurement(2, sent, 6e6, 20));
        daemon.awaitMetric("published_total", sent);
      }
      try (DatagramSocket listener = new DatagramSocket(address)) {
        listener.setSoTimeout((int) Program.PATIENCE.toMillis());
        radar.write(Frames.measurement(2, 4, 6e6, 20));
        DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
        listener.receive(packet);
        assertThat(Files.readString(table))
            .contains(": 0100007F:%04X ".formatted(packet.getPort()));
      }
    }
  }

  private static Daemon start(String station, Log log) throws Exception {
    return Daemon.start(StationFile.parse("s.toml", Stations.journalOffUnlessGiven(station)), log);
  }

  private static String statusFor(Daemon daemon, String host) throws IOException {
    try (Socket socket =
        new Socket("127.0.0.1", URI.create(daemon.httpUrl().orElseThrow()).getPort())) {
      socket
          .getOutputStream()
          .write(("GET /status HTTP/1.1\r\nHost: " + host + "\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
