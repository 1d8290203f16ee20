package io.refractd.daemon.journal;

import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.support.text.Timestamps;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a directory says of where to take up.
 *
 * @param lastNumber of the last segment that holds anything
 */
record RestartRecovery(FrameRecorder.Past past, long lastNumber) {
  /**
   * Reads the end of the journal, and tidies it. Nothing that was written is changed.
   *
   * @param certain where the last daemon had got to, if that is known
   */
  static RestartRecovery of(Path directory, @Nullable StreamPosition certain, Consumer<String> log)
      throws IOException {
    Files.deleteIfExists(directory.resolve(JournalDirectory.PART));
    List<Path> segments = new ArrayList<>(JournalDirectory.segments(directory));
    Collections.reverse(segments);
    long lastNumber = 0;
    StreamPosition journalled = null;
    FrameRecorder.Past weather = null;
    for (int i = 0; i < segments.size() && (journalled == null || weather == null); i++) {
      Path path = segments.get(i);
      Tail tail = new Tail(path, log);
      if (tail.foreign) {
        lastNumber = Math.max(lastNumber, JournalDirectory.number(path));
        break;
      }
      if (tail.usedBytes <= EntryKind.FIRST_LINE.length()) {
        Files.delete(path);
        continue;
      }
      lastNumber = Math.max(lastNumber, JournalDirectory.number(path));
      journalled = journalled == null ? tail.next : journalled;
      if (weather == null && tail.weather != null) {
        weather =
            new FrameRecorder.Past(
                0,
                0,
                tail.weather.atmosphere(),
                tail.weather.asOf(Timestamps.nowNs(), System.nanoTime(), tail.sameBoot),
                tail.weather.barometerAboveM());
      }
      try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
        file.truncate(tail.usedBytes).force(true);
      }
    }
    FrameRecorder.Past fresh = FrameRecorder.Past.newRun();
    FrameRecorder.Past air = weather == null ? fresh : weather;
    // One frame fewer than the head counts is a torn tail. Any more, and the disk lost some.
    if (certain != null
        && journalled != null
        && certain.run() == journalled.run()
        && Math.abs(certain.sequence() - journalled.sequence()) <= 1) {
      long next = Math.max(certain.sequence(), journalled.sequence());
      log.accept("run " + certain.run() + " goes on from frame " + next);
      return new RestartRecovery(
          new FrameRecorder.Past(
              certain.run(), next, air.atmosphere(), air.weather(), air.barometerAboveM()),
          lastNumber);
    }
    log.accept(
        "run "
            + fresh.run()
            + " starts"
            + (journalled == null
                ? ""
                : ", since frames may be missing after "
                    + (journalled.sequence() - 1)
                    + " of run "
                    + journalled.run()));
    return new RestartRecovery(
        new FrameRecorder.Past(
            fresh.run(), 1, air.atmosphere(), air.weather(), air.barometerAboveM()),
        lastNumber);
  }

  /** How one segment ends. */
  private static final class Tail {
    @Nullable StreamPosition next;
    @Nullable WeatherEntry weather;
    boolean sameBoot;
    final long usedBytes;
    final boolean foreign;

    Tail(Path path, Consumer<String> log) throws IOException {
      CorrectedFrame frame = new CorrectedFrame();
      try (SegmentReader reader = new SegmentReader(path, log)) {
        for (EntryKind kind = reader.next(); kind != null; kind = reader.next()) {
          if (kind == EntryKind.START) {
            StartEntry start = StartEntry.read(reader.payload());
            next = start.first();
            sameBoot = StartEntry.isThisBoot(start.boot());
          } else if (kind == EntryKind.WEATHER) {
            weather = WeatherEntry.read(reader.payload());
          } else if (kind == EntryKind.FRAME) {
            reader.frame(frame);
            next = new StreamPosition(frame.run(), frame.sequence() + 1);
          }
        }
        usedBytes = reader.usedBytes();
        foreign = reader.isForeign();
      }
    }
  }
}
