package io.refractd.daemon.link;

import io.refractd.daemon.journal.JournalWriter;
import io.refractd.station.Endpoint;
import io.refractd.station.OutputFormat;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An open output. Only the loop's thread writes to it, and it never makes that thread wait. */
public interface OutputTransport extends AutoCloseable {
  /**
   * Opens an output.
   *
   * @param preamble what a TCP subscriber gets first
   * @param queueBytes how far one may fall behind
   * @param history for subscribers that say where to start; null if they do not speak
   * @throws IOException with a message for the user
   */
  static OutputTransport open(
      LinkState link,
      SocketLoop loop,
      byte[] preamble,
      int queueBytes,
      @Nullable FrameHistory history)
      throws IOException {
    return link.endpoint().scheme() == Endpoint.Scheme.UDP
        ? new UdpOutput(link, loop)
        : new TcpOutput(link, loop, preamble, queueBytes, history);
  }

  /** Starts to forward a journal to NATS. The server is tried for as long as it takes. */
  static OutputTransport forward(
      LinkState link, JournalWriter journal, String station, OutputFormat format) {
    return new NatsOutput(link, journal, station, format);
  }

  /** Whether anyone would get what is written. */
  boolean isHeard();

  /** Takes one whole frame. */
  void write(byte[] frame, int length);

  /** Sends what has been written. */
  void flush();

  /** Closes, after a moment for what is queued to leave. Not for the loop's own thread. */
  @Override
  void close();
}
