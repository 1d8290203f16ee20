package io.refractd.format.wire;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;

/**
 * Takes what passes between an output and a subscriber, and warns of anything that does not belong
 * there.
 */
public interface SubscriberSink extends DecoderSink {
  @Override
  default void measurement(Sample measurement) {
    unexpected("an uncorrected measurement");
  }

  @Override
  default void weather(QuantityValues reading) {
    unexpected("a weather reading");
  }

  @Override
  default void reject(RejectReason reason, String detail) {
    warn(detail);
  }

  @Override
  default void heartbeat(Heartbeat heartbeat) {}

  default void unexpected(String what) {
    warn("this is " + what + "; is this an input's address?");
  }
}
