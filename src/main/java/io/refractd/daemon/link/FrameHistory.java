package io.refractd.daemon.link;

import io.refractd.sample.frame.StreamPosition;
import io.refractd.support.text.TextBuffer;
import java.io.IOException;

/** The frames that have been published, for subscribers that missed some. */
public interface FrameHistory {
  /** On the loop's thread: where the next frame will be. */
  StreamPosition next();

  /** Does no work yet, so the loop's thread may call it. */
  Reading from(StreamPosition first);

  /** One subscriber's way through it. It reads a disk, so it is never for the loop's thread. */
  interface Reading {
    /**
     * Encodes some more frames, and a heartbeat wherever they do not follow on.
     *
     * @return whether all before {@code end} have now been given
     */
    boolean fill(TextBuffer out, int enoughBytes, StreamPosition end) throws IOException;

    void close();
  }
}
