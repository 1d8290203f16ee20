package io.refractd.daemon.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.daemon.journal.FrameContextReader;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.station.JournalPolicy;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.SimulatedClocks;
import io.refractd.testing.Stations;
import io.refractd.tool.replay.FrameRecomputer;
import io.refractd.tool.replay.VerificationSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Floods of traced rays, on a clock that each traced ray moves on by 10 µs. */
class TraceBacklogTest implements FramePublisher {
  private static final long RAY_NS = 10_000;

  /** No table serves the zenith itself, inside the air. */
  private static final double TRACED_DEG = 90;

  private static final int QUIET = 3;

  private final Station station =
      Stations.idle(
          "[station]\nname = \"test\"\nlatitude_deg = 39\nheight_m = 85\n"
              + IntStream.rangeClosed(1, 3)
                  .mapToObj(
                      id ->
                          "[[sensor]]\nid = %d\nname = \"r%d\"\nkind = \"radar\"\nmodel = \"ray-trace\"\n"
                              .formatted(id, id))
                  .collect(Collectors.joining()));
  private final List<Frames.Result> frames = new ArrayList<>();
  private final Log log = new Log(line -> {});
  private CorrectionEngine engine;
  private InputIntake flooded;
  private InputIntake other;
  private long nowNs;
  private int builderWakes;

  private void start(FrameRecorder recorder) {
    engine =
        new CorrectionEngine(
            station, recorder, this, new SimulatedClocks(() -> nowNs), () -> builderWakes++, log);
    flooded = engine.newIntake("flooded", engine::correctAll);
    other = engine.newIntake("other", engine::correctAll);
  }

  @AfterEach
  void stop() {
    log.close();
  }

