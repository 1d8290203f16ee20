package io.refractd.link;

import io.refractd.format.Decoder;
import io.refractd.format.InputFormat;
import java.io.IOException;
import java.util.function.Supplier;

/** An open input. It gives each connection or sender a decoder of its own. */
public interface Source extends AutoCloseable {
  /**
   * Opens an input. A port that is dialled, or a serial one, is tried for as long as it takes.
   *
   * @throws IOException if it cannot listen, with a message for the user
   */
  static Source open(Link link, Loop loop, Supplier<Decoder> decoders, InputFormat format)
      throws IOException {
    return open(link, loop, decoders, format.spansDatagrams());
  }

  /** The same, for bytes of any format. */
  static Source open(Link link, Loop loop, Supplier<Decoder> decoders) throws IOException {
    return open(link, loop, decoders, true);
  }

  private static Source open(
      Link link, Loop loop, Supplier<Decoder> decoders, boolean spansDatagrams) throws IOException {
    return switch (link.endpoint().scheme()) {
      case UDP -> UdpInput.open(link, loop, decoders, spansDatagrams);
      case TCP -> new TcpInput(link, loop, decoders);
      case TCP_CONNECT -> new Dialler(link, loop, decoders);
      case NATS -> throw new IOException(link.endpoint() + " is not an input");
      case SERIAL -> new SerialInput(link, decoders);
    };
  }

  /** Stops reading. Not for the loop's own thread. */
  @Override
  void close();
}
