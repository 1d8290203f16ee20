package io.refractd.link;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;

/** Sends whole frames in datagrams, to one address or to a multicast group. */
final class UdpOutput implements Outlet {
  private static final int LARGEST_DATAGRAM_BYTES = 1400;

  private final Link link;
  private final InetSocketAddress destination;
  private final Channel channel;

  /** Finished datagrams, end to end, and the one being filled. */
  private final byte[] bytes = new byte[1 << 17];

  private final int[] ends = new int[bytes.length / (LARGEST_DATAGRAM_BYTES / 2) + 2];
  private int finished;
  private int length;

  UdpOutput(Link link, Loop loop) throws IOException {
    this.link = link;
    destination = link.resolve();
    if (!link.endpoint().admits(destination.getAddress())) {
      throw new IOException(link.endpoint() + ": its own allow list bars this address");
    }
    Bootstrap bootstrap =
        loop.datagrams(destination.getAddress())
            .option(ChannelOption.AUTO_READ, false)
            .option(ChannelOption.AUTO_CLOSE, false)
            .option(ChannelOption.SO_BROADCAST, true)
            .option(
                ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(1 << 19, 1 << 20))
            .handler(new Failures());
    if (destination.getAddress().isMulticastAddress()) {
      bootstrap.option(ChannelOption.IP_MULTICAST_IF, link.multicastInterface());
      bootstrap.option(ChannelOption.IP_MULTICAST_TTL, link.endpoint().ttl());
    }
    // Not connected: there, one refusal fails the next send, though a listener may have come.
    String any = destination.getAddress() instanceof Inet4Address ? "0.0.0.0" : "::";
    channel = link.await(bootstrap.bind(new InetSocketAddress(any, 0)));
  }

  @Override
  public boolean isHeard() {
    return true;
  }

  @Override
  public void write(byte[] frame, int frameLength) {
    if (length + frameLength > bytes.length) {
      flush();
    }
    if (length + frameLength - (finished == 0 ? 0 : ends[finished - 1]) > LARGEST_DATAGRAM_BYTES) {
      ends[finished++] = length;
    }
    System.arraycopy(frame, 0, bytes, length, frameLength);
    length += frameLength;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // a failure reaches the handler
  public void flush() {
    if (length == 0) {
      return;
    }
    ends[finished++] = length;
    int start = 0;
    for (int i = 0; i < finished; i++) {
      if (channel.isWritable()) {
        int size = ends[i] - start;
        ByteBuf datagram = channel.alloc().directBuffer(size).writeBytes(bytes, start, size);
        channel.write(new DatagramPacket(datagram, destination), channel.voidPromise());
      } else {
        link.lose("a datagram was not sent: the network is not keeping up");
      }
      start = ends[i];
    }
    finished = 0;
    length = 0;
    channel.flush();
  }

  @Override
  public void close() {
    channel.close().awaitUninterruptibly();
  }

  private final class Failures extends ChannelInboundHandlerAdapter {
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
      link.lose("a datagram was not sent: " + Link.cause(error));
    }
  }
}
