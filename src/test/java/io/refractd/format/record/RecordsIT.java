package io.refractd.format.record;

import static io.refractd.testing.Load.ANY_TCP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Weather;
import io.refractd.sample.Sample;
import io.refractd.station.Station;
import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Records;
import io.refractd.testing.Records.Packed;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.tool.Terminal;
import io.refractd.tool.simulate.Launch;
import io.refractd.tool.simulate.SimulatedTracker;
import io.refractd.tool.simulate.Simulator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A radar and a navigation computer, each on a pseudo-terminal, with the real daemon between. */
class RecordsIT {
  private static final String SITE = Stations.SITE_AND_SENSORS.replace("single-layer", "ray-trace");
  private static final String LAYOUT = "layout = \"radar.toml\"";
  private static final Weather WEATHER = new Weather(1003, 21, 70);
  private static final int SECONDS = 480;

  @TempDir Path directory;
  private final Random random = new Random(15);
  private final ByteArrayOutputStream published = new ByteArrayOutputStream();
  private final List<Packed> sent = new ArrayList<>();
  private final List<Simulator.Truth> truths = new ArrayList<>();

  /** A pseudo-terminal, and the far end of its line. */
  private record Cable(Program socat, Socket end) {
    void unplug() throws IOException {
      socat.end();
      end.close();
    }
  }

