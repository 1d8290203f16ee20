package io.refractd.format.wire.sbe;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameType;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.sample.frame.WeatherFrame;
import io.refractd.support.text.TextBuffer;

/** Native frames, in and out. */
public final class NativeFormat implements InputFormat, Encoder {
  @Override
  public Decoder newDecoder(DecoderSink sink) {
    return new NativeDecoder(sink);
  }

  @Override
  public boolean spansDatagrams() {
    return false;
  }

  @Override
  public boolean carriesWeather() {
    return true;
  }

  @Override
  public boolean carriesMeasurementsOf(int sensor) {
    return true;
  }

  @Override
  public byte[] write(Measurement measurement) {
    return measurement.seal().clone();
  }

  @Override
  public byte[] write(long timeNs, QuantityValues reading) {
    return new WeatherFrame().reading(timeNs, reading).seal();
  }

  @Override
  public void encode(CorrectedFrame frame, TextBuffer out) {
    out.add(frame.seal(), 0, FrameType.CORRECTED.frameBytes());
  }

  @Override
  public void heartbeat(Heartbeat heartbeat, TextBuffer out) {
    out.add(heartbeat.seal(), 0, FrameType.HEARTBEAT.frameBytes());
  }
}
