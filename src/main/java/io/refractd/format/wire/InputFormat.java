package io.refractd.format.wire;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;

/** A format that instruments send. It can also be written, to simulate an instrument. */
public interface InputFormat {
  Decoder newDecoder(DecoderSink sink);

  /** Whether a message may begin in one datagram and end in the next. */
  default boolean spansDatagrams() {
    return true;
  }

  boolean carriesWeather();

  boolean carriesMeasurementsOf(int sensor);

  /** False if a sample's count is the decoder's own, and so may differ between two copies. */
  default boolean hasSendersCount() {
    return true;
  }

  /** What a sender writes first on a new connection. */
  default byte[] preamble() {
    return new byte[0];
  }

  byte[] write(Sample measurement);

  byte[] write(long timeNs, QuantityValues reading);
}
