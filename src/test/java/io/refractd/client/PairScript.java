package io.refractd.client;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.refractd.testing.Frames;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What two daemons send, in the order in which it comes, and what a subscriber must make of it.
 * Frames are built from the documented offsets. The Java client and the C example both play these.
 */
final class PairScript {
  static final int A = 0;
  static final int B = 1;
  private static final long MS = 1_000_000;

  record Step(int side, byte[] frame) {}

  /** A sample as one daemon sees it. Its range names it. */
  record Seen(long tagNs, int count, double rangeM) {}

  final String name;
  final List<Step> steps = new ArrayList<>();
  final List<Double> ranges = new ArrayList<>();
  long missed;
  private final long[] sequences = {1, 5001};

  PairScript(String name) {
    this.name = name;
    heartbeat(A, 0).heartbeat(B, 0);
  }

  static Seen usual(int i) {
    return new Seen(Frames.TIME_NS + i * MS, i, 1e6 + i);
  }

  static byte[] corrected(Seen seen, long sequence, int run, double correctionM, int flags) {
    ByteBuffer block = ByteBuffer.allocate(120).order(LITTLE_ENDIAN);
    block.putLong(0, seen.tagNs()).putInt(8, seen.count()).putInt(12, 7);
    block.putDouble(16, seen.rangeM()).putDouble(32, 20).putShort(56, (short) 1);
    block.putLong(64, sequence).putDouble(72, seen.rangeM() - correctionM).putDouble(80, 19.9);
    block.putFloat(96, 0.25f).putFloat(100, 0.001f).putShort(114, (short) flags).putInt(116, run);
    return Frames.frame(3, 0, block.array());
  }

  static byte[] heartbeat(long nextSequence, int run, int leftOut) {
    ByteBuffer block = ByteBuffer.allocate(24).order(LITTLE_ENDIAN);
    return Frames.frame(
        4, 0, block.putLong(0).putLong(nextSequence).putInt(run).putInt(leftOut).array());
  }

  PairScript heartbeat(int side, int leftOut) {
    sequences[side] += leftOut;
    steps.add(new Step(side, heartbeat(sequences[side], 10 + side, leftOut)));
    return this;
  }

  PairScript give(int side, Seen seen, double correctionM, int flags) {
    steps.add(new Step(side, corrected(seen, sequences[side]++, 10 + side, correctionM, flags)));
    return this;
  }

  PairScript give(int side, int from, int to, IntFunction<Seen> samples) {
    IntStream.range(from, to).forEach(i -> give(side, samples.apply(i), 5, 0));
    return this;
  }

  /** Both sides give each sample, and take turns to be first. */
  PairScript both(int from, int to, IntFunction<Seen> byA, IntFunction<Seen> byB) {
    for (int i = from; i < to; i++) {
      give(i % 2, i, i + 1, i % 2 == A ? byA : byB)
          .give(1 - i % 2, i, i + 1, i % 2 == A ? byB : byA);
    }
    return this;
  }

  /** A side publishes frames that are lost on their way. */
  PairScript lose(int side, int count) {
    sequences[side] += count;
    return this;
  }

  PairScript expect(int from, int to, IntFunction<Seen> samples) {
    IntStream.range(from, to).forEach(i -> ranges.add(samples.apply(i).rangeM()));
    return this;
  }

  @Override
  public String toString() {
    return name;
  }

