package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Consumer;

/** Connects to a peer, and again whenever the connection is lost. */
final class TcpDialler {
  private final Reconnector reconnector;

  /**
   * Starts to dial.
   *
   * @param input whether the connection's arrivals are timed
   * @param setUp gets each new connection, on the loop's thread
   */
  TcpDialler(LinkState link, SocketLoop loop, boolean input, Consumer<Channel> setUp) {
    // Every frame is lost while an output is down, so it is dialled more often.
    reconnector = new Reconnector(link, input ? 2000 : 200);
    reconnector.start("refractd-dial", () -> connect(link, loop, input, setUp));
  }

  void close() {
    reconnector.stop();
  }

  /** Runs on the reconnector's thread, as looking up a name can block. */
  private static void connect(
      LinkState link, SocketLoop loop, boolean input, Consumer<Channel> setUp)
      throws IOException, InterruptedException {
    InetSocketAddress address = link.endpoint().resolve();
    if (!link.admits(address)) {
      return;
    }
    ChannelFuture dialling = TcpSockets.dial(loop, link, address, input, setUp);
    try {
      if (!dialling.await().isSuccess()) {
        throw new IOException(Sockets.cause(dialling.cause()).replaceFirst(": \\S*/.*", ""));
      }
      // With nothing listening on a local port, the kernel can connect a socket to itself.
      if (!address.equals(dialling.channel().localAddress())) {
        dialling.channel().closeFuture().await();
      }
    } finally {
      Sockets.close(dialling.channel());
    }
  }
}