  @Override
  public void publish(Sample frame) {
    frames.add(Frames.result(Frames.corrected(frame)));
    nowNs += frame.elevationDeg() == TRACED_DEG ? RAY_NS : 0;
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {}

  @Override
  public void flush() {}

  private void send(InputIntake input, long arrivedNs, byte[]... parts) {
    byte[] bytes = Frames.join(parts);
    input.newDecoder(new NativeFormat()).decode(bytes, 0, bytes.length, arrivedNs);
  }

  /** Every tenth is one that the table serves, and which must not overtake the rest. */
  private static byte[] flood(int sensor, int first, int count) {
    return Frames.join(
        IntStream.range(first, first + count)
            .mapToObj(i -> Frames.measurement(sensor, i, 5e3, i % 10 == 9 ? 30 : TRACED_DEG))
            .toArray(byte[][]::new));
  }

  private static byte[] quiet(int sample) {
    return Frames.measurement(QUIET, sample, 2e6, 20);
  }

  private List<Frames.Result> of(int sensor) {
    return frames.stream().filter(frame -> frame.sensor() == sensor).toList();
  }

  private void assertWholeAndInOrder(int sensor, int count) {
    assertThat(of(sensor).stream().map(Frames.Result::sample).toList())
        .isEqualTo(IntStream.range(0, count).boxed().toList());
  }

  @Test
  void anotherSensorIsNeverLateAndNothingIsLost() {
    start(FrameRecorder.NONE);
    send(flooded, 0, flood(1, 0, 2000), quiet(0));
    int sent = 1;
    while (engine.hasBacklog()) {
      // At worst, a sample comes just as a turn's work begins.
      long arrivedNs = nowNs;
      engine.drain();
      engine.workOffBacklog();
      send(other, arrivedNs, quiet(sent++));
    }
    assertThat(sent).isGreaterThan(50);
    assertWholeAndInOrder(1, 2000);
    assertWholeAndInOrder(QUIET, sent);
    assertThat(of(QUIET)).noneMatch(frame -> FrameFlag.LATE.isIn(frame.flags()));
    assertThat(FrameFlag.LATE.isIn(of(1).get(1999).flags())).isTrue();
    assertThat(frames.get(frames.size() - 1).sequence()).isEqualTo(frames.size());
  }

  @Test
  void aSensorWithOneTracedRayDoesNotWaitForAnothersFlood() {
    start(FrameRecorder.NONE);
    send(flooded, 0, flood(1, 0, 1000), flood(2, 0, 3));
    engine.workOffBacklog();
    assertWholeAndInOrder(2, 3);
    assertThat(of(2)).noneMatch(frame -> FrameFlag.LATE.isIn(frame.flags()));
  }

  @Test
  void aFewTracedRaysKeepTheOrderOfArrival() {
    start(FrameRecorder.NONE);
    for (int turn = 0; turn < 5; turn++) {
      send(flooded, nowNs, flood(1, 20 * turn, 20), quiet(turn));
      engine.drain();
      assertThat(engine.hasBacklog()).isFalse();
    }
  }

  @Test
  void onlyTheFloodedInputIsHeldBackAndAFullBacklogLosesNothing() {
    start(FrameRecorder.NONE);
    send(flooded, 0, flood(1, 0, TraceBacklog.CAPACITY + 500));
    send(other, nowNs, quiet(0), flood(2, 0, 5));
    assertThat(of(1)).hasSize(500);
    assertThat(engine.isFloodedBy(flooded)).isTrue();
    assertThat(engine.isFloodedBy(other)).isFalse();
    engine.finish();
    assertThat(engine.isFloodedBy(flooded)).isFalse();
    assertWholeAndInOrder(1, TraceBacklog.CAPACITY + 500);
    assertWholeAndInOrder(2, 5);
  }

  @Test
  void aSampleKeepsTheWeatherOfItsArrivalThroughAReloadAndTheJournalVerifies(@TempDir Path folder)
      throws IOException {
    JournalPolicy policy =
        new JournalPolicy(folder, 1 << 30, Duration.ofDays(1), 1 << 20, 1000, true);
    try (JournalWriter journal = JournalWriter.open(policy, log)) {
      start(journal);
      for (int i = 0; i < 3; i++) {
        send(other, nowNs, Frames.weather(1003 - i, 10, 50));
        engine.air().buildTables(() -> {});
        send(flooded, nowNs, flood(1, 100 * i, 100), quiet(i));
      }
      assertThat(engine.hasBacklog()).isTrue();
      engine.adopt(engine.plan(station).get());
    }
    assertWholeAndInOrder(1, 300);
    for (Frames.Result frame : of(1)) {
      assertThat(frame.atmosphere()).isEqualTo(of(QUIET).get(frame.sample() / 100).atmosphere());
    }
    assertThat(
            of(1).stream()
                .filter(frame -> frame.elevationDeg() == TRACED_DEG)
                .map(Frames.Result::trueRangeM)
                .distinct())
        .hasSize(3);
    assertThat(engine.counters().tables().get()).as("three sensors share each table").isEqualTo(3);

    assertVerifies(folder, 303);
  }

  @Test
  void aNearTargetIsTracedUntilAnotherThreadHasExtendedTheTable(@TempDir Path folder)
      throws IOException {
    JournalPolicy policy =
        new JournalPolicy(folder, 1 << 30, Duration.ofDays(1), 1 << 20, 1000, true);
    try (JournalWriter journal = JournalWriter.open(policy, log)) {
      start(journal);
      send(other, nowNs, Frames.measurement(1, 0, 5e3, 30));
      assertThat(builderWakes).isOne();
      engine.air().buildTables(() -> {});
      send(other, nowNs, Frames.measurement(1, 1, 5e3, 30), Frames.measurement(1, 2, 5e3, 33));
      assertThat(builderWakes).as("the next span is ready too").isOne();
    }
    assertThat(frames.get(1).trueRangeM() - frames.get(0).trueRangeM())
        .isNotZero()
        .isBetween(-1e-3, 1e-3);
    assertVerifies(folder, 3);
  }

  @Test
  void aBurstAfterNewWeatherIsSetAsideAndGetsTheTableOnceItIsBuilt(@TempDir Path folder)
      throws IOException {
    JournalPolicy policy =
        new JournalPolicy(folder, 1 << 30, Duration.ofDays(1), 1 << 20, 1000, true);
    try (JournalWriter journal = JournalWriter.open(policy, log)) {
      start(journal);
      send(other, nowNs, Frames.weather(1003, 10, 50));
      IntStream.range(0, 200).forEach(i -> send(flooded, nowNs, Frames.measurement(1, i, 2e6, 20)));
      send(other, nowNs, quiet(0));
      assertThat(of(1)).hasSizeBetween(1, 24);
      assertThat(of(QUIET)).hasSize(1);
      engine.air().buildTables(() -> {});

      engine.workOffBacklog();
    }
    assertWholeAndInOrder(1, 200);
    assertThat(frames).allMatch(frame -> frame.atmosphere() == 1);
    assertVerifies(folder, 201);
  }

  private static void assertVerifies(Path folder, int count) throws IOException {
    VerificationSummary verdict = new VerificationSummary();
    List<String> faults = new ArrayList<>();
    try (FrameContextReader evidence = new FrameContextReader(folder, faults::add)) {
      FrameRecomputer rerun = new FrameRecomputer(evidence);
      for (Sample frame = evidence.next(); frame != null; frame = evidence.next()) {
        verdict.add(evidence, frame, rerun.again(frame));
      }
    }
    assertThat(faults).isEmpty();
    assertThat(verdict.lines())
        .contains(count + " frames: " + count + " the same bit for bit, 0 different");
  }
}
