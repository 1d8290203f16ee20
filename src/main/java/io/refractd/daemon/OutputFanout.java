package io.refractd.daemon;

import io.refractd.daemon.engine.FramePublisher;
import io.refractd.daemon.link.OutputTransport;
import io.refractd.format.wire.Encoder;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.station.OutputFormat;
import io.refractd.support.text.TextBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Encodes each frame once for each format in use, and hands it to that format's outputs. */
final class OutputFanout implements FramePublisher {
  private static final int LARGEST_FRAME_BYTES = 1024;

  private record Group(Encoder encoder, List<OutputTransport> outputs) {}

  private final Map<OutputFormat, Group> byFormat = new EnumMap<>(OutputFormat.class);
  private final List<Group> groups = new ArrayList<>();
  private final List<OutputTransport> outputs = new ArrayList<>();
  private final TextBuffer encoded = new TextBuffer(LARGEST_FRAME_BYTES);

  /** Call before the first frame. */
  void add(OutputFormat format, OutputTransport output) {
    Group group = byFormat.get(format);
    if (group == null) {
      group = new Group(format.encoder(), new ArrayList<>());
      byFormat.put(format, group);
      groups.add(group);
    }
    group.outputs().add(output);
    outputs.add(output);
  }

  @Override
  public void publish(CorrectedFrame frame) {
    for (int i = 0; i < groups.size(); i++) {
      Group group = groups.get(i);
      encoded.clear();
      for (int j = 0; j < group.outputs().size(); j++) {
        OutputTransport output = group.outputs().get(j);
        if (output.hasReceivers()) {
          if (encoded.length() == 0) {
            group.encoder().encode(frame, encoded);
          }
          output.write(encoded.bytes(), encoded.length());
        }
      }
    }
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {
    for (Group group : groups) {
      group.encoder().heartbeat(heartbeat, encoded.clear());
      group.outputs().forEach(output -> output.write(encoded.bytes(), encoded.length()));
    }
  }

  @Override
  public void flush() {
    for (int i = 0; i < outputs.size(); i++) {
      outputs.get(i).flush();
    }
  }
}
