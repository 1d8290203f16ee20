package io.refractd.daemon.journal;

import io.refractd.air.Sounding;
import io.refractd.atmosphere.Knowledge;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.frame.StreamPosition;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads frames together with all that they were worked out from, and reports what is missing. */
public final class FrameContextReader implements Closeable {
  private final FrameCursor cursor;
  private final Map<Long, Long> ends;
  private final Consumer<String> faults;
  private final Map<String, Sounding> columns = new HashMap<>();
  private EarlierEntries earlier = new EarlierEntries();

  private @Nullable SettingsEntry settings;
  private ByteBuffer settingsBytes = ByteBuffer.allocate(0);
  private @Nullable Knowledge known;
  private BuildIdentity build = new BuildIdentity("unknown", "an unknown JVM");

  private boolean damaged;
  private boolean readsAll = true;
  private long run;
  private long nextSequence;
  private int sensor;

  /**
   * Opens a journal.
   *
   * @param faults hears of damage, and of frames that are missing
   * @throws IOException with a message for the user
   */
  public FrameContextReader(Path directory, Consumer<String> faults) throws IOException {
    if (JournalDirectory.segments(directory).isEmpty()) {
      throw new IOException(
          directory
              + (Files.exists(directory)
                  ? ": not a journal's directory, which holds *.journal files"
                  : ": no such directory"));
    }
    this.faults = faults;
    ends = RunEnds.read(directory);
    cursor = new FrameCursor(directory, new Reader());
  }

  /** Skips to a frame without reading what is long before it; false if its run is not kept. */
  public boolean seek(StreamPosition from) throws IOException {
    readsAll = false;
    return cursor.seek(from);
  }

  /** The next frame, valid until the next call; null at the end. */
  public @Nullable Sample next() throws IOException {
    Sample frame = cursor.next();
    if (frame != null) {
      reach(frame.run(), frame.sequence());
      nextSequence++;
      sensor = frame.sensor();
      known = isEarlierFormat() ? earlier.complete(frame) : known;
    } else {
      endRun();
      if (readsAll) {
        ends.forEach((unseen, end) -> missing(unseen, 1, end));
        ends.clear();
      }
    }
    return frame;
  }

  /** The build that wrote the present frame. */
  public BuildIdentity build() {
    return build;
  }

  /** Whether this release wrote the present frame, and so must be able to repeat it. */
  public boolean isOfThisRelease() {
    return !isEarlierFormat() && build.release().equals(BuildIdentity.THIS.release());
  }

  /** The present frame's sensor, as it was then set up; null if damage has taken that. */
  public @Nullable Sensor sensor() {
    return settings == null ? null : settings.sensors().get(sensor);
  }

  /** What was known when the present frame was corrected; null if damage has taken that. */
  public @Nullable Knowledge known() {
    return known;
  }

  /** False if newer knowledge or newer settings may have been lost to damage. */
  public boolean isSure() {
    return !damaged;
  }

  public @Nullable SettingsEntry settings() {
    return settings;
  }

  @Override
  public void close() throws IOException {
    cursor.close();
  }

  private boolean isEarlierFormat() {
    return cursor.segment().version() < 3;
  }

  private void reach(long nowRun, long sequence) {
    if (nowRun != run) {
      endRun();
    } else if (sequence >= nextSequence) {
      missing(run, nextSequence, sequence);
    } else {
      faults.accept(
          "run " + run + " goes back from frame " + (nextSequence - 1) + " to " + sequence);
    }
    run = nowRun;
    nextSequence = sequence;
  }

  private void endRun() {
    Long end = ends.remove(run);
    if (end != null) {
      missing(run, nextSequence, end);
    }
  }

  private void missing(long ofRun, long first, long next) {
    if (next > first) {
      faults.accept(
          "frames " + first + " to " + (next - 1) + " of run " + ofRun + " are not in the journal");
    }
  }

  private final class Reader implements FrameCursor.Listener {
    @Override
    public void entry(EntryKind kind, ByteBuffer payload) {
      try {
        switch (kind) {
          case START -> start(StartEntry.read(payload));
          case SETTINGS -> settings(payload);
          case COLUMN -> {
            ColumnEntry entry = ColumnEntry.read(payload);
            columns.put(entry.name(), entry.column());
          }
          case KNOWLEDGE -> {
            KnowledgeEntry entry = KnowledgeEntry.read(payload, columns);
            known = entry.isWhole() ? entry.known() : null;
          }
          default -> earlier.take(kind, payload, settings);
        }
      } catch (RuntimeException e) {
        damage(kind.senseless());
      }
    }

    @Override
    public void damage(String message) {
      faults.accept(message);
      damaged = true;
    }

    private void start(StartEntry start) {
      build = start.build();

      damaged = false;
      known = null;
      columns.clear();
      earlier = new EarlierEntries();
      StreamPosition first = start.first();
      // Only deleted segments excuse a run that begins late.
      if (readsAll && first.run() != run && (run != 0 || cursor.isInFirstSegment())) {
        reach(first.run(), 1);
      }
      if (readsAll || nextSequence > 0) {
        reach(first.run(), first.sequence());
      }
    }

    private void settings(ByteBuffer payload) {
      if (!payload.equals(settingsBytes)) {
        settingsBytes = ByteBuffer.allocate(payload.remaining()).put(payload.duplicate()).flip();
        settings = SettingsEntry.read(payload);
      }
    }
  }
}
