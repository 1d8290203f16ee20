package io.refractd.daemon.link;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollSocketChannel;
import io.refractd.station.Station;
import io.refractd.support.os.Libc;
import org.jspecify.annotations.Nullable;

/**
 * Sends to a peer that listens for us, from the loop's thread. Frames are given to the kernel only
 * while it has sent all that it was given, because what waits there cannot be dropped when stale.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write closes the channel
final class DialledOutput implements OutputTransport {
  private static final int BATCH_BYTES = 1400;
  private static final long RETRY_US = 1000;

  /** This leaves time for TCP to send a lost packet again, once. */
  private static final long LEAST_PATIENCE_MS = 500;

  private final LinkState link;
  private final SocketLoop loop;
  private final FreshFrameQueue queue;
  private final int patienceMs;
  private final Reconnector dialler;
  private final byte[] batch = new byte[BATCH_BYTES + FreshFrameQueue.SLOT_BYTES];
  private final int[] unsentBytes = new int[1];
  private final Runnable retry = this::retry;
  private @Nullable Channel peer;
  private boolean retrying;

  DialledOutput(LinkState link, SocketLoop loop, Station.Output output) {
    this.link = link;
    this.loop = loop;
    queue = new FreshFrameQueue(output.maxAgeNs(), System::nanoTime, link::dropStale);
    patienceMs = (int) Math.max(LEAST_PATIENCE_MS, output.maxAgeNs() / 1_000_000);
    link.greetWith(output::preamble);
    dialler =
        TcpSockets.keepDialling(
            loop, link, false, channel -> channel.pipeline().addLast(new Peer()));
  }

  @Override
  public void write(byte[] frame, int length, long ageNs) {
    if (queue.size() >= FreshFrameQueue.SLOTS / 2 && !retrying) {
      flush();
    }
    queue.add(frame, length, ageNs);
  }

  @Override
  public void flush() {
    for (Channel channel = peer; channel != null && queue.size() > 0; channel = peer) {
      if (!isClear(channel)) {
        if (!retrying) {
          retrying = true;
          loop.later(RETRY_US, retry);
        }
        return;
      }
      int length = 0;
      while (length < BATCH_BYTES && queue.size() > 0) {
        length += queue.take(batch, length);
      }
      channel.writeAndFlush(
          channel.alloc().directBuffer(length).writeBytes(batch, 0, length), channel.voidPromise());
    }
  }

  @Override
  public void close() {
    OutputTransport.linger(() -> queue.size() > 0 && link.connections.get() > 0);
    dialler.stop();
  }

  private void retry() {
    retrying = false;
    flush();
  }

  private boolean isClear(Channel channel) {
    return channel.isWritable()
        && !(Libc.MISSING == null
            && channel instanceof EpollSocketChannel socket
            && Libc.hasUnsentBytes(socket.fd().intValue(), unsentBytes));
  }

  /** Follows one connection. Whatever the peer says is ignored. */
  private final class Peer extends SimpleChannelInboundHandler<ByteBuf> {
    Peer() {
      super(ByteBuf.class);
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      Channel channel = context.channel();
      if (channel instanceof EpollSocketChannel) {
        // Otherwise the kernel would deliver old frames when a pulled cable is put back.
        channel.config().setOption(EpollChannelOption.TCP_USER_TIMEOUT, patienceMs);
      }
      link.track(channel);
      peer = channel;
      flush();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      if (context.channel().equals(peer)) {
        peer = null;
      }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf read) {}

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
      link.lose(
          "the connection broke, with any frames that were on their way: " + Sockets.cause(error));
      context.close();
    }
  }
}
