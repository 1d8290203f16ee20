package io.refractd.daemon;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.journal.FrameCursor;
import io.refractd.daemon.link.FrameHistory;
import io.refractd.format.wire.Encoder;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.StreamPosition;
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
record JournalHistory(CorrectionEngine engine, @Nullable Path directory, OutputFormat format)
    implements FrameHistory {
  @Override
  public StreamPosition next() {
    return engine.next();
  }

  @Override
  public Reading from(StreamPosition first) {
    return new JournalReading(directory, format.encoder(), first);
  }

  private static final class JournalReading implements Reading {
    private final @Nullable Path directory;
    private final Encoder encoder;
    private StreamPosition expected;
    private @Nullable FrameCursor cursor;
    private @Nullable CorrectedFrame held;
    private boolean opened;

    JournalReading(@Nullable Path directory, Encoder encoder, StreamPosition first) {
      this.directory = directory;
      this.encoder = encoder;
      expected = first;
    }

    @Override
    public boolean fill(TextBuffer out, int enoughBytes, StreamPosition end) throws IOException {
      while (out.length() < enoughBytes) {
        if (expected.isBefore(end) && held == null) {
          held = read(end);
        }
        CorrectedFrame frame = held;
        if (frame == null || !StreamPosition.of(frame).isBefore(end)) {
          reach(end, out);
          return true;
        }
        reach(StreamPosition.of(frame), out);
        encoder.encode(frame, out);
        expected = new StreamPosition(frame.run(), frame.sequence() + 1);
        held = null;
      }
      return false;
    }

    @Override
    public void close() {
      CloseHelper.quietClose(cursor);
    }

    private @Nullable CorrectedFrame read(StreamPosition end) throws IOException {
      if (!opened && directory != null) {
        opened = true;
        cursor = FrameCursor.at(directory, expected);
        cursor =
            cursor != null ? cursor : FrameCursor.at(directory, new StreamPosition(end.run(), 1));
      }
      return cursor == null ? null : cursor.next();
    }

    private void reach(StreamPosition next, TextBuffer out) {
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
