package io.refractd.format.wire;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.ResumeRequest;
import io.refractd.support.text.Timestamps;

/** Takes what a decoder finds. A frame is valid only during the call. */
public interface DecoderSink {
  void measurement(Sample measurement);

  /** A reading with one or more of the weather quantities, not yet checked for sense. */
  void weather(QuantityValues reading);

  void corrected(Sample frame);

  void heartbeat(Heartbeat heartbeat);

  /** A subscriber's request to resume. Only an output receives these. */
  default void resume(ResumeRequest request) {}

  /**
   * What follows was held back from an earlier read, or is of this one, which came at this time.
   */
  default void arrived(long monotonicNs) {}

  /** When the current bytes arrived, as a POSIX time. A row with no time tag is given this. */
  default long arrivalTimeNs() {
    return Timestamps.nowNs();
  }

  /** The id of the sensor that has this name, or −1 if there is none. */
  default int sensorId(String name) {
    return -1;
  }

  void reject(RejectReason reason, String detail);

  /** A sound message, or a part of one, that gives nothing to use: a wind sentence, say. */
  default void unused(String name) {}

  /** Something that the operator should know, though nothing was lost. */
  void warn(String message);
}
