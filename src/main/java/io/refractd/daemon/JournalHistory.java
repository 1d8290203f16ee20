package io.refractd.daemon;

import io.refractd.daemon.engine.FrameHistory;
import io.refractd.daemon.journal.FrameCursor;
import io.refractd.sample.frame.StreamPosition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads past frames from a journal's directory. With no directory, no frames are kept. */
record JournalHistory(Supplier<StreamPosition> nextPosition, @Nullable Path directory)
    implements FrameHistory {
  @Override
  public StreamPosition next() {
    return nextPosition.get();
  }

  @Override
  public @Nullable Cursor from(StreamPosition first) throws IOException {
    return directory == null ? null : FrameCursor.at(directory, first);
  }

  @Override
  public Cursor oldest() {
    return directory == null ? () -> null : FrameCursor.oldest(directory);
  }
}
