package io.refractd.format.wire;

import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.support.text.TextBuffer;
import java.util.function.Consumer;

/** Writes what subscribers get, with no allocation. */
public interface Encoder {
  /** What a subscriber gets first on a new connection. */
  default void preamble(TextBuffer out) {}

  void encode(Sample frame, TextBuffer out);

  /** Names who is told of each frame that the format cannot express, and so leaves out. */
  default void reportLossesTo(Consumer<String> listener) {}

  /** Only the native format has heartbeats. */
  default void heartbeat(Heartbeat heartbeat, TextBuffer out) {}

  /** Writes whatever is owed for the frames so far, before another encoder takes over. */
  default void finish(TextBuffer out) {}
}
