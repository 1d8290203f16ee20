package io.refractd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded faults against the packaged daemon. docs/journal.md has the long form's command. */
class ScenariosIT {
  @TempDir Path directory;

  private String verify() throws Exception {
    try (Program replay =
        new Program(directory, Program.LAUNCHER, "replay", "journal", "--verify")) {
      assertThat(replay.process().waitFor()).as(replay.out() + replay.err()).isZero();
      return replay.out().lines().reduce((first, last) -> last).orElseThrow();
    }
  }

  @Test
  void everyFrameThatWasSeenOutlivesKills() throws Exception {
    int kills = Load.LONG ? 200 : 3;
    Random random = new Random(7);
    Load load = new Load(7);
    Map<Long, Integer> seen = new HashMap<>();
    Set<Integer> runs = new HashSet<>();
    for (int kill = 0; kill < kills; kill++) {
      try (LiveDaemon daemon =
          new LiveDaemon(directory, Load.STATION + "segment_bytes = 524288\n")) {
        InputStream in = daemon.subscribe(0);
        CompletableFuture<Integer> sending =
            load.send(daemon.connect("input", 0).getOutputStream(), Integer.MAX_VALUE, 0);
        try {
          for (int left = 1 + random.nextInt(8000); ; left--) {
            Frames.Result frame = Frames.nextResult(in);
            assertThat(seen.put(frame.sequence(), frame.hashCode())).as("a repeat").isNull();
            runs.add(frame.run());
            if (left == 1) {
              daemon.program().process().destroyForcibly();
            }
          }
        } catch (EOFException | SocketException e) {
          sending.join();
        }
      }
    }
    int seenCount = seen.size();
    try (LiveDaemon daemon = new LiveDaemon(directory, Load.STATION)) {
      InputStream in = daemon.resume(1, 1, 0);
      long sequence = 1;
      for (ByteBuffer bytes = Frames.next(in); bytes.getShort(2) == 3; bytes = Frames.next(in)) {
        Frames.Result frame = Frames.result(bytes.array());
        assertThat(frame.sequence()).isEqualTo(sequence++);
        assertThat(seen.remove(frame.sequence())).isIn(null, frame.hashCode());
      }
      assertThat(seen).isEmpty();
      assertThat(runs).hasSize(1);
      String verdict = verify();
      assertThat(verdict).startsWith(sequence - 1 + " frames");
      System.out.println("SCENARIO " + kills + " kills, " + seenCount + " frames seen; " + verdict);
    }
  }

  @Test
  void aHealthySubscriberGetsEverythingWhateverOthersDo() throws Exception {
    Needs.program("socat");
    int count = Load.LONG ? 10_000_000 : 300_000;
    Path port = directory.resolve("ttyWeather");
    String station =
        Load.STATION
            + Stations.input(Load.ANY_UDP, "native")
            + Stations.input("serial://" + port, "nmea");
    try (LiveDaemon daemon =
        new LiveDaemon(directory, "-Xmx96m -XX:MaxDirectMemorySize=96m", station)) {
      InputStream healthy = daemon.subscribe(0);
      daemon.subscribe(0);
      OutputStream out = daemon.connect("input", 0).getOutputStream();
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Integer> noise = Load.inBackground(() -> makeNoise(daemon, done));
      CompletableFuture<Integer> plugs = Load.inBackground(() -> plugInAndOut(daemon, port, done));
      Load load = new Load(8);
      // A subscriber that is slower than its sender is not healthy, so it stays two blocks behind.
      out.write(load.next(5000));
      for (int at = 0; at < count; at += 5000) {
        out.write(load.next(Math.min(5000, count - at - 5000)));
        Load.expect(healthy, at + 1, at + 5000);
      }
      done.set(true);
      assertThat(noise.join()).isPositive();
      assertThat(plugs.join()).isPositive();
      assertThat(daemon.metric("subscribers_cut_total")).isOne();
      assertThat(daemon.metric("rejected_total", "damaged")).isPositive();
      assertThat(
              daemon.metric("dropped_total")
                  + daemon.metric("journal_missed_total")
                  + daemon.metric("missed_total"))
          .isZero();
      System.out.println(
          "SCENARIO "
              + count
              + " frames, "
              + noise.join()
              + " blocks of noise, "
              + plugs.join()
              + " plug-ins; "
              + verify());
    }
  }

  private static int makeNoise(LiveDaemon daemon, AtomicBoolean done) throws IOException {
    Random random = new Random(9);
    DatagramSocket udp = daemon.sender(1);
    OutputStream tcp = daemon.connect("input", 0).getOutputStream();
    int blocks = 0;
    for (byte[] junk = new byte[8000]; !done.get(); blocks++) {
      random.nextBytes(junk);
      LiveDaemon.send(udp, junk);
      tcp.write(junk);
    }
    return blocks;
  }

  private int plugInAndOut(LiveDaemon daemon, Path port, AtomicBoolean done) throws Exception {
    int times = 0;
    for (; !done.get(); times++) {
      try (Program socat =
          new Program(directory, "socat", "-u", "STDIN", "PTY,rawer,link=" + port)) {
        daemon.awaitMetric("input_connections", 1, "serial");
        socat.process().getOutputStream().write(Frames.nmea("WIXDR,P,1.0005,B,BARO"));
        socat.process().getOutputStream().close();
        socat.exitStatus();
      }
      daemon.awaitMetric("input_connections", 0, "serial");
    }
    return times;
  }

