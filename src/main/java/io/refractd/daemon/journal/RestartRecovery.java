package io.refractd.daemon.journal;

import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.sample.Sample;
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
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a starting daemon recovers from the journal: its position and the last weather.
 *
 * @param lastNumber the number of the last segment that holds any entry
 */
record RestartRecovery(FrameRecorder.Past past, long lastNumber) {
  /**
   * Reads the end of the journal, and tidies it. Nothing that was written is changed.
   *
   * @param witnessed where the machine's memory says that the last daemon had got to
   */
  static RestartRecovery of(
      Path directory,
      LockAndSequenceFile head,
      @Nullable StreamPosition witnessed,
      Consumer<String> log)
      throws IOException {
    Files.deleteIfExists(directory.resolve(JournalDirectory.PART));
    List<Path> segments = new ArrayList<>(JournalDirectory.segments(directory));
    Collections.reverse(segments);
    long lastNumber = 0;
    StreamPosition published = head.published(witnessed);
    StreamPosition journalled = null;
    KnowledgeEntry weather = null;
    Map<Integer, List<WeatherReading>> readings = Map.of();
    for (int i = 0; i < segments.size() && (journalled == null || weather == null); i++) {
      Path path = segments.get(i);
      Tail tail = new Tail(path, log);
      if (tail.laterFormat) {
        published = journalled == null ? null : published;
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
        weather = tail.weather;
        readings = weather.readingsAsOf(Timestamps.nowNs(), System.nanoTime(), tail.sameBoot);
      }
      try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
        file.truncate(tail.usedBytes).force(true);
      }
    }
    StreamPosition next = resumeAt(head.certain(witnessed), journalled);
    long recorded =
        published != null && journalled != null && published.run() == journalled.run()
            ? journalled.sequence()
            : 1;
    if (journalled != null && next.run() == journalled.run()) {
      log.accept("run " + next.run() + " goes on from frame " + next.sequence());
    } else if (published != null && published.sequence() > recorded) {
      log.accept(
          "frames %s to %s of run %s were published, and are not in the journal"
              .formatted(recorded, published.sequence() - 1, published.run()));
      RunEnds.note(directory, lastNumber, published);
    } else if (journalled != null) {
      log.accept(
          "frames may be missing after %s of run %s"
                  .formatted(journalled.sequence() - 1, journalled.run())
              + " (the machine has restarted, or the journal was restored, moved or damaged)");
    }
    long atmosphere = weather == null ? 0 : weather.atmosphere();
    double barometerAboveM =
        weather == null ? 0 : weather.known().measured().policy().barometerAboveM();
    return new RestartRecovery(
        new FrameRecorder.Past(next.run(), next.sequence(), atmosphere, readings, barometerAboveM),
        lastNumber);
  }

  /** A difference of one frame is a torn last entry. Any more means lost frames, or a backup. */
  static boolean agree(StreamPosition one, StreamPosition other) {
    return one.run() == other.run() && Math.abs(one.sequence() - other.sequence()) <= 1;
  }

  private static StreamPosition resumeAt(
      @Nullable StreamPosition certain, @Nullable StreamPosition journalled) {
    return certain != null && journalled != null && agree(certain, journalled)
        ? new StreamPosition(certain.run(), Math.max(certain.sequence(), journalled.sequence()))
        : new StreamPosition(FrameRecorder.Past.newRun().run(), 1);
  }

  /** How one segment ends. */
  private static final class Tail {
    @Nullable StreamPosition next;
    @Nullable KnowledgeEntry weather;
    boolean sameBoot;
    final long usedBytes;
    final boolean laterFormat;

    Tail(Path path, Consumer<String> log) throws IOException {
      Sample frame = new Sample();
      try (SegmentReader reader = new SegmentReader(path, log)) {
        for (EntryKind kind = reader.next(); kind != null; kind = reader.next()) {
          try {
            take(kind, reader, frame);
          } catch (RuntimeException e) {
            log.accept(path + ": " + kind.senseless());
          }
        }
        usedBytes = reader.usedBytes();
        laterFormat = reader.isLaterFormat();
      }
    }

    private void take(EntryKind kind, SegmentReader reader, Sample frame) {
      if (kind == EntryKind.START) {
        StartEntry start = StartEntry.read(reader.payload());
        next = start.first();
        sameBoot = StartEntry.isThisBoot(start.boot());
      } else if (kind == EntryKind.WEATHER) {
        weather = EarlierEntries.readWeather(reader.payload());
      } else if (kind == EntryKind.KNOWLEDGE) {
        // An earlier one is written again for a sample whose ray table is not yet renewed.
        KnowledgeEntry entry = KnowledgeEntry.read(reader.payload(), Map.of());
        boolean isNewer =
            weather == null
                || entry.known().occasion().nowNs() - weather.known().occasion().nowNs() >= 0
                || entry.atmosphere() > weather.atmosphere();
        weather = isNewer ? entry : weather;
      } else if (kind.isSample()) {
        reader.sample(kind, frame);
        next = new StreamPosition(frame.run(), frame.sequence() + 1);
      }
    }
  }
}
