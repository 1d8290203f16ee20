package io.refractd.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.support.text.Timestamps;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Ports;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two real daemons get 1,000 samples a second by multicast, and are killed and frozen in turn. */
class PairIT {
  private static final int ROUNDS = Integer.getInteger("pair.rounds", 3);
  private static final String OTHER = System.getProperty("pair.other", Program.LAUNCHER);

  /**
   * A long run measures gaps, so it leaves out the other subscribers, which take processor time.
   */
  private static final boolean IS_LONG = ROUNDS > 20;

  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";
  private static final int FREEZE_SAMPLES = 300;
  private static final long MS = 1_000_000;

  @TempDir Path directory;
  private final AtomicInteger sent = new AtomicInteger();
  private final AtomicLong longestSentGapNs = new AtomicLong();
  private volatile boolean sending = true;

  /** Counts what the merged stream holds. */
  private static final class Tally implements Listener {
    final BitSet seen = new BitSet();
    final AtomicInteger frames = new AtomicInteger();
    final AtomicInteger disagreements = new AtomicInteger();
    final AtomicLong longestGapNs = new AtomicLong();
    long lastNs = System.nanoTime();

    @Override
    public void frame(Frame frame) {
      long nowNs = System.nanoTime();
      longestGapNs.accumulateAndGet(nowNs - lastNs, Math::max);
      lastNs = nowNs;
      seen.set((int) frame.sample());
      frames.incrementAndGet();
    }

    @Override
    public void disagree(Frame first, Frame second) {
      disagreements.incrementAndGet();
    }
  }

  /** One daemon, with a subscriber of its own that shows how far it has got. */
  private final class Daemon implements AutoCloseable {
    final Path folder;
    final String launcher;
    final int port;
    final AtomicLong latest = new AtomicLong(-1);
    final Subscriber probe;
    Program program;

    Daemon(String name, String launcher, String group) throws IOException {
      this.launcher = launcher;
      folder = Files.createDirectory(directory.resolve(name));
      port = Ports.reserve();
      Files.writeString(
          folder.resolve("station.toml"),
          "tuning = { warm_up_s = 0 }\n"
              + Stations.SITE_AND_SENSORS
              + Stations.input(group, "native")
              + Stations.output(url(), "native", "resume = true")
              + Load.JOURNAL
              + "segment_bytes = 4194304\n");
      start();
      probe = Subscriber.to(url()).start(frame -> latest.set(frame.sample()));
    }

    String url() {
      return "tcp://127.0.0.1:" + port;
    }

    void start() throws IOException {
      List<String> command = List.of(launcher, "run", "--config", "station.toml");
      program = new Program(folder, QUICK_START, command);
    }

    void awaitReady() throws IOException {
      Program.waitUntil(() -> program.err().contains(" ready") || !program.process().isAlive());
      assertThat(program.err()).contains(" ready");
    }

    int subscribers() throws IOException {
      return program.err().split(" connected", -1).length - 1;
    }

    /** Waits until it corrects live samples again, so that the other side can be spared. */
    void awaitInStep() {
      int now = sent.get();
      Program.waitUntil(() -> latest.get() > now);
    }

    void signal(String name) throws Exception {
      String command = "kill -" + name + " " + program.process().pid();
      assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
    }

    @Override
    public void close() {
      probe.close();
      program.close();
    }
  }

  @Test
  void noSampleIsLostOrRepeatedWhileEachSideInTurnIsKilledOrFrozen() throws Exception {
    Needs.program("cc");
    String group = "udp://239.74.16.1:" + Ports.reserve() + "?interface=lo&ttl=0";
    Tally tally = new Tally();
    try (Daemon a = new Daemon("a", Program.LAUNCHER, group);
        Daemon b = new Daemon("b", OTHER, group);
        Program watch = IS_LONG ? null : watch(a, b);
        Program example = IS_LONG ? null : example(a, b);
        Sender radar = Sender.to(group)) {
      a.awaitReady();
      b.awaitReady();
      radar.sendWeather(Timestamps.nowNs(), 1003, 15, 55, Double.NaN);
      try (Subscriber pair = Subscriber.to(a.url(), b.url()).startAt(0, 1).start(tally)) {
        if (!IS_LONG) {
          // The example starts with the live stream, so it must be there before the first sample.
          Program.waitUntil(() -> a.subscribers() >= 4 && b.subscribers() >= 4);
        }
        CompletableFuture<Void> flight = Load.inBackground(() -> fly(radar));
        try {
          disturb(List.of(a, b), tally);
        } finally {
          sending = false;
        }
        flight.join();
        Program.waitUntil(() -> Math.min(a.latest.get(), b.latest.get()) == sent.get() - 1);
        Program.waitUntil(() -> tally.frames.get() >= sent.get());
        pair.close();
        assertThat(pair.missed()).isZero();
      }
      System.out.printf(
          "%d samples sent, %d lost, %d repeated, %d disagreements%n",
          sent.get(),
          sent.get() - tally.seen.cardinality(),
          tally.frames.get() - tally.seen.cardinality(),
          tally.disagreements.get());
      assertThat(List.of(tally.seen.cardinality(), tally.frames.get())).containsOnly(sent.get());
      assertThat(tally.disagreements).hasValue(0);
      if (!IS_LONG) {
        assertSameStream(watch, example, a);
      }
    }
  }

