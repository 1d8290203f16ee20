package io.refractd;

import static org.assertj.core.api.Assertions.assertThat;

import io.nats.client.Connection;
import io.nats.client.Nats;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.api.StreamState;
import io.refractd.testing.Certificates;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a real nats-server. */
class NatsIT {
  @TempDir Path directory;
  private int port;

  @BeforeEach
  void choosePort() throws IOException {
    Needs.program("nats-server");
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
  }

  private Program server(String... more) throws IOException {
    String program =
        Files.isExecutable(Path.of("/usr/sbin/nats-server"))
            ? "/usr/sbin/nats-server"
            : "nats-server";
    Program server =
        new Program(
            directory,
            "",
            Stream.concat(
                    Stream.of(program, "-js", "-sd", "store", "-a", "127.0.0.1", "-p", "" + port),
                    Stream.of(more))
                .toList());
    Program.waitUntil(() -> server.err().contains("Server is ready"));
    return server;
  }

  private LiveDaemon daemon(String name, String output) throws IOException {
    return new LiveDaemon(
        Files.createDirectories(directory.resolve(name)),
        Load.STATION.replace("\"test\"", "\"" + name + "\"") + output);
  }

  @Test
  void theStreamEndsWithEveryFrameOfThreeStationsOnceThoughAllAreKilled() throws Exception {
    String url = "nats://127.0.0.1:" + port;
    String output = Stations.output(url, "native");
    int count = 12_000;
    List<AutoCloseable> running = new ArrayList<>();
    try {
      Program server = server();
      running.add(server);
      try (Connection client = Nats.connect(url)) {
        // Ids are forgotten at once, as they would be over a long outage.
        client
            .jetStreamManagement()
            .addStream(
                StreamConfiguration.builder()
                    .name("OURS")
                    .subjects("refractd.>")
                    .duplicateWindow(Duration.ofMillis(100))
                    .build());
      }
      List<LiveDaemon> daemons = new ArrayList<>();
      for (String name : List.of("a", "b", "c")) {
        daemons.add(daemon(name, output));
        running.add(daemons.get(daemons.size() - 1));
      }
      List<CompletableFuture<Integer>> passes = new ArrayList<>();
      for (LiveDaemon daemon : daemons) {
        passes.add(new Load(15).send(daemon.connect("input", 0).getOutputStream(), count, 4000));
      }
      Program.waitUntil(
          () ->
              daemons.get(0).metric("published_total") - daemons.get(0).metric("nats_unsent_frames")
                  > 2000);
      server.close();
      daemons.get(0).awaitMetric("nats_up", 0);
      assertThat(daemons.get(0).get("/status").body()).contains("frames wait in the journal");
      running.add(server());
      passes.forEach(CompletableFuture::join);
      daemons.get(2).awaitMetric("published_total", count);
      daemons.get(2).close();
      daemons.set(2, daemon("c", output));
      running.add(daemons.get(2));
      for (LiveDaemon daemon : daemons) {
        daemon.awaitMetric("nats_unsent_frames", 0);
      }
      assertHoldsEachOnce(url, count);
    } finally {
      CloseHelper.closeAll(running);
    }
  }

  private void assertHoldsEachOnce(String url, int count) throws Exception {
    try (Connection client = Nats.connect(url)) {
      assertThat(client.jetStreamManagement().getStreamInfo("OURS").getStreamState())
          .returns(3L * count, StreamState::getMsgCount)
          .returns(6L, StreamState::getSubjectCount);
    }
    try (Program watch =
        new Program(
            directory,
            Program.LAUNCHER,
            "watch",
            url,
            "--from-sequence",
            "1",
            "--count",
            "" + 3 * count,
            "--format",
            "csv")) {
      assertThat(watch.exitStatus()).isZero();
      Map<String, List<Integer>> sequences =
          watch
              .out()
              .lines()
              .skip(1)
              .map(line -> line.split(",", -1))
              .collect(
                  Collectors.groupingBy(
                      cells -> cells[0],
                      Collectors.mapping(
                          cells -> Integer.valueOf(cells[12]), Collectors.toList())));
      assertThat(sequences).containsOnlyKeys("a", "b", "c");
      sequences
          .values()
          .forEach(
              all ->
                  assertThat(all.stream().sorted().toList())
                      .isEqualTo(IntStream.rangeClosed(1, count).boxed().toList()));
    }
  }

  @Test
  void itTakesAPasswordAndTlsAndChecksTheServersName() throws Exception {
    Certificates.make(directory);
    String tls = Certificates.key("client").replaceAll("= \"", "= \"../");
    try (Program server =
            server(
                "--user",
                "station",
                "--pass",
                "s3cr@t",
                "--tlsverify",
                "--tlscert",
                "server.pem",
                "--tlskey",
                "server.key",
                "--tlscacert",
                "ca.pem");
        LiveDaemon daemon =
            daemon(
                "a",
                Stations.output("nats://station:s3cr%40t@127.0.0.1:" + port, "json", tls)
                    + Stations.output("nats://station:s3cr%40t@localhost:" + port, "json", tls))) {
      daemon.connect("input", 0).getOutputStream().write(new Load(1).next(1));
      try (Program watch =
          new Program(
              directory,
              Program.LAUNCHER,
              "watch",
              "nats://station:s3cr%40t@127.0.0.1:" + port,
              "--from-sequence",
              "1",
              "--count",
              "1",
              "--tls-ca",
              "ca.pem",
              "--tls-certificate",
              "client.pem",
              "--tls-key",
              "client.key")) {
        assertThat(watch.exitStatus()).as(server.err()).isZero();
        assertThat(watch.out()).startsWith("{\"station\":\"a\",\"time\":");
      }
      Program.waitUntil(() -> daemon.get("/status").body().contains("matching localhost"));
      assertThat(
              daemon.program().err() + daemon.get("/status").body() + daemon.get("/metrics").body())
          .doesNotContain("s3cr");
    }
  }

  @Test
  void aFrameThatTheServerDropsIsTriedUntilItIsTakenAndNoOtherIsRepeated() throws Exception {
    String url = "nats://127.0.0.1:" + port;
    Files.writeString(
        directory.resolve("deny.conf"),
        """
        no_auth_user: u
        authorization { users = [{ user: u, password: p, permissions: { publish: { deny: "refractd.a.1" } } }] }
        """);
    try (LiveDaemon daemon = daemon("a", Stations.output(url, "native"))) {
      try (Program strict = server("-c", "deny.conf")) {
        daemon.awaitMetric("nats_up", 1);
        try (Connection client = Nats.connect(url)) {
          StreamConfiguration made =
              client.jetStreamManagement().getStreamInfo("REFRACTD").getConfiguration();
          client
              .jetStreamManagement()
              .updateStream(
                  StreamConfiguration.builder(made)
                      .duplicateWindow(Duration.ofMillis(100))
                      .build());
        }
        daemon.connect("input", 0).getOutputStream().write(new Load(1).next(10));
        Program.waitUntil(
            () -> daemon.get("/status").body().contains("refuses frames: Permissions Violation"));
        assertThat(daemon.metric("nats_up")).as(strict.err()).isZero();
      }
      try (Program open = server();
          Connection client = Nats.connect(url)) {
        daemon.awaitMetric("nats_unsent_frames", 0);
        assertThat(
                client
                    .jetStreamManagement()
                    .getStreamInfo("REFRACTD")
                    .getStreamState()
                    .getMsgCount())
            .as(open.err())
            .isEqualTo(10);
      }
    }
  }
}
