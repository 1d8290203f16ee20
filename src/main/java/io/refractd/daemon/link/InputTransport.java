package io.refractd.daemon.link;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An open input. It gives each connection or sender a decoder of its own. */
public interface InputTransport extends AutoCloseable {
  /**
   * Opens an input. A port that is dialled, or a serial one, is tried for as long as it takes.
   *
   * @param spansDatagrams whether a message may begin in one datagram and end in the next
   * @throws IOException if it cannot listen, with a message for the user
   */
  static InputTransport open(
      LinkState link,
      SocketLoop loop,
      Supplier<Decoder> decoders,
      boolean spansDatagrams,
      @Nullable PollCommand poll)
      throws IOException {
    return switch (link.endpoint().scheme()) {
      case UDP -> UdpInput.open(link, loop, decoders, spansDatagrams, poll, null);
      case TCP -> loop.measuringWaitsFor(TcpStreamReader.listen(link, loop, decoders, poll));
      case TCP_CONNECT -> loop.measuringWaitsFor(TcpStreamReader.dial(link, loop, decoders, poll));
      case SERIAL -> SerialInput.open(link, decoders, poll);
      case NATS -> throw new IOException(link.endpoint() + " is not an input");
    };
  }

  /** Opens a UDP port on which the kernel takes whole messages from one socket, and no other. */
  static InputTransport openUdpFrom(
      InetSocketAddress sender, LinkState link, SocketLoop loop, Decoder decoder)
      throws IOException {
    return UdpInput.open(link, loop, () -> decoder, false, null, sender);
  }

  /** Opens a serial port, which needs no loop, to read what another program writes to it. */
  static InputTransport openSerial(LinkState link, Supplier<Decoder> decoders) {
    return SerialInput.open(link, decoders, null);
  }

  /** Stops reading. Do not call this on the loop's thread. */
  @Override
  void close();
}