  private Program watch(Daemon a, Daemon b) throws IOException {
    String command = "watch %s %s --format csv --from-sequence 1".formatted(a.url(), b.url());
    return new Program(
        directory, QUICK_START, List.of("sh", "-c", "exec \"$0\" " + command, Program.LAUNCHER));
  }

  private Program example(Daemon a, Daemon b) throws IOException {
    String command =
        "cc -std=c99 -O1 -o subscriber \"$0\" && exec ./subscriber 127.0.0.1 %d 127.0.0.1 %d"
            .formatted(a.port, b.port);
    return new Program(directory, "sh", "-c", command, ExampleSubscriberTest.SOURCE.toString());
  }

  private void assertSameStream(Program watch, Program example, Daemon a) throws IOException {
    Program.waitUntil(() -> watch.out().lines().count() > sent.get());
    assertThat(Table.parse(watch.out()).stream().map(row -> (int) row.get("sample")).sorted())
        .isEqualTo(IntStream.range(0, sent.get()).boxed().toList());
    assertThat(watch.err()).contains(a.url() + " is silent", a.url() + " is back");
    Program.waitUntil(() -> example.out().lines().count() >= sent.get());
    // Each sample's range is 100 m more than the last one's.
    assertThat(
            ExampleSubscriberTest.numbers("true_range_m=", example.out())
                .map(rangeM -> (int) Math.round((rangeM - 2e6) / 100))
                .sorted())
        .isEqualTo(IntStream.range(0, sent.get()).boxed().toList());
  }

  private Void fly(Sender radar) throws IOException {
    Sample sample = new Sample().sensor(1).target(7).azimuthDeg(120).elevationDeg(20);
    long startNs = System.nanoTime();
    long lastNs = startNs;
    for (int i = 0; sending; i = sent.incrementAndGet()) {
      Load.pass(startNs + i * MS - System.nanoTime());
      if (i % 1000 == 0) {
        radar.sendWeather(Timestamps.nowNs(), 1003 + i / 1e6, 15 + i / 1e6, 55, Double.NaN);
      }
      radar.send(sample.sample(i).timeNs(Timestamps.nowNs()).rangeM(2e6 + 100.0 * i));
      longestSentGapNs.accumulateAndGet(System.nanoTime() - lastNs, Math::max);
      lastNs = System.nanoTime();
    }
    return null;
  }

  private void disturb(List<Daemon> sides, Tally tally) throws Exception {
    awaitSamples(IS_LONG ? 3000 : 300);
    sides.forEach(Daemon::awaitInStep);
    gaps(tally);
    int first = sent.get();
    for (int round = 0; round < ROUNDS; round++) {
      Daemon side = sides.get(round % 2);
      // Each side is killed and frozen once in four rounds.
      if (round % 4 == 0 || round % 4 == 3) {
        side.program.close();
        side.start();
        side.awaitReady();
      } else {
        side.signal("STOP");
        awaitSamples(FREEZE_SAMPLES);
        side.signal("CONT");
      }
      side.awaitInStep();
    }
    int length = sent.get() - first;
    System.out.println(ROUNDS + " rounds in " + length / 1000 + " s: " + gaps(tally));
    length = IS_LONG ? 1000 * Integer.getInteger("pair.undisturbed_s", length / 1000) : 300;
    awaitSamples(length);
    System.out.println("undisturbed for " + length / 1000.0 + " s: " + gaps(tally));
  }

  /** Gives the longest gaps since the last call. */
  private String gaps(Tally tally) {
    return String.format(
        Locale.ROOT,
        "the longest gap was %.1f ms at the subscriber, and %.1f ms at the sender",
        tally.longestGapNs.getAndSet(0) / 1e6,
        longestSentGapNs.getAndSet(0) / 1e6);
  }

  private void awaitSamples(int count) {
    int end = sent.get() + count;
    while (sent.get() < end) {
      int step = Math.min(end, sent.get() + 10_000);
      Program.waitUntil(() -> sent.get() >= step);
    }
  }
}
