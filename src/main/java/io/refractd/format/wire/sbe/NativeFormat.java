package io.refractd.format.wire.sbe;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.FrameType;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.PositionFrame;
import io.refractd.sample.frame.SampleFrame;
import io.refractd.sample.frame.WeatherFrame;
import io.refractd.support.text.TextBuffer;
import org.jspecify.annotations.Nullable;

/** Native frames, in and out. */
public final class NativeFormat implements InputFormat, Encoder {
  private final SampleFrame corrected = new SampleFrame(FrameType.CORRECTED);
  private final @Nullable PositionFrame position;

  public NativeFormat() {
    this(false);
  }

  public NativeFormat(boolean withPositions) {
    position = withPositions ? new PositionFrame() : null;
  }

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
  public byte[] write(Sample measurement) {
    return new SampleFrame(FrameType.MEASUREMENT).encode(measurement);
  }

  @Override
  public byte[] write(long timeNs, QuantityValues reading) {
    return new WeatherFrame().reading(timeNs, reading).seal();
  }

  @Override
  public void encode(Sample frame, TextBuffer out) {
    out.add(corrected.encode(frame), 0, FrameType.CORRECTED.frameBytes());
    if (position != null && frame.hasPosition()) {
      out.add(position.encode(frame), 0, FrameType.POSITION.frameBytes());
    }
  }

  @Override
  public void heartbeat(Heartbeat heartbeat, TextBuffer out) {
    out.add(heartbeat.seal(), 0, FrameType.HEARTBEAT.frameBytes());
  }
}