  /** The longest backlog is given, as it must exceed the memory of the merge under test. */
  static List<PairScript> all(int backlog) {
    List<PairScript> all = new ArrayList<>();
    all.add(failover("numbered and tagged", PairScript::usual, PairScript::usual));
    all.add(failover("never numbered", i -> new Seen(usual(i).tagNs(), 0, 1e6 + i)));
    all.add(failover("never numbered, at rest", i -> new Seen(usual(i).tagNs(), 0, 1e6)));
    all.add(failover("coarse tags", i -> new Seen(usual(i / 10 * 10).tagNs(), 0, 1e6 + i)));
    all.add(failover("no tag and no count", i -> new Seen(0, 0, 1e6 + i)));
    all.add(failover("a count that restarts", i -> new Seen(usual(i).tagNs(), i % 20, 1e6)));
    all.add(failover("no tag, and restarts", i -> new Seen(0, i % 20, 1e6 + i)));
    all.add(
        failover(
            "each daemon stamps its own time",
            i -> new Seen(usual(i).tagNs(), 0, 1e6 + i),
            i -> new Seen(usual(i + 3).tagNs() + 17, 0, 1e6 + i)));
    all.add(
        failover(
            "each daemon counts for itself",
            PairScript::usual,
            i -> new Seen(usual(i).tagNs(), i + 400, 1e6 + i)));
    IntFunction<Seen> same = i -> new Seen(0, 0, 1e6);
    all.add(
        new PairScript("identical frames")
            .both(0, 50, same, same)
            .give(A, 0, 200, same)
            .give(B, 0, 230, same)
            .expect(0, 280, same));
    for (IntFunction<Seen> kind :
        List.<IntFunction<Seen>>of(PairScript::usual, i -> new Seen(0, i, 1e6 + i))) {
      all.add(
          new PairScript("a backlog older than the memory, from tag " + kind.apply(0).tagNs())
              .both(0, 10, kind, kind)
              .give(A, 10, backlog, kind)
              .give(B, 10, backlog + 10, kind)
              .expect(0, backlog + 10, kind));
    }
    IntFunction<Seen> again = i -> new Seen(usual(i).tagNs(), i, 2e6 + i);
    all.add(
        new PairScript("the tags start again while one side is away")
            .both(0, 10, PairScript::usual, PairScript::usual)
            .give(A, 10, backlog, PairScript::usual)
            .give(A, 0, 20, again)
            .give(B, 20, 50, again)
            .expect(0, backlog, PairScript::usual)
            .expect(0, 50, again));
    all.add(
        new PairScript("a gap longer than the memory")
            .both(0, 10, PairScript::usual, PairScript::usual)
            .give(A, 10, backlog, PairScript::usual)
            .lose(B, backlog - 10)
            .both(backlog, backlog + 10, PairScript::usual, PairScript::usual)
            .expect(0, backlog + 10, PairScript::usual));
    all.add(
        new PairScript("other sensors are left out")
            .both(0, 5, PairScript::usual, PairScript::usual)
            .heartbeat(A, 4)
            .heartbeat(B, 4)
            .both(5, 9, PairScript::usual, PairScript::usual)
            .expect(0, 9, PairScript::usual));
    IntStream.of(0, 1, 40).forEach(lag -> all.add(lossy(lag)));
    return all;
  }

  private static PairScript failover(String name, IntFunction<Seen> samples) {
    return failover(name, samples, samples);
  }

  /** B is frozen and wakes; then A is away; then B is. */
  private static PairScript failover(String name, IntFunction<Seen> byA, IntFunction<Seen> byB) {
    return new PairScript(name)
        .both(0, 30, byA, byB)
        .give(A, 30, 70, byA)
        .give(B, 30, 120, byB)
        .both(120, 130, byA, byB)
        .give(A, 130, 200, byA)
        .expect(0, 200, byA);
  }

  /** Each side loses a fifth of its frames, and B comes some samples after A. */
  private static PairScript lossy(int lag) {
    PairScript script = new PairScript("both lose frames, " + lag + " apart");
    Random random = new Random(16 + lag);
    int count = 1000;
    boolean[][] lost = new boolean[2][count];
    for (int i = 0; i < count; i++) {
      lost[A][i] = i < count - 1 && random.nextInt(5) == 0;
      lost[B][i] = i < count - 1 && random.nextInt(5) == 0;
      if (lost[A][i] && lost[B][i]) {
        script.missed++;
      } else {
        script.expect(i, i + 1, PairScript::usual);
      }
    }
    for (int step = 0; step < 2 * (count + lag); step++) {
      int side = step % 2;
      int i = step / 2 - side * lag;
      if (i >= 0 && i < count) {
        script = lost[side][i] ? script.lose(side, 1) : script.give(side, usual(i), 5, 0);
      }
    }
    return script;
  }
}
