package io.refractd.tool.simulate;

import io.refractd.client.Sender;
import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The instrument's end of one of the daemon's inputs, and of any that carry its second copies. */
record InputConnection(Station.Input input, List<Sender> senders) implements Closeable {
  /** Connects to an input, and to the others among these that are in its group. */
  static InputConnection open(Station.Input input, List<Station.Input> all) throws IOException {
    InputConnection connection = new InputConnection(input, new ArrayList<>());
    String group = input.duplicateGroup();
    try {
      for (Station.Input each : all) {
        if (each.equals(input) || (group != null && group.equals(each.duplicateGroup()))) {
          connection.senders.add(connect(each));
        }
      }
    } catch (IOException e) {
      connection.close();
      throw e;
    }
    return connection;
  }

  /** Connects to an input that listens, or waits for an input that dials out. */
  private static Sender connect(Station.Input input) throws IOException {
    Sender sender;
    try {
      sender = Sender.to(input.endpoint().url());
    } catch (IOException e) {
      throw new IOException(e.getMessage() + "; is the daemon running?", e);
    }
    byte[] preamble = input.format().preamble();
    if (preamble.length > 0 && input.endpoint().scheme() != Endpoint.Scheme.UDP) {
      sender.send(preamble, 0, preamble.length);
    }
    return sender;
  }

  void send(byte[] bytes) throws IOException {
    for (Sender sender : senders) {
      sender.send(bytes, 0, bytes.length);
    }
  }

  @Override
  public void close() {
    senders.forEach(Sender::close);
  }
}
