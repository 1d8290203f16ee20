package io.refractd.daemon.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Ports;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Subscribers that come late, drop out or lose datagrams. */
class ResumeIT {
  @TempDir Path directory;

  private static void assertAnnounces(InputStream in, long sequence) throws IOException {
    ByteBuffer frame = Frames.next(in);
    assertThat(List.of((long) frame.getShort(2), frame.getLong(16))).containsExactly(4L, sequence);
  }

  @Test
  void aSubscriberJoinsALiveStreamFromAnyFrameWithNoGapOrRepeat() throws Exception {
    String station =
        Load.STATION.replace("resume = true", "resume = true\nqueue_bytes = 1048576")
            + "segment_bytes = 1048576\n";
    try (LiveDaemon daemon = new LiveDaemon(directory, station)) {
      InputStream live = daemon.subscribe(0);
      OutputStream out = daemon.connect("input", 0).getOutputStream();
      new Load(13).send(out, 60_000, 20_000);
      Random random = new Random(13);
      List<CompletableFuture<Frames.Result>> late = new ArrayList<>();
      for (int at = 0; at < 60_000; at += 15_000) {
        int run = Load.expect(live, at + 1, at + 15_000).run();
        int from = 1 + random.nextInt(at + 15_000);
        InputStream in = daemon.resume(1, from, random.nextBoolean() ? run : 0);
        late.add(Load.inBackground(() -> Load.expect(in, from, 60_000)));
      }
      assertThat(late.stream().map(CompletableFuture::join).distinct()).hasSize(1);

      assertAnnounces(daemon.resume(1, 70_000, 0), 60_001);
      assertAnnounces(daemon.resume(1, -1, 0), 60_001);
      InputStream ofAnotherRun = daemon.resume(1, 500, 12_345);
      assertAnnounces(ofAnotherRun, 1);
      Load.expect(ofAnotherRun, 1, 10);
      Socket rude = daemon.connect("output", 1);
      rude.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8));
      assertThat(rude.getInputStream().read()).isEqualTo(-1);

      out.write(
          Frames.join(
              Frames.measurement(1, 30_000, 2e6, 5),
              Frames.measurement(1, 30_004, 2e6, 5),
              Frames.measurement(1, 0, 2e6, 5)));
      Load.expect(live, 60_001, 60_003);
      assertThat(daemon.metric("missed_total")).as("a gap, and then a restart").isEqualTo(3);
      Program.waitUntil(() -> daemon.get("/status").body().contains("its count is skipping"));
    }
  }

  @Test
  void watchFillsGapsInUdpAndRidesOutARestart() throws Exception {
    int port = Ports.reserve();
    int watched = Ports.reserve();
    String resume = "tcp://127.0.0.1:" + port;
    String station =
        Load.SENSORS
            + Stations.input(Load.ANY_TCP, "native")
            + Stations.output(Load.ANY_TCP, "native")
            + Stations.output(resume, "native", "resume = true")
            + Load.JOURNAL;
    try (Program byTcp =
            new Program(
                directory,
                Program.LAUNCHER,
                "watch",
                resume,
                "--from-sequence",
                "1",
                "--count",
                "200",
                "--format",
                "csv");
        Program byUdp =
            new Program(
                directory,
                Program.LAUNCHER,
                "watch",
                "udp://127.0.0.1:" + watched,
                "--resume",
                resume,
                "--count",
                "200",
                "--format",
                "csv");
        DatagramSocket lossy = new DatagramSocket()) {
      Program.waitUntil(() -> byUdp.err().contains("watching"));
      lossy.connect(InetAddress.getLoopbackAddress(), watched);
      for (int start = 1; start <= 2; start++) {
        try (LiveDaemon daemon = new LiveDaemon(directory, station)) {
          InputStream in = daemon.subscribe(0);
          daemon.connect("input", 0).getOutputStream().write(new Load(start).next(100));
          for (int i = 0; i < 100; ) {
            ByteBuffer frame = Frames.next(in);
            if (frame.getShort(2) == 3 && i++ % 3 == 0) {
              LiveDaemon.send(lossy, frame.array());
            }
          }
          int lines = 1 + 100 * start;
          Program.waitUntil(
              () ->
                  byUdp.out().lines().count() == lines
                      && (lines < 200 || !byTcp.process().isAlive()));
        }
      }
      for (Program watch : List.of(byTcp, byUdp)) {
        assertThat(watch.exitStatus()).as(watch.err()).isZero();
        assertThat(Table.parse(watch.out()))
            .extracting(row -> (int) row.get("sequence"))
            .isEqualTo(IntStream.rangeClosed(1, 200).boxed().toList());
      }
    }
  }
}
