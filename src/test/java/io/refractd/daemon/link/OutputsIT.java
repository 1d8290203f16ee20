package io.refractd.daemon.link;

import static io.refractd.testing.Load.ANY_TCP;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Outputs that dial, that write to a serial port, that carry some sensors, or that have a crowd.
 */
class OutputsIT {
  private static final String STATION = Load.SENSORS + Stations.input(ANY_TCP, "native");

  @TempDir Path directory;

  private static ServerSocket listen() throws IOException {
    ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    server.setSoTimeout((int) Program.PATIENCE.toMillis());
    return server;
  }

  private static Socket accept(ServerSocket server) throws IOException {
    Socket socket = server.accept();
    socket.setSoTimeout((int) Program.PATIENCE.toMillis());
    return socket;
  }

  @Test
  void aSlowSerialLineDropsTheOldestAndDelaysNobody() throws Exception {
    Needs.program("socat");
    Path port = directory.resolve("ttyNavigation");
    try (ServerSocket farEnd = listen();
        LiveDaemon daemon =
            new LiveDaemon(
                directory,
                STATION
                    + Stations.output(
                        "serial://" + port + "?baud=38400", "native", "max_age_ms = 1000")
                    + Stations.output(ANY_TCP, "native"))) {
      InputStream other = daemon.subscribe(1);
      OutputStream radar = daemon.connect("input", 0).getOutputStream();
      Load load = new Load(1);
      radar.write(load.next(10));
      daemon.awaitMetric("output_dropped_frames_total", 10);
      assertThat(daemon.get("/status").body()).contains("is missing; 10 frames dropped");

      String tcp = "TCP:127.0.0.1:" + farEnd.getLocalPort();
      try (Program cable = new Program(directory, "socat", "-u", "PTY,rawer,link=" + port, tcp);
          Socket socket = accept(farEnd)) {
        daemon.awaitMetric("output_up", 1);
        radar.write(load.next(3000));
        Load.expect(other, 1, 3010);
        Program.waitUntil(() -> daemon.metric("output_dropped_frames_total") > 2900);
        radar.write(load.next(1));
        InputStream line = new BufferedInputStream(socket.getInputStream());
        List<Long> sent = new ArrayList<>();
        while (!sent.contains(3011L)) {
          sent.add(Frames.nextResult(line).sequence());
        }
        // The line carries 29 frames in the second for which they stay fresh.
        assertThat(sent).isSorted().hasSizeLessThan(100).allMatch(sequence -> sequence > 10);
        daemon.awaitMetric("output_dropped_frames_total", 3011 - sent.size());
        assertThat(daemon.get("/status").body()).contains("the line was too slow");
        cable.end();
        daemon.awaitMetric("output_up", 0);
        assertThat(Files.exists(port)).isFalse();
      }
    }
  }

  @Test
  void aDialledOutputDialsAgainAndNeverSendsWhatWentStale() throws Exception {
    try (ServerSocket computer = listen();
        LiveDaemon daemon =
            new LiveDaemon(
                directory,
                STATION
                    + Stations.output(
                        "tcp-connect://127.0.0.1:" + computer.getLocalPort(),
                        "native",
                        "max_age_ms = 1500"))) {
      OutputStream radar = daemon.connect("input", 0).getOutputStream();
      Load load = new Load(1);
      try (Socket stuck = accept(computer)) {
        daemon.awaitMetric("output_up", 1);
        radar.write(load.next(100));
        Load.expect(stuck.getInputStream(), 1, 100);
        assertThat(daemon.metric("output_dropped_frames_total")).isZero();
        // Now it stops reading, so the daemon gives the connection up.
        radar.write(load.next(100_000));
        daemon.awaitMetric("published_total", 100_100);
        try (Socket next = accept(computer)) {
          assertThat(daemon.metric("output_dropped_frames_total")).isGreaterThan(50_000);
          // A heartbeat marks the end of whatever was still fresh.
          int fresh = 0;
          while (Frames.next(next.getInputStream()).getShort(2) != 4) {
            fresh++;
          }
          assertThat(fresh).isLessThanOrEqualTo(FreshFrameQueue.SLOTS);
          radar.write(load.next(5));
          Load.expect(next.getInputStream(), 100_101, 100_105);
        }
      }
    }
  }

  @Test
  void aCrowdLosesNothingAndAnOutputForOneSensorSaysWhatItLeftOut() throws Exception {
    try (LiveDaemon daemon =
        new LiveDaemon(
            directory,
            STATION
                + Stations.output(ANY_TCP, "native", "queue_bytes = 8_000_000")
                + Stations.output(ANY_TCP, "native", "sensors = [\"ruby\"]", "resume = true")
                + Load.JOURNAL)) {
      List<CompletableFuture<Frames.Result>> crowd = new ArrayList<>();
      for (int i = 0; i < 12; i++) {
        InputStream in = daemon.subscribe(0);
        crowd.add(Load.inBackground(() -> Load.expect(in, 1, 20_000)));
      }
      OutputStream radar = daemon.connect("input", 0).getOutputStream();
      Load load = new Load(1);
      radar.write(load.next(10_001));
      daemon.awaitMetric("published_total", 10_001);
      InputStream laser = daemon.resume(1, 1, 0);
      radar.write(load.next(9_999));
      for (long expected = 1; expected <= 20_000; ) {
        ByteBuffer frame = Frames.next(laser);
        if (frame.getShort(2) == 4) {
          long next = frame.getLong(8 + 8);
          assertThat(next - frame.getInt(8 + 20)).isLessThanOrEqualTo(expected);
          expected = next;
        } else {
          Frames.Result result = Frames.result(frame.array());
          assertThat(result.sensor()).isEqualTo(2);
          assertThat(result.sequence()).isEqualTo(expected++);
        }
      }
      crowd.forEach(CompletableFuture::join);
      Run watch = Run.of("", "watch " + daemon.url("output", 1) + " --from-sequence 1 --count 50");
      assertThat(watch.err()).doesNotContain("missed");
      assertThat(watch.status()).isZero();
    }
  }
}
