package io.refractd.daemon.link;

import io.refractd.daemon.engine.FrameHistory;
import io.refractd.format.wire.Encoder;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.text.Timestamps;
import java.io.IOException;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Encodes past frames for one resuming subscriber, with a heartbeat to mark each gap in them. */
final class HistoryEncoder {
  /** A piece ends after this many, even if an output omits them all. */
  private static final int MOST_FRAMES = 10_000;

  private final FrameHistory history;
  private final Encoder encoder;
  private StreamPosition expected;
  private FrameHistory.@Nullable Cursor cursor;
  private @Nullable Sample held;
  private boolean opened;

  /** This reads nothing yet, so the loop's thread may call it. */
  HistoryEncoder(FrameHistory history, Encoder encoder, StreamPosition first) {
    this.history = history;
    this.encoder = encoder;
    expected = first;
  }

  /** Encodes some more frames, and says whether all before {@code end} have now been given. */
  boolean fill(TextBuffer out, int enoughBytes, StreamPosition end) throws IOException {
    for (int frames = 0; out.length() < enoughBytes && frames < MOST_FRAMES; frames++) {
      if (expected.isBefore(end) && held == null) {
        held = read(end);
      }
      Sample frame = held;
      if (frame == null || !StreamPosition.of(frame).isBefore(end)) {
        markGapBefore(end, out);
        encoder.finish(out);
        return true;
      }
      markGapBefore(StreamPosition.of(frame), out);
      encoder.encode(frame, out);
      expected = new StreamPosition(frame.run(), frame.sequence() + 1);
      held = null;
    }
    return false;
  }

  void close() {
    CloseHelper.quietClose(cursor);
  }

  private @Nullable Sample read(StreamPosition end) throws IOException {
    if (!opened) {
      opened = true;
      cursor = history.from(expected);
      cursor = cursor != null ? cursor : history.from(new StreamPosition(end.run(), 1));
    }
    return cursor == null ? null : cursor.next();
  }

  private void markGapBefore(StreamPosition next, TextBuffer out) {
    if (!next.equals(expected)) {
      encoder.finish(out);
      Heartbeat heartbeat = new Heartbeat().timeNs(Timestamps.nowNs());
      encoder.heartbeat(heartbeat.nextSequence(next.sequence()).run(next.run()), out);
      expected = next;
    }
  }
}
