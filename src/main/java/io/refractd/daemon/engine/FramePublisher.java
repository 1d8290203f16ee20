package io.refractd.daemon.engine;

import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;

/** Takes the engine's frames, on its thread. It must not wait. */
public interface FramePublisher {
  /** The frame is valid only during the call. This must not allocate. */
  void publish(Sample frame);

  /** Publishes a frame, and sends it with all before it. */
  default void publishAtOnce(Sample frame) {
    publish(frame);
    flush();
  }

  void heartbeat(Heartbeat heartbeat);

  /** Sends all that has been published. */
  void flush();
}
