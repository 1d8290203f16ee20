package io.refractd.daemon;

import io.refractd.daemon.engine.FramePublisher;
import io.refractd.daemon.link.OutputTransport;
import io.refractd.format.wire.Encoder;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.support.text.TextBuffer;
import java.util.Arrays;

/** Encodes each frame for each output in turn, in the order of the station file. */
final class OutputFanout implements FramePublisher {
  private static final int LARGEST_FRAME_BYTES = 1400;

  private record Output(Encoder encoder, OutputTransport transport) {}

  private final TextBuffer encoded = new TextBuffer(LARGEST_FRAME_BYTES);
  private Output[] outputs = {};

  /** Call before the first frame. */
  void add(Encoder encoder, OutputTransport transport) {
    outputs = Arrays.copyOf(outputs, outputs.length + 1);
    outputs[outputs.length - 1] = new Output(encoder, transport);
  }

  @Override
  public void publish(Sample frame) {
    for (Output output : outputs) {
      write(frame, output);
    }
  }

  @Override
  public void publishAtOnce(Sample frame) {
    for (Output output : outputs) {
      write(frame, output);
      output.transport().flush();
    }
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {
    for (Output output : outputs) {
      output.encoder().heartbeat(heartbeat, encoded.clear());
      output.transport().write(encoded.bytes(), encoded.length(), OutputTransport.NO_SAMPLE);
    }
  }

  @Override
  public void flush() {
    for (Output output : outputs) {
      output.transport().flush();
    }
  }

  boolean isBehind() {
    for (Output output : outputs) {
      if (output.transport().isBehind()) {
        return true;
      }
    }
    return false;
  }

  private void write(Sample frame, Output output) {
    if (output.transport().hasReceivers()) {
      output.encoder().encode(frame, encoded.clear());
      if (encoded.length() > 0) {
        output.transport().write(encoded.bytes(), encoded.length(), frame.latencyNs());
      }
    }
  }
}
