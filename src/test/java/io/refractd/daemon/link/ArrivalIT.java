package io.refractd.daemon.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.daemon.monitor.StatusReport;
import io.refractd.testing.Certificates;
import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The real daemon is stopped by a signal, and the test's own clock says how long samples waited.
 */
class ArrivalIT {
  private static final long MS = 1_000_000;
  private static final long BUDGET_NS = 30 * MS;
  private static final int CORRECTED = 3;
  private static final int LATE = 8;
  private static final int FLAGGING = 1;
  private static final int DROPPING = 2;
  private static final int PATIENT = 3;

  private interface Wire {
    void send(byte[] bytes) throws IOException;
  }

  /** A relay stands between the test and the daemon on some, and may take this long. */
  private record Way(String name, long relayNs, Wire wire) {}

  private record Sent(Way way, int sample, long beforeNs, long afterNs) {}

  @TempDir Path directory;
  private final List<AutoCloseable> opened = new ArrayList<>();
  private final List<Way> ways = new ArrayList<>();
  private LiveDaemon daemon;
  private InputStream output;
  private int samples;

  @AfterEach
  void close() {
    CloseHelper.closeAll(opened);
  }

  @Test
  void aStallIsSeenOnEveryKindOfInput() throws Exception {
    start("");
    aQuietLinkIsNotCalledLate();
    aLoneSampleCountsItsWait(500 * MS);
    aLoneSampleCountsItsWait(60 * MS);
    aSteadyStreamIsFlaggedOrDropped(300 * MS);
    aSteadyStreamIsFlaggedOrDropped(60 * MS);
    assertThat(daemon.program().err()).doesNotContain("arrivals");
  }

  @Test
  void withoutTheNativeLibraryItSaysSoOnceAndStillSeesALongStall() throws Exception {
    start("-Djna.nounpack=true -Dio.netty.transport.noNative=true");
    aQuietLinkIsNotCalledLate();
    aLoneSampleCountsItsWait(500 * MS);
    aSteadyStreamIsFlaggedOrDropped(300 * MS);
    assertThat(daemon.program().err()).containsOnlyOnce("without the kernel's help");
  }

  @Test
  void oneLateSampleIsNoWarningButARunIs() throws Exception {
    daemon =
        open(
            new LiveDaemon(
                directory,
                station("budget_us = 4000000\nmax_age_ms = 60000")
                    + Stations.input(Load.ANY_TCP, "csv", "sensor = 1")
                    + Stations.output(Load.ANY_TCP, "native")));
    OutputStream radar = daemon.connect("input", 0).getOutputStream();
    String weather = "time_ns,range_m,elevation_deg,pressure_hpa,temperature_c,humidity_pct\n";
    String timely = ",2e6,20,1003,15,50\n";
    String old = (System.currentTimeMillis() - 100_000) * MS + ",2e6,20,,,\n";
    radar.write((weather + timely.repeat(850) + old + timely.repeat(849)).getBytes());
    daemon.awaitMetric("published_total", 1700);
    assertThat(daemon.metric("late_total")).isOne();
    // A tick has judged them all once the status shows a sample that came after them.
    radar.write(timely.replace(",20,", ",21,").getBytes());
    Program.waitUntil(
        () -> !status().sensors().get(0).reason().matches("no samples.*|.* 20.0 deg"));
    assertThat(status()).returns(StatusReport.State.OK, StatusReport::state);

    radar.write(old.repeat(10).getBytes());
    Program.waitUntil(() -> status().state() == StatusReport.State.WARNING);
    assertThat(status().sensors().get(0).reason()).contains("behind this machine's clock");
    assertThat(daemon.metric("late_runs_total")).isOne();
    assertThat(daemon.metric("clock_offset_seconds", "r1")).isBetween(100.0, 200.0);
  }

