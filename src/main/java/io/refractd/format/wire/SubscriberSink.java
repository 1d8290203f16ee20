package io.refractd.format.wire;

import io.refractd.sample.frame.Measurement;
import io.refractd.sample.frame.QuantityValues;

/** Takes what an output sends, and warns of anything that does not belong there. */
public interface SubscriberSink extends DecoderSink {
  @Override
  default void measurement(Measurement measurement) {
    warn("this is an uncorrected measurement; is this an input's address?");
  }

  @Override
  default void weather(QuantityValues reading) {
    warn("this is a weather reading; is this an input's address?");
  }

  @Override
  default void reject(RejectReason reason, String detail) {
    warn(detail);
  }
}
