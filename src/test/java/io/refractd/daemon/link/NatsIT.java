package io.refractd.daemon.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nats.client.Connection;
import io.nats.client.Nats;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.api.StreamState;
import io.refractd.testing.Certificates;
import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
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

  /** Starts a server with the manual's permissions for a station and a watcher, less one. */
  private Program serverAsInTheManual(String withheld) throws IOException {
    String manual = Files.readString(Path.of("docs/network.md"));
    String users = manual.substring(manual.indexOf("authorization {")).split("```", -1)[0];
    Files.writeString(
        directory.resolve("users.conf"),
        users
            .replace(withheld, withheld.isEmpty() ? "" : "withheld")
            .replace("users = [", "users = [\n{ user: admin, password: secret }"));
    return server("-c", "users.conf");
  }

  private String url(String user) {
    return "nats://" + user + ":secret@127.0.0.1:" + port;
  }

  /** Makes a stream as the nats tool does, but with no memory for ids to hide a repeat. */
  private static void addStream(Connection client, String name, String... subjects)
      throws Exception {
    client
        .jetStreamManagement()
        .addStream(
            StreamConfiguration.builder()
                .name(name)
                .subjects(subjects)
                .allowDirect(true)
                .duplicateWindow(Duration.ofMillis(100))
                .build());
  }

  private Program watch(String url, String options) throws IOException {
    return new Program(
        directory,
        "",
        Stream.concat(Stream.of(Program.LAUNCHER, "watch", url), Stream.of(options.split(" ")))
            .toList());
  }

  /** Each line's station and sequence, from the CSV of a watch that has ended well. */
  private static List<String> seen(Program watch) throws Exception {
    assertThat(watch.exitStatus()).isZero();
    return Table.parse(watch.out()).stream()
        .map(row -> row.text("station") + " " + row.text("sequence"))
        .toList();
  }

  @Test
  void theManualsPermissionsAreEnoughOnAStreamThatAllowsDirectReads() throws Exception {
    try (Program server = serverAsInTheManual("");
        Connection admin = Nats.connect(url("admin"))) {
      addStream(admin, "OURS", "refractd.>");
      for (int start = 0; start < 2; start++) {
        try (LiveDaemon daemon = daemon("north-pad", Stations.output(url("north-pad"), "native"))) {
          daemon.awaitMetric("nats_up", 1);
          daemon.connect("input", 0).getOutputStream().write(new Load(1).next(2));
          daemon.awaitMetric("published_total", 2);
          daemon.awaitMetric("nats_unsent_frames", 0);
        }
      }
      assertThat(admin.jetStreamManagement().getStreamInfo("OURS").getStreamState().getMsgCount())
          .isEqualTo(4);
      try (Program watch = watch(url("watcher"), "--from-sequence 1 --count 4 --format csv")) {
        assertThat(seen(watch))
            .containsExactly("north-pad 1", "north-pad 2", "north-pad 3", "north-pad 4");
      }
      assertThat(server.err()).doesNotContain("Violation");
    }
  }

  @Test
  void aRefusalIsLoggedInTheServersOwnWords() throws Exception {
    String refusal = "Permissions Violation for Publish to \"$JS.API.STREAM.NAMES\"";
    try (Program server = serverAsInTheManual("$JS.API.STREAM.NAMES");
        Program watch = watch(url("watcher"), "--count 1");
        LiveDaemon daemon = daemon("north-pad", Stations.output(url("north-pad"), "native"))) {
      for (Program refused : List.of(daemon.program(), watch)) {
        Program.waitUntil(() -> refused.err().contains("trying again"));
        assertThat(refused.err()).as(server.err()).contains(refusal).doesNotContain("Timeout");
      }
      assertThat(daemon.get("/status").body()).contains("Permissions Violation");
    }
  }

  @Test
  void watchReadsEveryStreamAndOneThatIsMadeLater() throws Exception {
    String url = "nats://127.0.0.1:" + port;
    try (Program server = server();
        Connection client = Nats.connect(url)) {
      addStream(client, "NORTH", "refractd.a.>", "refractd.b.*");
      addStream(client, "SOUTH", "refractd.c.>");
      publish(client, "a", 1);
      publish(client, "c", 1);
      client.jetStream().publish("refractd.c.notes.today", "no frame\n".getBytes(UTF_8));
      try (Program live = watch(url, "--count 5 --seconds 30 --format csv")) {
        Program.waitUntil(() -> live.err().contains("reading the stream"));
        publish(client, "a", 2);
        publish(client, "b", 1);
        publish(client, "c", 2);
        addStream(client, "WEST", "refractd.d.>");
        publish(client, "d", 1);
        Program.waitUntil(() -> live.out().contains("\nd,") || !live.process().isAlive());
        publish(client, "c", 3);
        assertThat(seen(live))
            .as(server.err())
            .containsExactlyInAnyOrder("a 2", "b 1", "c 2", "d 1", "c 3");
      }
      try (Program all = watch(url, "--from-sequence 1 --count 7 --seconds 30 --format csv")) {
        assertThat(seen(all))
            .containsExactlyInAnyOrder("a 1", "a 2", "b 1", "c 1", "c 2", "c 3", "d 1");
      }
    }
  }

  private static void publish(Connection client, String station, long sequence) throws Exception {
    ByteBuffer block = ByteBuffer.allocate(120).order(ByteOrder.LITTLE_ENDIAN);
    block.putLong(0, Frames.TIME_NS).putLong(64, sequence).putInt(116, 1);
    client.jetStream().publish("refractd." + station + ".0", Frames.frame(3, 0, block.array()));
  }
}
