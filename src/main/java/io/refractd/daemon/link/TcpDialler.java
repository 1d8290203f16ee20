package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Connects to an instrument, and again whenever the connection is lost. */
final class TcpDialler implements InputTransport {
  private static final long LONGEST_WAIT_MS = 2000;

  private final Reconnector reconnector;
  private final @Nullable PollCommand poll;

  /** Whether the last connection ended in mid-line. A terminal server then sends the rest. */
  private boolean wasCut;

  TcpDialler(
      LinkState link, SocketLoop loop, Supplier<Decoder> decoders, @Nullable PollCommand poll) {
    this.poll = poll;
    reconnector = new Reconnector(link, LONGEST_WAIT_MS);
    reconnector.start("refractd-dial", () -> connect(link, loop, decoders));
  }

  /** Runs on the reconnector's thread, as looking up a name can block. The loop reads. */
  private void connect(LinkState link, SocketLoop loop, Supplier<Decoder> decoders)
      throws IOException, InterruptedException {
    InetSocketAddress address = link.endpoint().resolve();
    if (!link.admits(address)) {
      return;
    }
    ChannelFuture dialling =
        loop.dial(link, address, channel -> read(channel, link, decoders.get()));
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

  @Override
  public void close() {
    reconnector.stop();
  }

  private void read(Channel channel, LinkState link, Decoder decoder) {
    if (wasCut) {
      decoder.joinedLate();
    }

    channel
        .pipeline()
        .addLast(new TcpStreamReader(channel, link, decoder, poll, cut -> wasCut = cut));
  }
}
