package io.refractd.daemon;

import io.refractd.daemon.engine.Engine;
import io.refractd.daemon.journal.Cursor;
import io.refractd.daemon.link.History;
import io.refractd.format.wire.Encoder;
import io.refractd.sample.frame.Corrected;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.Position;
import io.refractd.station.OutputFormat;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.text.Timestamps;
import java.io.IOException;
import java.nio.file.Path;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Serves resuming subscribers from the journal; without one, it only says where they will start.
 */
record JournalHistory(Engine engine, @Nullable Path directory, OutputFormat format)
    implements History {
  @Override
  public Position next() {
    return engine.next();
  }

  @Override
  public Reading from(Position first) {
    return new JournalReading(directory, format.encoder(), first);
  }

  private static final class JournalReading implements Reading {
    private final @Nullable Path directory;
    private final Encoder encoder;
    private Position expected;
    private @Nullable Cursor cursor;
    private @Nullable Corrected held;
    private boolean opened;

    JournalReading(@Nullable Path directory, Encoder encoder, Position first) {
      this.directory = directory;
      this.encoder = encoder;
      expected = first;
    }

    @Override
    public boolean fill(TextBuffer out, int enoughBytes, Position end) throws IOException {
      while (out.length() < enoughBytes) {
        if (expected.isBefore(end) && held == null) {
          held = read(end);
        }
        Corrected frame = held;
        if (frame == null || !Position.of(frame).isBefore(end)) {
          reach(end, out);
          return true;
        }
        reach(Position.of(frame), out);
        encoder.encode(frame, out);
        expected = new Position(frame.run(), frame.sequence() + 1);
        held = null;
      }
      return false;
    }

    @Override
    public void close() {
      CloseHelper.quietClose(cursor);
    }

    private @Nullable Corrected read(Position end) throws IOException {
      if (!opened && directory != null) {
        opened = true;
        cursor = Cursor.at(directory, expected);
        cursor = cursor != null ? cursor : Cursor.at(directory, new Position(end.run(), 1));
      }
      return cursor == null ? null : cursor.next();
    }

    private void reach(Position next, TextBuffer out) {
      if (!next.equals(expected)) {
        encoder.heartbeat(
            new Heartbeat()
                .timeNs(Timestamps.nowNs())
                .nextSequence(next.sequence())
                .run(next.run()),
            out);
        expected = next;
      }
    }
  }
}
