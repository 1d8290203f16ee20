package io.refractd.link;

import io.refractd.config.Endpoint;
import java.io.IOException;

/** An open output. Only the loop's thread writes to it, and it never makes that thread wait. */
public interface Outlet extends AutoCloseable {
  /**
   * Opens an output.
   *
   * @param preamble what a TCP subscriber gets first
   * @param queueBytes how far one may fall behind
   * @throws IOException with a message for the user
   */
  static Outlet open(Link link, Loop loop, byte[] preamble, int queueBytes) throws IOException {
    return link.endpoint().scheme() == Endpoint.Scheme.UDP
        ? new UdpOutput(link, loop)
        : new TcpOutput(link, loop, preamble, queueBytes);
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
