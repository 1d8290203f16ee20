package io.refractd.daemon.journal;

import io.refractd.daemon.engine.FrameHistory;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.frame.StreamPosition;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a journal's frames in order, across segments and runs, even while it is being written. */
public final class FrameCursor implements FrameHistory.Cursor {
  /** Is told of damage, and of every entry that is not a frame. */
  interface Listener {
    default void entry(EntryKind kind, ByteBuffer payload) {}

    default void damage(String message) {}
  }

  private final Path directory;
  private final Listener listener;
  private final Sample frame = new Sample();
  private @Nullable SegmentReader reader;
  private Map<Integer, Sensor> sensors = Map.of();
  private long number;
  private @Nullable StreamPosition skipTo;

  FrameCursor(Path directory, Listener listener) {
    this.directory = directory;
    this.listener = listener;
  }

  /** Starts at the oldest frame that is kept. */
  public static FrameCursor oldest(Path directory) {
    return new FrameCursor(directory, new Listener() {});
  }

  /** Starts at a frame, or the first after it that is kept; null if nothing of its run is. */
  public static @Nullable FrameCursor at(Path directory, StreamPosition from) throws IOException {
    FrameCursor cursor = oldest(directory);
    return cursor.seek(from) ? cursor : null;
  }

  /** Moves to a frame; call it before reading any. False if nothing of that run is kept. */
  boolean seek(StreamPosition from) throws IOException {
    List<Path> segments = JournalDirectory.segments(directory);
    for (int i = segments.size() - 1; i >= 0; i--) {
      StreamPosition first = first(segments.get(i));
      if (first != null && first.run() == from.run()) {
        number = JournalDirectory.number(segments.get(i)) - 1;
        skipTo = from;
        if (first.sequence() <= from.sequence()) {
          break;
        }
      }
    }
    return skipTo != null;
  }

  @Override
  public @Nullable Sample next() throws IOException {
    while (true) {
      EntryKind kind = reader == null ? null : reader.next();
      if (kind == null) {
        Path later = later();
        if (later == null) {
          return null;
        }
        // This segment is finished, but may have gained entries since the last read. Read again.
        kind = reader == null ? null : reader.next();
        if (kind == null) {
          open(later);
          continue;
        }
      }
      if (!kind.isSample()) {
        if (kind == EntryKind.SETTINGS && segment().version() < 3) {
          readSensors();
        }
        listener.entry(kind, segment().payload());
        continue;
      }
      segment().sample(kind, frame);
      if (skipTo == null || frame.run() != skipTo.run() || frame.sequence() >= skipTo.sequence()) {
        skipTo = null;
        Sensor sensor = kind == EntryKind.FRAME ? sensors.get(frame.sensor()) : null;
        return sensor == null ? frame : frame.wavelengthNm(sensor.wavelengthNm());
      }
    }
  }

  boolean isInFirstSegment() {
    return number == 1;
  }

  SegmentReader segment() {
    return Objects.requireNonNull(reader);
  }

  @Override
  public void close() throws IOException {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }

  private static @Nullable StreamPosition first(Path segment) throws IOException {
    if (JournalDirectory.isBlank(segment)) {
      return null;
    }
    try (SegmentReader reader = new SegmentReader(segment, message -> {})) {
      for (EntryKind kind = reader.next(); kind != null; kind = reader.next()) {
        if (kind == EntryKind.START) {
          try {
            return StartEntry.read(reader.payload()).first();
          } catch (RuntimeException e) {
            // The first frame tells the position too, and reading on will report the entry.
          }
        } else if (kind.isSample()) {
          Sample found = new Sample();
          reader.sample(kind, found);
          return StreamPosition.of(found);
        }
      }
      return null;
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  /** Reads the sensors, as some outputs mark a laser's frames and formats 1 and 2 do not. */
  private void readSensors() {
    try {
      sensors = SettingsEntry.read(segment().payload()).sensors();
    } catch (RuntimeException e) {
      // The frames are still good. A listener that needs the settings reports them itself.
      sensors = Map.of();
    }
  }

  private @Nullable Path later() throws IOException {
    Path following = JournalDirectory.segment(directory, number + 1);
    if (!JournalDirectory.isBlank(following)) {
      return following;
    }
    Path found = null;
    List<Path> segments = JournalDirectory.segments(directory);
    // Newest first, so that one which is begun meanwhile is not passed over.
    for (int i = segments.size() - 1;
        i >= 0 && JournalDirectory.number(segments.get(i)) > number;
        i--) {
      found = JournalDirectory.isBlank(segments.get(i)) ? found : segments.get(i);
    }
    return found;
  }

  private void open(Path segment) throws IOException {
    close();
    number = JournalDirectory.number(segment);
    try {
      reader = new SegmentReader(segment, listener::damage);
    } catch (NoSuchFileException e) {
      // It has just been pruned; the gap will show in the sequence.
    }
  }
}