  @Test
  void aLongPassLeavesMemoryThreadsAndDescriptorsFlat() throws Exception {
    int stage = 10_000 * (Load.LONG ? 180 : 1);
    int stages = Load.LONG ? 10 : 3;
    try (LiveDaemon daemon =
        new LiveDaemon(directory, Load.STATION + "max_bytes = 100_000_000\n")) {
      InputStream in = daemon.subscribe(0);
      Path process = Path.of("/proc/" + daemon.program().process().pid());
      Needs.that(Files.exists(process), "there is no /proc");
      CompletableFuture<Integer> sending =
          new Load(10).send(daemon.connect("input", 0).getOutputStream(), stages * stage, 10_000);
      List<long[]> uses = new ArrayList<>();
      for (int i = 0; i < stages; i++) {
        Load.expect(in, (long) i * stage + 1, (long) (i + 1) * stage);
        daemon.metric("published_total");
        String status = Files.readString(process.resolve("status"));
        uses.add(
            new long[] {
              field(status, "RssAnon") / 1024,
              field(status, "Threads"),
              process.resolve("fd").toFile().list().length
            });
      }
      daemon.awaitMetric("published_total", sending.join());
      assertThat(daemon.metric("samples_total"))
          .isEqualTo(daemon.metric("published_total") + daemon.metric("dropped_total"));
      System.out.println(
          "SCENARIO "
              + sending.join()
              + " samples; MB, threads, descriptors: "
              + uses.stream().map(Arrays::toString).toList());
      for (long[] use : uses) {
        // The short form starts before the compiler has finished, or the heap has been gone
        // through.
        assertThat(use[0]).as("MB").isLessThan(uses.get(0)[0] + (Load.LONG ? 16 : 64));
        assertThat(use[1]).as("threads").isLessThanOrEqualTo(uses.get(0)[1] + 2);
        assertThat(use[2]).as("descriptors").isLessThanOrEqualTo(uses.get(0)[2] + 3);
      }
    }
  }

  private static long field(String status, String name) {
    return Long.parseLong(
        Pattern.compile(name + ":\\s+(\\d+)")
            .matcher(status)
            .results()
            .findFirst()
            .orElseThrow()
            .group(1));
  }

  @Test
  void aFullDiskStopsTheJournalButNotTheCorrectionsAndHeals() throws Exception {
    Needs.program("unshare");
    Path disk = Files.createDirectory(directory.resolve("disk"));
    List<String> onSmallDisk =
        List.of(
            "unshare",
            "-rm",
            "sh",
            "-c",
            "mount -t tmpfs -o size=8m none disk && exec \"$0\" \"$@\"");
    try (Program probe =
        new Program(
            directory, "", Stream.concat(onSmallDisk.stream(), Stream.of("true")).toList())) {
      Needs.that(probe.exitStatus() == 0, "this user may not make a mount namespace");
    }
    try (LiveDaemon daemon =
        new LiveDaemon(
            directory,
            "",
            onSmallDisk,
            Load.STATION.replace("\"journal\"", "\"disk/journal\"") + "segment_bytes = 262144\n")) {
      InputStream in = daemon.subscribe(0);
      OutputStream out = daemon.connect("input", 0).getOutputStream();
      Path filler = Path.of("/proc/" + daemon.program().process().pid() + "/root" + disk, "filler");
      assertThatThrownBy(() -> Files.write(filler, new byte[8 << 20]))
          .isInstanceOf(IOException.class);
      Load load = new Load(11);
      load.send(out, 10_000, 0);
      Load.expect(in, 1, 10_000);
      assertThat(daemon.metric("journal_up")).isZero();
      assertThat(daemon.get("/healthz").statusCode()).isEqualTo(200);
      assertThat(daemon.get("/status").body())
          .contains("\"state\":\"alarm\",\"name\":\"journal\",\"reason\":\"stopped: ");
      Files.delete(filler);
      daemon.awaitMetric("journal_up", 1);
      out.write(load.next(10));
      Load.expect(in, 10_001, 10_010);
      InputStream again = daemon.resume(1, 1, 0);
      Load.expect(again, 1, 10_000 - (long) daemon.metric("journal_missed_total"));
      ByteBuffer notice = Frames.next(again);
      assertThat(List.of((long) notice.getShort(2), notice.getLong(16)))
          .as("a heartbeat")
          .containsExactly(4L, 10_001L);
      Load.expect(again, 10_001, 10_010);
    }
  }

  @Test
  void sigtermPublishesAllThatWasReadThoughSubscribersHaveStalled() throws Exception {
    try (LiveDaemon daemon = new LiveDaemon(directory, Load.STATION)) {
      InputStream in = daemon.subscribe(0);
      daemon.subscribe(0);
      daemon.connect("output", 1);
      new Load(12).send(daemon.connect("input", 0).getOutputStream(), Integer.MAX_VALUE, 50_000);
      long last = Load.expect(in, 1, 25_000).sequence();
      daemon.program().process().destroy();
      try {
        while (true) {
          assertThat(Frames.nextResult(in).sequence()).isEqualTo(++last);
        }
      } catch (EOFException e) {
        assertThat(daemon.program().exitStatus()).isZero();
      }
      assertThat(daemon.program().err()).contains("stopped after " + last + " frames");
      assertThat(verify()).startsWith(last + " frames");
    }
  }
}
