package io.refractd.format;

import io.refractd.frame.Corrected;
import io.refractd.frame.Heartbeat;
import io.refractd.frame.Measurement;
import io.refractd.frame.Resume;
import io.refractd.frame.Values;
import io.refractd.text.Timestamps;

/** Takes what a decoder finds. A frame is valid only during the call. */
public interface Sink {
  void measurement(Measurement measurement);

  /** A reading with one or more of the weather quantities, not yet checked for sense. */
  void weather(Values reading);

  void corrected(Corrected frame);

  void heartbeat(Heartbeat heartbeat);

  /** Only an output expects these. */
  default void resume(Resume request) {}

  /** The time of day at which the bytes being decoded came, for what has no tag of its own. */
  default long arrivalTimeNs() {
    return Timestamps.nowNs();
  }

  void reject(Reason reason, String detail);

  /** A sound message, or a part of one, that gives nothing to use: a wind sentence, say. */
  default void unused(String name) {}

  /** Something that the operator should know, though nothing was lost. */
  void warn(String message);
}
