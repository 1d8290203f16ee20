package io.refractd.daemon.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Certificates;
import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Ports;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** TLS, with OpenSSL as the peer. */
class AccessIT {
  @TempDir Path directory;

  private Program peer(String address, String who) throws IOException {
    return new Program(
        directory,
        "socat",
        "-b65536",
        "STDIO",
        address
            + ",cafile=ca.pem"
            + (who.isEmpty() ? "" : ",cert=%1$s.pem,key=%1$s.key".formatted(who)));
  }

  private static void send(Program peer, int sample) throws IOException {
    peer.process().getOutputStream().write(Frames.measurement(1, sample, 2e6, 20));
    peer.process().getOutputStream().flush();
  }

  @Test
  void onlyAPeerWithACertificateGetsAnythingInOrOut() throws Exception {
    Needs.program("socat");
    Certificates.make(directory);
    int instrumentPort = Ports.reserve();
    String tls = Certificates.key("server");
    try (LiveDaemon daemon =
        new LiveDaemon(
            directory,
            Load.SENSORS
                + Stations.input(Load.ANY_TCP, "native", tls)
                + Stations.input(
                    "tcp-connect://127.0.0.1:" + instrumentPort,
                    "native",
                    Certificates.key("client"))
                + Stations.output(Load.ANY_TCP, "csv", tls))) {
      String input = "OPENSSL:127.0.0.1:" + daemon.url("input", 0).getPort();
      String output = "OPENSSL:127.0.0.1:" + daemon.url("output", 0).getPort();
      for (String who : List.of("", "stranger")) {
        try (Program sender = peer(input, who);
            Program listener = peer(output, who)) {
          send(sender, 666);
          sender.exitStatus();
          listener.exitStatus();
          assertThat(listener.out()).isEmpty();
        }
      }
      daemon.connect("input", 0).getOutputStream().write(Frames.measurement(1, 666, 2e6, 20));
      daemon.awaitMetric("barred_total", 5);
      assertThat(daemon.metric("samples_total")).isZero();

      try (Program watch =
              new Program(
                  directory,
                  Program.LAUNCHER,
                  "watch",
                  daemon.url("output", 0).toString(),
                  "--count",
                  "2",
                  "--tls-ca",
                  "ca.pem",
                  "--tls-certificate",
                  "client.pem",
                  "--tls-key",
                  "client.key");
          Program sender = peer(input, "client");
          Program instrument =
              peer(
                  "OPENSSL-LISTEN:"
                      + instrumentPort
                      + ",bind=127.0.0.1,reuseaddr,commonname=client",
                  "server")) {
        daemon.awaitMetric("subscribers{", 1);
        send(sender, 1);
        send(instrument, 2);
        assertThat(watch.exitStatus()).isZero();
        assertThat(Table.parse(watch.out()))
            .extracting(row -> row.text("sample"))
            .containsExactlyInAnyOrder("1", "2");

        // A backlog comes in TLS records that are longer than one read of the socket.
        sender.process().getOutputStream().write(new Load(1).next(500));
        sender.process().getOutputStream().flush();
        daemon.awaitMetric("samples_total", 502);
      }
    }
  }

  @Test
  void aHalfSentRequestDoesNotHoldUpAScrapeAndIsClosed() throws Exception {
    try (LiveDaemon daemon = new LiveDaemon(directory, Load.STATION)) {
      Socket slow = daemon.connect("metrics", 0);
      slow.getOutputStream().write("GET /metr".getBytes(UTF_8));
      assertThat(daemon.get("/healthz").statusCode()).isEqualTo(200);
      try (Program second =
          new Program(directory, Program.LAUNCHER, "run", "--config", "station.toml")) {
        assertThat(second.exitStatus()).isEqualTo(2);
        assertThat(second.err()).contains("another daemon is using it");
      }
      assertThat(slow.getInputStream().read()).isEqualTo(-1);
    }
  }
}
