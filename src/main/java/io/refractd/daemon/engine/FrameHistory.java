package io.refractd.daemon.engine;

import io.refractd.sample.Sample;
import io.refractd.sample.frame.StreamPosition;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The frames that have been published, for outputs that must send some of them later. */
public interface FrameHistory {
  /** The position that the next published frame will have. */
  StreamPosition next();

  /** Starts at a frame, or at the first kept after it. Null if nothing of its run is kept. */
  @Nullable Cursor from(StreamPosition first) throws IOException;

  /** Starts at the oldest frame that is kept. */
  Cursor oldest();

  /** Reads frames in order. It reads a disk, so the correcting thread must never use one. */
  interface Cursor extends Closeable {
    /** The next frame, valid until the next call; null if there is none yet. */
    @Nullable Sample next() throws IOException;

    @Override
    default void close() throws IOException {}
  }
}
