package io.refractd.daemon.link;

import io.refractd.daemon.engine.FrameHistory;
import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import java.io.IOException;

/** An open output. Only the loop's thread writes to it, and it never makes that thread wait. */
public interface OutputTransport extends AutoCloseable {
  /** Opens a UDP or TCP output, or throws with a message for the user. */
  static OutputTransport open(
      LinkState link, SocketLoop loop, Station.Output output, FrameHistory history)
      throws IOException {
    return link.endpoint().scheme() == Endpoint.Scheme.UDP
        ? new UdpOutput(link, loop)
        : new TcpOutput(link, loop, output, history);
  }

  /** Whether anyone would receive a frame. If not, it need not be encoded. */
  boolean hasReceivers();

  /** Takes one whole frame. */
  void write(byte[] frame, int length);

  /** Sends what has been written. */
  void flush();

  /** Gives what is queued a moment to leave, and closes. Do not call this on the loop's thread. */
  @Override
  void close();
}