  /** Each sends three samples in three writes, after a silence that is longer than the budget. */
  private void aQuietLinkIsNotCalledLate() throws Exception {
    List<Way> wronged = new ArrayList<>();
    for (int round = 0; round < 8; round++) {
      Load.pass(70 * MS);
      List<Sent> sent = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        sendOnEach(sent, FLAGGING);
      }
      for (int i = 0; i < sent.size(); i++) {
        Frames.Result result = Frames.nextResult(output);
        Sent one = sent.get(result.sample() - sent.get(0).sample());
        // On a busy machine a sample can be truly late, and then the test's clock shows it too.
        if (isLate(result) && System.nanoTime() - one.beforeNs() < BUDGET_NS) {
          wronged.add(one.way());
        }
      }
    }
    for (Way way : ways) {
      // A sleep that is broken, as by a collection, is all counted as a wait.
      assertThat(wronged).filteredOn(way::equals).as(way.name()).hasSizeLessThanOrEqualTo(6);
    }
  }

  private void aLoneSampleCountsItsWait(long stallNs) throws Exception {
    List<Sent> sent = new ArrayList<>();
    stop();
    sendOnEach(sent, FLAGGING);
    Load.pass(stallNs);
    long resumedNs = System.nanoTime();
    signal("CONT");
    Map<Integer, Frames.Result> results = results();
    long readNs = System.nanoTime();
    for (Sent one : sent) {
      assertWaited(one, results.get(one.sample()), resumedNs);
      assertThat((long) results.get(one.sample()).latencyNs())
          .as(one.way().name())
          .isLessThan(readNs - one.beforeNs() + 400 * MS);
    }
  }

  private void aSteadyStreamIsFlaggedOrDropped(long stallNs) throws Exception {
    stream(50 * MS, new ArrayList<>(), new ArrayList<>());
    stop();
    List<Sent> flagged = new ArrayList<>();
    List<Sent> dropped = new ArrayList<>();
    stream(stallNs, flagged, dropped);
    long resumedNs = System.nanoTime();
    Process resuming = kill("CONT");
    // The stream goes on as it wakes, so the kernel's last stamp is a fresh one.
    while (resuming.isAlive()) {
      stream(MS, new ArrayList<>(), new ArrayList<>());
    }
    Map<Integer, Frames.Result> results = streamUntilTimely();
    results.putAll(results());
    flagged.forEach(one -> assertWaited(one, results.get(one.sample()), resumedNs));
    assertThat(dropped.stream().filter(one -> leastWaitNs(one, resumedNs) > BUDGET_NS))
        .isNotEmpty()
        .noneMatch(one -> results.containsKey(one.sample()));
  }

  /**
   * Streams with no pause until every link is timely again, and gives what has been published. No
   * fixed time will do. A datagram with no stamp is dated from before the stall until its socket is
   * next found empty, and how long the backlog takes depends on the daemon's share of a core.
   */
  private Map<Integer, Frames.Result> streamUntilTimely() throws IOException {
    Map<Integer, Frames.Result> results = new HashMap<>();
    List<Sent> droppedIfLate = new ArrayList<>();
    Set<Way> late = new HashSet<>(ways);
    long startNs = System.nanoTime();
    while (!late.isEmpty() && System.nanoTime() - startNs < Program.PATIENCE.toNanos()) {
      stream(MS, new ArrayList<>(), droppedIfLate);
      while (output.available() > 0) {
        ByteBuffer frame = Frames.next(output);
        if (frame.getShort(2) == CORRECTED) {
          Frames.Result result = Frames.result(frame.array());
          results.put(result.sample(), result);
        }
      }
      droppedIfLate.stream()
          .filter(one -> results.containsKey(one.sample()))
          .forEach(one -> late.remove(one.way()));
    }
    assertThat(late).map(Way::name).as("still late").isEmpty();
    return results;
  }

  private static void assertWaited(Sent sent, Frames.Result result, long resumedNs) {
    long leastNs = leastWaitNs(sent, resumedNs);
    assertThat((long) result.latencyNs()).as(sent.way().name()).isGreaterThan(leastNs);
    assertThat(isLate(result) || leastNs <= BUDGET_NS).as(sent.way().name()).isTrue();
  }

  private static long leastWaitNs(Sent sent, long resumedNs) {
    return resumedNs - sent.afterNs() - sent.way().relayNs();
  }

  private static boolean isLate(Frames.Result result) {
    return (result.flags() & LATE) != 0;
  }

  private void stream(long forNs, List<Sent> flagged, List<Sent> dropped) throws IOException {
    for (long endNs = System.nanoTime() + forNs; System.nanoTime() - endNs < 0; ) {
      sendOnEach(flagged, FLAGGING);
      sendOnEach(dropped, DROPPING);
      Load.pass(5 * MS);
    }
  }

  private void sendOnEach(List<Sent> sent, int sensor) throws IOException {
    for (Way way : ways) {
      long beforeNs = System.nanoTime();
      way.wire().send(Frames.measurement(sensor, ++samples, 2e6, 20));
      sent.add(new Sent(way, samples, beforeNs, System.nanoTime()));
    }
  }

  /** What has been published since the last call, by its sample. Each input gets a last one. */
  private Map<Integer, Frames.Result> results() throws Exception {
    Program.waitUntil(() -> daemon.metric("samples_total") == samples);
    sendOnEach(new ArrayList<>(), PATIENT);
    Map<Integer, Frames.Result> results = new HashMap<>();
    for (int ended = 0; ended < ways.size(); ) {
      Frames.Result result = Frames.nextResult(output);
      results.put(result.sample(), result);
      ended += result.sensor() == PATIENT ? 1 : 0;
    }
    return results;
  }

  private void start(String javaOptions) throws Exception {
    Needs.program("socat");
    Certificates.make(directory);
    Path port = directory.resolve("tty");
    Program serial = open(new Program(directory, "socat", "-u", "STDIN", "PTY,rawer,link=" + port));
    Program.waitUntil(() -> Files.exists(port));
    ServerSocket instrument = open(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    daemon =
        open(
            new LiveDaemon(
                directory,
                javaOptions,
                station("budget_us = " + BUDGET_NS / 1000)
                    + Stations.input("udp://127.0.0.1:0", "native")
                    + Stations.input(Load.ANY_TCP, "native")
                    + Stations.input(Load.ANY_TCP, "native", Certificates.key("server"))
                    + Stations.input(
                        "tcp-connect://127.0.0.1:" + instrument.getLocalPort(), "native")
                    + Stations.input("serial://" + port + "?baud=115200", "native")
                    + Stations.output(Load.ANY_TCP, "native")));
    daemon.awaitMetric("input_connections", 1, "serial");
    output = daemon.subscribe(0);
    DatagramSocket udp = daemon.sender(0);
    Socket dialled = open(instrument.accept());
    dialled.setTcpNoDelay(true);
    String tls =
        "OPENSSL:127.0.0.1:%s,nodelay,cafile=ca.pem,cert=client.pem,key=client.key"
            .formatted(daemon.url("input", 2).getPort());
    ways.add(new Way("udp", 0, bytes -> LiveDaemon.send(udp, bytes)));
    ways.add(new Way("tcp", 0, daemon.connect("input", 1).getOutputStream()::write));
    ways.add(new Way("tcp-connect", 0, dialled.getOutputStream()::write));
    ways.add(through("tls", open(new Program(directory, "socat", "STDIO", tls))));
    ways.add(through("serial", serial));
    results();
  }

  private static Way through(String name, Program socat) {
    OutputStream relay = socat.process().getOutputStream();
    return new Way(
        name,
        100 * MS,
        bytes -> {
          relay.write(bytes);
          relay.flush();
        });
  }

  private static String station(String limits) {
    List<String> keys = List.of(limits, limits + "\nlate = \"drop\"", "");
    String sensor =
        "[[sensor]]\n"
            + "id = %1$s\n"
            + "name = \"r%1$s\"\n"
            + "kind = \"radar\"\n"
            + "model = \"single-layer\"\n"
            + "frequency_mhz = 5600\n"
            + "%2$s\n";
    return "[station]\n"
        + "name = \"test\"\n"
        + "latitude_deg = 39\n"
        + "longitude_deg = -77\n"
        + "height_m = 85\n"
        + "[tuning]\n"
        + "warm_up_s = 0.2\n"
        + String.join(
            "", IntStream.range(0, 3).mapToObj(i -> sensor.formatted(i + 1, keys.get(i))).toList());
  }

  private StatusReport status() throws Exception {
    return StatusReport.parse(daemon.get("/status").body());
  }

  /** Returns once every thread has stopped, which is some time after the signal is sent. */
  private void stop() throws Exception {
    signal("STOP");
    Path threads = Path.of("/proc/" + daemon.program().process().pid() + "/task");
    Program.waitUntil(
        () -> {
          try (Stream<Path> all = Files.list(threads)) {
            for (Path thread : all.toList()) {
              if (!Files.readString(thread.resolve("stat")).contains(") T ")) {
                return false;
              }
            }
            return true;
          } catch (IOException e) {
            return false; // a thread was just ending
          }
        });
  }

  private void signal(String name) throws Exception {
    assertThat(kill(name).waitFor()).isZero();
  }

  private Process kill(String name) throws IOException {
    return new ProcessBuilder("sh", "-c", "kill -" + name + " " + daemon.program().process().pid())
        .start();
  }

  private <T extends AutoCloseable> T open(T resource) {
    opened.add(0, resource);
    return resource;
  }
}
