package io.refractd.engine;

import io.refractd.frame.Corrected;
import io.refractd.frame.Heartbeat;

/** Takes the engine's frames, on its thread. It must not wait. */
public interface Publisher {
  /** The frame is valid only during the call. This must not allocate. */
  void publish(Corrected frame);

  void heartbeat(Heartbeat heartbeat);

  /** Sends all that has been published. */
  void flush();
}
