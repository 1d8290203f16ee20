package io.refractd.daemon.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nats.client.Connection;
import io.nats.client.JetStreamManagement;
import io.nats.client.Nats;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.api.StreamState;
import io.refractd.testing.Certificates;
import io.refractd.testing.Frames;
import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Ports;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a real nats-server. */
class NatsIT {
  @TempDir Path directory;
  private int port;

  @BeforeEach
  void choosePort() throws IOException {
    port = Ports.reserve();
  }

  private Program server(String... more) throws IOException {
    return NatsRig.awaitReady(NatsRig.server(directory, port, more));
  }

  /** A daemon in a process of its own, so that it can be killed. */
  private LiveDaemon daemon(String name, String output) throws IOException {
    return new LiveDaemon(
        Files.createDirectories(directory.resolve(name)), NatsRig.station(name, output));
  }

  private InProcessDaemon forwarder(String name, String output) throws Exception {
    return new InProcessDaemon(
        Files.createDirectories(directory.resolve(name)), NatsRig.station(name, output));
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
      InProcessDaemon a = forwarder("a", output);
      running.add(a);
      InProcessDaemon b = forwarder("b", output);
      running.add(b);
      LiveDaemon c = daemon("c", output);
      running.add(c);
      List<CompletableFuture<Integer>> passes = new ArrayList<>();
      for (OutputStream input :
          List.of(a.input(), b.input(), c.connect("input", 0).getOutputStream())) {
        passes.add(new Load(15).send(input, count, 4000));
      }
      Program.waitUntil(() -> a.metric("published_total") - a.metric("nats_unsent_frames") > 2000);
      server.close();
      a.awaitMetric("nats_up", 0);
      assertThat(a.get("/status")).contains("frames wait in the journal");
      running.add(server());
      passes.forEach(CompletableFuture::join);
      c.awaitMetric("published_total", count);
      c.close();
      InProcessDaemon restarted = forwarder("c", output);
      running.add(restarted);
      a.awaitForwarded(count);
      b.awaitForwarded(count);
      restarted.awaitForwarded(0);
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
    List<String> seen = watch(url + " --from-sequence 1 --count " + 3 * count);
    for (String station : List.of("a", "b", "c")) {
      assertThat(seen.stream().filter(line -> line.startsWith(station)).toList())
          .isEqualTo(NatsRig.numbered(station, count));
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
        InProcessDaemon daemon =
            forwarder(
                "a",
                Stations.output("nats://station:s3cr%40t@127.0.0.1:" + port, "json", tls)
                    + Stations.output("nats://station:s3cr%40t@localhost:" + port, "json", tls))) {
      daemon.input().write(new Load(1).next(1));
      Run watch =
          Run.of(
              "",
              "watch nats://station:s3cr%40t@127.0.0.1:"
                  + port
                  + " --from-sequence 1 --count 1 --seconds 60 --tls-ca @/ca.pem --tls-certificate @/client.pem --tls-key @/client.key"
                      .replace("@", directory.toString()));
      assertThat(watch.status()).as(server.err()).isZero();
      assertThat(watch.out()).startsWith("{\"station\":\"a\",\"time\":");
      Program.waitUntil(() -> daemon.log().contains("matching localhost"));
      assertThat(daemon.get("/status")).contains("matching localhost");
      assertThat(watch.err() + daemon.log() + daemon.get("/status") + daemon.get("/metrics"))
          .doesNotContain("s3cr");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFrameThatTheServerDropsIsTriedUntilItIsTakenAndNoOtherIsRepeated(boolean restart)
      throws Exception {
    String url = "nats://127.0.0.1:" + port;
    Files.writeString(
        directory.resolve("deny.conf"),
        """
        no_auth_user: u
        authorization { users = [{ user: u, password: p, permissions: { publish: { deny: "refractd.a.1" } } }] }
        """);
    String output = Stations.output(url, "native");
    InProcessDaemon daemon = forwarder("a", output);
    try {
      try (Program strict = server("-c", "deny.conf");
          Connection client = Nats.connect(url)) {
        daemon.awaitMetric("nats_up", 1);
        JetStreamManagement streams = client.jetStreamManagement();
        streams.updateStream(
            StreamConfiguration.builder(streams.getStreamInfo("REFRACTD").getConfiguration())
                .duplicateWindow(Duration.ofMillis(100))
                .build());
        daemon.input().write(new Load(1).next(10));
        InProcessDaemon refused = daemon;
        Program.waitUntil(
            () -> refused.get("/status").contains("refuses frames: Permissions Violation"));
        assertThat(daemon.metric("nats_up")).as(strict.err()).isZero();
      }
      if (restart) {
        daemon.close();
        daemon = forwarder("a", output);
      }
      try (Program open = server();
          Connection client = Nats.connect(url)) {
        daemon.awaitMetric("nats_unsent_frames", 0);
        assertThat(count(client, "REFRACTD")).as(open.err()).isEqualTo(10);
        assertThat(watch(url + " --from-sequence 1 --count 10"))
            .containsExactlyInAnyOrderElementsOf(NatsRig.numbered("a", 10));
      }
    } finally {
      daemon.close();
    }
  }

  @Test
  void aRestoredJournalSendsNoFrameAgainThoughTheStreamEndsWithRunsThatItLacks() throws Exception {
    String url = "nats://127.0.0.1:" + port;
    try (Program server = server();
        Connection client = Nats.connect(url)) {
      addStream(client, "OURS", "refractd.>");
      forward(3, "");
      shell("cp -a a/journal backup");
      for (int frames : List.of(2, 4, 1, 6)) {
        forward(frames, Stations.output(url, "native"));
        publish(client, "b", frames);
        shell("rm -r a/journal && cp -a backup a/journal");
      }
      int count = 3 + 2 + 4 + 1 + 6;
      assertThat(count(client, "OURS")).as(server.err()).isEqualTo(count + 4);
      assertThat(watch(url + " --station a --from-sequence 1 --count " + count))
          .isEqualTo(
              Stream.of(5, 4, 1, 6).flatMap(n -> NatsRig.numbered("a", n).stream()).toList());
    }
  }

  private void forward(int frames, String output) throws Exception {
    try (InProcessDaemon daemon = forwarder("a", output)) {
      daemon.input().write(new Load(1).next(frames));
      daemon.awaitMetric("published_total", frames);
      if (!output.isEmpty()) {
        daemon.awaitForwarded(frames);
      }
    }
  }

  private void shell(String command) throws Exception {
    try (Program shell = new Program(directory, "sh", "-c", command)) {
      assertThat(shell.exitStatus()).as(shell.err()).isZero();
    }
  }

  private static long count(Connection client, String stream) throws Exception {
    return client.jetStreamManagement().getStreamInfo(stream).getStreamState().getMsgCount();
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

  private static List<String> watch(String arguments) {
    return new NatsRig.Watch(arguments).seen();
  }

  @Test
  void theManualsPermissionsAreEnoughOnAStreamThatAllowsDirectReads() throws Exception {
    try (Program server = serverAsInTheManual("");
        Connection admin = Nats.connect(url("admin"))) {
      addStream(admin, "OURS", "refractd.>");
      for (int start = 0; start < 2; start++) {
        try (InProcessDaemon daemon =
            forwarder("north-pad", Stations.output(url("north-pad"), "native"))) {
          daemon.awaitMetric("nats_up", 1);
          daemon.input().write(new Load(1).next(2));
          daemon.awaitForwarded(2);
        }
      }
      assertThat(count(admin, "OURS")).isEqualTo(4);
      assertThat(watch(url("watcher") + " --from-sequence 1 --count 4"))
          .isEqualTo(NatsRig.numbered("north-pad", 4));
      assertThat(server.err()).doesNotContain("Violation");
    }
  }

  @Test
  void aRefusalIsLoggedInTheServersOwnWords() throws Exception {
    String refusal = "Permissions Violation for Publish to \"$JS.API.STREAM.NAMES\"";
    try (Program server = serverAsInTheManual("$JS.API.STREAM.NAMES");
        InProcessDaemon daemon =
            forwarder("north-pad", Stations.output(url("north-pad"), "native"))) {
      Program.waitUntil(() -> daemon.log().contains("trying again"));
      assertThat(daemon.log()).as(server.err()).contains(refusal).doesNotContain("Timeout");
      assertThat(daemon.get("/status")).contains("Permissions Violation");
      Run watch = watchUntilItSays("trying again", url("watcher"));
      assertThat(watch.err()).contains(refusal, "nothing could be read").doesNotContain("Timeout");
      assertThat(watch.status()).isEqualTo(2);
    }
  }

  @Test
  void watchFailsIfItIsNeverLetInButNotIfThereIsNoStreamYet() throws Exception {
    assertThat(watchUntilItSays("cannot connect", url("watcher")).status()).isEqualTo(2);
    Path junk = Files.writeString(directory.resolve("junk.creds"), "junk\n");
    assertThat(
            watchUntilItSays(junk + " is not a usable", url("watcher") + " --credentials " + junk)
                .status())
        .isEqualTo(2);
    try (Program server = serverAsInTheManual("")) {
      assertThat(watchUntilItSays("Authorization Violation", url("stranger")).status())
          .isEqualTo(2);
      assertThat(watchUntilItSays("no stream holds", url("watcher")).status())
          .as(server.err())
          .isZero();
    }
  }

  /** A watch can only be given a time, so give it more until it has had enough. */
  private static Run watchUntilItSays(String words, String url) {
    for (double seconds = 0.2; seconds < Program.PATIENCE.toSeconds(); seconds *= 2) {
      Run watch = Run.of("", "watch " + url + " --seconds " + seconds);
      if (watch.err().contains(words)) {
        return watch;
      }
    }
    throw new AssertionError("watch never said: " + words);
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
      NatsRig.Watch live = new NatsRig.Watch(url + " --count 5").awaitReading();
      publish(client, "a", 2);
      publish(client, "b", 1);
      publish(client, "c", 2);
      addStream(client, "WEST", "refractd.d.>");
      publish(client, "d", 1);
      Program.waitUntil(() -> live.out().contains("\nd,"));
      publish(client, "c", 3);
      assertThat(live.seen())
          .as(server.err())
          .containsExactlyInAnyOrder("a 2", "b 1", "c 2", "d 1", "c 3");
      assertThat(watch(url + " --from-sequence 1 --count 7"))
          .containsExactlyInAnyOrder("a 1", "a 2", "b 1", "c 1", "c 2", "c 3", "d 1");
    }
  }

  private static void publish(Connection client, String station, long sequence) throws Exception {
    ByteBuffer block = ByteBuffer.allocate(120).order(ByteOrder.LITTLE_ENDIAN);
    block.putLong(0, Frames.TIME_NS).putLong(64, sequence).putInt(116, 1);
    client.jetStream().publish("refractd." + station + ".0", Frames.frame(3, 0, block.array()));
  }
}
