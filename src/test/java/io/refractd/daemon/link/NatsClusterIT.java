package io.refractd.daemon.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nats.client.Connection;
import io.nats.client.JetStreamManagement;
import io.nats.client.JetStreamOptions;
import io.nats.client.NKey;
import io.nats.client.Nats;
import io.nats.client.Options;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.api.StreamInfo;
import io.nats.client.support.JwtUtils;
import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Ports;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against three real servers in operator mode, with a stream of three replicas. */
class NatsClusterIT {
  private static final int COUNT = 3000;
  private static final String ACCOUNT =
      """
      {"type": "account", "version": 2, "limits": {"subs": -1, "data": -1, "payload": -1, "conn": -1%s}}\
      """;

  @TempDir Path directory;
  private final List<AutoCloseable> running = new ArrayList<>();

  /** By their names, which are their URLs less the scheme and host. */
  private final Map<String, Program> servers = new HashMap<>();

  @AfterEach
  void stop() {
    CloseHelper.closeAll(running);
    CloseHelper.closeAll(servers.values());
  }

  @Test
  void eachFrameIsThereOnceAndInOrderThoughTheLeaderIsKilledInMidPass() throws Exception {
    Path credentials = writeOperatorAndUser();
    startCluster();
    String leader = addStream(credentials).getClusterInfo().getLeader();
    String follower = servers.keySet().stream().filter(s -> !s.equals(leader)).findAny().get();
    // One must learn of the other servers, one keeps its server, and one starts after the kill.
    InProcessDaemon learning = daemon("learning", url(leader));
    InProcessDaemon staying = daemon("staying", url(follower));
    String options = " --credentials " + credentials + " --count " + 3 * COUNT;
    List<NatsRig.Watch> watches =
        List.of(
            new NatsRig.Watch(url(leader) + options).awaitReading(),
            new NatsRig.Watch(url(follower) + options).awaitReading());
    List<CompletableFuture<Integer>> passes = new ArrayList<>();
    for (InProcessDaemon daemon : List.of(learning, staying)) {
      daemon.awaitMetric("nats_up", 1);
    }
    for (OutputStream input : List.of(learning.input(), staying.input())) {
      passes.add(new Load(16).send(input, COUNT, 1000));
    }
    Program.waitUntil(() -> watches.get(0).out().contains("\nlearning,"));
    servers.get(leader).close();

    InProcessDaemon listing = daemon("listing", url(leader) + "," + url(follower));
    listing.input().write(new Load(16).next(COUNT));
    InProcessDaemon barred = daemon("barred", url(follower), "allow = [\"127.0.0.2\"]");
    passes.forEach(CompletableFuture::join);
    for (InProcessDaemon daemon : List.of(learning, staying, listing)) {
      daemon.awaitForwarded(COUNT);
      assertThat(daemon.metric("nats_gaps_total")).as(daemon.log()).isZero();
    }
    assertThat(barred.get("/status")).contains("allow list bars");
    for (NatsRig.Watch watch : watches) {
      assertThat(watch.seen().stream().collect(Collectors.groupingBy(s -> s.split(" ", -1)[0])))
          .hasSize(3)
          .allSatisfy((name, seen) -> assertThat(seen).isEqualTo(NatsRig.numbered(name, COUNT)));
    }
    JetStreamManagement streams = administer(follower, credentials);
    StreamInfo after = onceItWorks(() -> streams.getStreamInfo("OURS"));
    assertThat(after.getClusterInfo().getLeader()).isNotEqualTo(leader);
    assertThat(after.getStreamState().getMsgCount()).isEqualTo(3 * COUNT);
  }

  private static String url(String server) {
    return "nats://127.0.0.1:" + server;
  }

  private InProcessDaemon daemon(String name, String url, String... more) throws Exception {
    String output = Stations.output(url, "native", more) + "credentials = \"../user.creds\"\n";
    InProcessDaemon daemon =
        new InProcessDaemon(
            Files.createDirectory(directory.resolve(name)), NatsRig.station(name, output));
    running.add(daemon);
    return daemon;
  }

  private void startCluster() throws Exception {
    List<Integer> ports = new ArrayList<>();
    while (ports.size() < 6) {
      ports.add(Ports.reserve());
    }
    String routes =
        ports.subList(3, 6).stream().map(port -> url("" + port)).collect(Collectors.joining(","));
    for (int i = 0; i < 3; i++) {
      String options =
          "-c operator.conf --name %d --cluster_name ours --cluster %s --routes %s"
              .formatted(ports.get(i), url("" + ports.get(i + 3)), routes);
      servers.put("" + ports.get(i), NatsRig.server(directory, ports.get(i), options.split(" ")));
    }
    for (Program server : servers.values()) {
      NatsRig.awaitReady(server);
    }
  }

  private StreamInfo addStream(Path credentials) throws Exception {
    JetStreamManagement streams = administer(servers.keySet().iterator().next(), credentials);
    StreamConfiguration stream =
        StreamConfiguration.builder().name("OURS").subjects("refractd.>").replicas(3).build();
    return onceItWorks(() -> streams.addStream(stream));
  }

  private JetStreamManagement administer(String server, Path credentials) throws Exception {
    Connection client =
        Nats.connect(
            Options.builder()
                .server(url(server))
                .noReconnect()
                .credentialPath(credentials.toString())
                .build());
    running.add(client);
    return client.jetStreamManagement(
        JetStreamOptions.builder().requestTimeout(Duration.ofSeconds(1)).build());
  }

  /** A cluster answers nothing until it has chosen its leaders. */
  private static StreamInfo onceItWorks(Callable<StreamInfo> request) {
    return await()
        .atMost(Program.PATIENCE)
        .ignoreExceptions()
        .until(request, info -> info.getClusterInfo().getLeader() != null);
  }

  /** Writes the servers' operator and accounts, and returns a user's credentials file. */
  private Path writeOperatorAndUser() throws Exception {
    NKey operator = NKey.createOperator(null);
    NKey system = NKey.createAccount(null);
    NKey account = NKey.createAccount(null);
    NKey user = NKey.createUser(null);
    String storage =
        ", \"disk_storage\": -1, \"mem_storage\": -1, \"streams\": -1, \"consumer\": -1";
    Files.writeString(
        directory.resolve("operator.conf"),
        """
        operator: %s
        system_account: %s
        resolver: MEMORY
        resolver_preload: { %2$s: %s, %s: %s }
        """
            .formatted(
                jwt(operator, operator, "{\"type\": \"operator\", \"version\": 2}"),
                id(system),
                jwt(operator, system, ACCOUNT.formatted("")),
                id(account),
                jwt(operator, account, ACCOUNT.formatted(storage))));
    String claims =
        "{\"type\": \"user\", \"version\": 2, \"subs\": -1, \"data\": -1, \"payload\": -1}";
    return Files.writeString(
        directory.resolve("user.creds"),
        JwtUtils.NATS_USER_JWT_FORMAT.formatted(
            jwt(account, user, claims), new String(user.getSeed())));
  }

  private static String jwt(NKey issuer, NKey subject, String claims) throws Exception {
    return JwtUtils.issueJWT(
        issuer, id(subject), "test", null, JwtUtils.currentTimeSeconds(), id(issuer), () -> claims);
  }

  private static String id(NKey key) throws Exception {
    return new String(key.getPublicKey());
  }
}
