package io.refractd.daemon.journal;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.engine.FramePublisher;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.station.JournalPolicy;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import io.refractd.tool.replay.FrameRecomputer;
import io.refractd.tool.replay.VerificationSummary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.agrona.IoUtil;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** The real engine writing a real journal, on a clock that the test moves. */
abstract class JournalRig {
  @TempDir Path root;
  final List<String> said = new CopyOnWriteArrayList<>();
  final List<String> faults = new ArrayList<>();
  final Log log = new Log(said::add);
  long clockOffsetNs;

  @AfterEach
  void stop() {
    log.close();
  }

  final class Session implements AutoCloseable, FramePublisher {
    final JournalWriter journal;
    final CorrectionEngine engine;
    final Decoder decoder;
    final List<Frames.Result> published = new ArrayList<>();

    Session(Path directory) throws IOException {
      this(
          new JournalPolicy(directory, 1 << 30, Duration.ofDays(1), 1 << 17, 1000, true),
          Load.SENSORS);
    }

    Session(JournalPolicy policy, String station) throws IOException {
      journal = JournalWriter.open(policy, log);
      Clocks clocks =
          new Clocks() {
            @Override
            public long monotonicNs() {
              return System.nanoTime() + clockOffsetNs;
            }

            @Override
            public long wallNs() {
              return Clocks.SYSTEM.wallNs();
            }
          };
      engine = new CorrectionEngine(Stations.idle(station), journal, this, clocks, () -> {}, log);
      decoder = engine.newIntake("test", engine::finish).newDecoder(new NativeFormat());
    }

    void send(byte[] bytes) {
      Program.waitUntil(() -> !journal.isBehind());
      decoder.decode(bytes, 0, bytes.length);
      engine.air().buildTables(() -> {});
    }

    Frames.Result sample() {
      send(Frames.measurement(2, 0, 6e6, 20));
      return published.get(published.size() - 1);
    }

    @Override
    public void publish(Sample frame) {
      published.add(Frames.result(Frames.corrected(frame)));
    }

    @Override
    public void heartbeat(Heartbeat heartbeat) {}

    @Override
    public void flush() {}

    @Override
    public void close() throws IOException {
      journal.close();
    }
  }

  List<Frames.Result> read(Path directory) throws IOException {
    List<Frames.Result> frames = new ArrayList<>();
    try (FrameContextReader evidence = new FrameContextReader(directory, faults::add)) {
      for (Sample frame = evidence.next(); frame != null; frame = evidence.next()) {
        frames.add(Frames.result(Frames.corrected(frame)));
      }
    }
    return frames;
  }

  String verdict(Path directory) throws IOException {
    VerificationSummary verdict = new VerificationSummary();
    try (FrameContextReader evidence = new FrameContextReader(directory, faults::add)) {
      FrameRecomputer rerun = new FrameRecomputer(evidence);
      for (Sample frame = evidence.next(); frame != null; frame = evidence.next()) {
        verdict.add(evidence, frame, rerun.again(frame));
      }
    }
    return String.join("\n", verdict.lines());
  }

  /** A copy of a directory in use is what kill −9 would leave. */
  Path copy(Path directory) throws IOException {
    Path copy = Files.createTempDirectory(root, "copy");
    for (Path file : JournalDirectory.segments(directory)) {
      Files.copy(file, copy.resolve(file.getFileName()));
    }
    Files.copy(directory.resolve("head"), copy.resolve("head"));
    return copy;
  }

  /** Puts a copy in the place of the directory that it was made from. */
  static Path putBack(Path copy, Path directory) throws IOException {
    IoUtil.delete(directory.toFile(), false);
    return Files.move(copy, directory);
  }

  static void overwrite(Path file, long at, byte[] bytes) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.write(ByteBuffer.wrap(bytes), at);
    }
  }

  List<Frames.Result> write(Path directory, int count) throws IOException {
    try (Session session = new Session(directory)) {
      Load load = new Load(1);
      IntStream.range(0, count / 10).forEach(i -> session.send(load.next(10)));
      return session.published;
    }
  }
}