  private Cable plug(String port) throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      server.setSoTimeout((int) Program.PATIENCE.toMillis());
      String pty = "PTY,rawer,link=" + directory.resolve(port);
      Program socat =
          new Program(
              directory, "socat", pty, "TCP:127.0.0.1:" + server.getLocalPort() + ",nodelay");
      Socket end = server.accept();
      end.setSoTimeout((int) Program.PATIENCE.toMillis());
      end.setTcpNoDelay(true);
      return new Cable(socat, end);
    }
  }

  private String url(String port) {
    return "serial://" + directory.resolve(port) + "?baud=115200";
  }

  private String station(int datagramPort) {
    return SITE
        + Stations.input(url("ttyRadar"), "record", LAYOUT, "sensor = 1")
        + Stations.input(ANY_TCP, "native")
        + Stations.output(url("ttyNavigation"), "record", LAYOUT, "max_age_ms = 1500")
        + Stations.output(ANY_TCP, "native")
        + Stations.output(ANY_TCP, "record", LAYOUT, "resume = true")
        + Stations.output("udp://127.0.0.1:" + datagramPort, "record", LAYOUT)
        + Load.JOURNAL;
  }

  @Test
  void aLaunchPassesThroughNoiseAndUnpluggingWithNoRecordLostOrWrong() throws Exception {
    Needs.program("socat");
    Files.copy(Records.PACKED, directory.resolve("radar.toml"));
    fly();
    Cable radar = plug("ttyRadar");
    Cable computer = plug("ttyNavigation");
    try (DatagramSocket byUdp = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        LiveDaemon daemon = new LiveDaemon(directory, station(byUdp.getLocalPort()))) {
      daemon.awaitMetric("input_connections{", 1, "ttyRadar");
      daemon.awaitMetric("output_up", 1, "ttyNavigation");
      InputStream frames = daemon.subscribe(1);
      double tables = daemon.metric("tables_total");
      daemon.connect("input", 1).getOutputStream().write(Frames.weather(0, 1003, 21, 70));
      Program.waitUntil(() -> daemon.metric("tables_total") > tables);
      radar.end().getOutputStream().write(noise(500));
      Program.waitUntil(
          () -> daemon.get("/status").body().contains("bytes come, and no record fits"));
      pass(0, 160, radar, computer, frames);
      assertOneRecordInEachDatagram(byUdp);

      radar.end().getOutputStream().write(sent.get(160).bytes(), 0, 11);
      radar.unplug();
      daemon.awaitMetric("input_connections{", 0, "ttyRadar");
      radar = plug("ttyRadar");
      daemon.awaitMetric("input_connections{", 1, "ttyRadar");
      radar.end().getOutputStream().write(sent.get(169).bytes(), 11, 7);
      pass(170, 320, radar, computer, frames);

      computer.unplug();
      daemon.awaitMetric("output_up", 0);
      for (int second = 320; second < 330; second++) {
        radar.end().getOutputStream().write(sent.get(second).bytes());
        published.writeBytes(expected(second, Frames.nextResult(frames)));
      }
      // The running daemon keeps the layout that it started with.
      Files.writeString(
          directory.resolve("radar.toml"), Records.text(Records.PACKED).replace("_yd", "_m"));
      daemon.reload(station(byUdp.getLocalPort()));
      assertThat(daemon.get("/status").body()).contains("need a restart");
      daemon.awaitMetric("output_dropped_frames_total", 10);
      computer = plug("ttyNavigation");
      daemon.awaitMetric("output_up", 1);
      pass(330, SECONDS, radar, computer, frames);
      assertGivenAgain(daemon);
    } finally {
      radar.unplug();
      computer.unplug();
    }
  }

  /** The launch crosses midnight, with a record each second. */
  private void fly() {
    Station station = Stations.idle(SITE);
    SimulatedTracker tracker =
        new SimulatedTracker(
            station.sensors().get(0), station.site(), new Launch(station.site()), WEATHER, false);
    for (int second = 0; second < SECONDS; second++) {
      Simulator.Observation sample = tracker.measure(second, 0);
      Sample seen = sample.measurement();
      long ms = 1000L * ((86_200 + second) % 86_400);
      int own = random.nextInt(1024);
      sent.add(
          Packed.of(
              new Packed(
                      ms, seen.rangeM(), seen.azimuthDeg(), seen.elevationDeg(), Packed.VALID, own)
                  .bytes()));
      truths.add(sample.truth());
    }
  }

  /** Sends records ten at a time, with damage among them, and noise from the computer too. */
  private void pass(int from, int to, Cable radar, Cable computer, InputStream frames)
      throws IOException {
    for (int first = from; first < to; first += 10) {
      for (int second = first; second < first + 10; second++) {
        byte[] record = sent.get(second).bytes();
        radar.end().getOutputStream().write(Frames.join(damage(record), record));
      }
      computer.end().getOutputStream().write(noise(20));
      for (int second = first; second < first + 10; second++) {
        byte[] expected = expected(second, Frames.nextResult(frames));
        assertThat(computer.end().getInputStream().readNBytes(18))
            .as("second " + second)
            .isEqualTo(expected);
        published.writeBytes(expected);
      }
    }
  }

  /** The record for a frame, which must itself be of that second, and close to the truth. */
  private byte[] expected(int second, Frames.Result frame) {
    Packed measured = sent.get(second);
    Simulator.Truth truth = truths.get(second);
    assertThat(frame.rangeM()).isCloseTo(measured.rangeM(), within(1e-6));
    // What is left is the record's step, and what surface weather cannot tell of the air.
    assertThat(frame.trueRangeM())
        .isCloseTo(truth.trueRangeM(), within(Records.PACKED_M + 0.03 * frame.rangeCorrectionM()));
    if (truth.heightM() > 1000) { // Below that, the layers of the air decide the bending.
      assertThat(frame.trueElevationDeg()).isCloseTo(truth.trueElevationDeg(), within(0.01));
    }
    int bits = 0b1110 | (frame.flags() == 0 ? 0 : Packed.FLAGGED);
    return new Packed(
            measured.millisecond(),
            frame.trueRangeM(),
            measured.azimuthDeg(),
            frame.trueElevationDeg(),
            bits,
            measured.own())
        .bytes();
  }

  private void assertOneRecordInEachDatagram(DatagramSocket socket) throws IOException {
    socket.setSoTimeout((int) Program.PATIENCE.toMillis());
    for (int at = 0; at < 50 * 18; at += 18) {
      DatagramPacket datagram = new DatagramPacket(new byte[1500], 1500);
      socket.receive(datagram);
      assertThat(Arrays.copyOf(datagram.getData(), datagram.getLength()))
          .isEqualTo(Arrays.copyOfRange(published.toByteArray(), at, at + 18));
    }
  }

  private void assertGivenAgain(LiveDaemon daemon) throws IOException {
    byte[] all = published.toByteArray();
    assertThat(daemon.resume(2, 1, 0).readNBytes(all.length)).isEqualTo(all);
    String journal = directory.resolve("journal").toString();
    ByteArrayOutputStream replayed = new ByteArrayOutputStream();
    Run.on(
        new Terminal(InputStream.nullInputStream(), replayed, System.err),
        "replay",
        journal,
        "--format",
        "record",
        "--layout",
        Records.PACKED.toString());
    assertThat(replayed.toByteArray()).isEqualTo(all);
    assertThat(Run.of("", "replay " + journal + " --verify").status()).isZero();
    String watch = " --from-sequence 1 --count 1 --format csv --layout " + Records.PACKED;
    assertThat(Run.of("", "watch " + daemon.url("output", 2) + watch).only("range_yd"))
        .isCloseTo(Packed.of(all).rangeM() / 0.9144, within(1e-6));
  }

  private byte[] damage(byte[] record) {
    byte[] spoilt = record.clone();
    spoilt[random.nextInt(18)] ^= (byte) (1 << random.nextInt(8));
    return switch (random.nextInt(10)) {
      case 0 -> noise(1 + random.nextInt(60));
      case 1 -> Arrays.copyOf(record, 1 + random.nextInt(16));
      case 2 -> spoilt;
      default -> new byte[0];
    };
  }

  private byte[] noise(int length) {
    byte[] noise = new byte[length];
    random.nextBytes(noise);
    return noise;
  }
}
