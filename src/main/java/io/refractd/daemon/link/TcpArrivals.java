package io.refractd.daemon.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import io.netty.channel.unix.UnixChannel;
import io.refractd.daemon.link.arrival.StampedSocket;
import io.refractd.daemon.link.arrival.UnreadInputAge;
import org.jspecify.annotations.Nullable;

/**
 * Works out when a TCP connection's bytes arrived. The kernel merges waiting segments and keeps
 * only the last one's stamp. So the stamp is used for the last byte alone, and earlier bytes get
 * the earliest time that is possible. This handler sees the bytes before TLS does.
 */
final class TcpArrivals extends ChannelInboundHandlerAdapter {
  /** Reads are small, because a read's last sample and all other inputs wait for the whole read. */
  static final int READ_BYTES = 8192;

  /** A read is passed on in two parts only if its stamp is this much later than its first bytes. */
  private static final long LEAST_GAIN_NS = 50_000;

  private final Channel channel;
  private final UnreadInputAge unread;
  private final @Nullable StampedSocket stamped;
  private long readStartNs;
  private int waitingBytes;
  private long stampNs;
  private long arrivedNs;

  private TcpArrivals(Channel channel, SocketLoop loop) {
    this.channel = channel;
    unread = new UnreadInputAge(loop.inputWait());
    arrivedNs = unread.earliestNs();
    // Peeking at one byte more than a read takes shows whether that read will leave any.
    stamped =
        loop.hasStamps() && channel instanceof UnixChannel socket
            ? StampedSocket.of(socket.fd().intValue(), READ_BYTES + 1)
            : null;
  }

  static void install(Channel channel, SocketLoop loop) {
    TcpArrivals arrivals = new TcpArrivals(channel, loop);
    channel.config().setRecvByteBufAllocator(arrivals.new Reads().maxMessagesPerRead(2));
    channel.pipeline().addFirst(arrivals);
  }

  /** Stops reading a connection, or starts again. Time spent held back counts as latency. */
  static void holdBack(Channel channel, boolean hold) {
    TcpArrivals arrivals = channel.pipeline().get(TcpArrivals.class);
    if (arrivals != null) {
      arrivals.earliestNs();
      arrivals.unread.leftUnread();
    }
    channel.config().setAutoRead(!hold);
  }

  /** The bytes that are being passed on came no earlier than this. */
  long arrivedNs() {
    return arrivedNs;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf read = (ByteBuf) message;
    if (waitingBytes > 0
        && waitingBytes <= read.readableBytes()
        && stampNs - arrivedNs > LEAST_GAIN_NS) {
      context.fireChannelRead(read.readRetainedSlice(waitingBytes - 1));
      arrivedNs = stampNs;
    }
    context.fireChannelRead(read);
  }

  private long earliestNs() {
    if (!channel.config().isAutoRead()) {
      unread.leftUnread();
    }
    return unread.earliestNs();
  }

  private void beforeRead() {
    arrivedNs = earliestNs();
    readStartNs = System.nanoTime();
    waitingBytes = stamped == null ? 0 : stamped.peek();
    if (stamped != null && waitingBytes > 0) {
      stampNs = stamped.stampNs(arrivedNs);
      arrivedNs = Math.min(arrivedNs, stampNs);
    }
  }

  private void afterRead(int bytes) {
    if (bytes < READ_BYTES || bytes == waitingBytes) {
      unread.emptied(readStartNs);
    } else {
      unread.leftUnread();
    }
  }

  /** Netty asks this for a buffer just before each read, and tells it the count just after. */
  private final class Reads extends DefaultMaxMessagesRecvByteBufAllocator {
    @Override
    public ExtendedHandle newHandle() {
      return new MaxMessageHandle() {
        @Override
        public int guess() {
          return READ_BYTES;
        }

        @Override
        public ByteBuf allocate(ByteBufAllocator allocator) {
          beforeRead();
          return allocator.ioBuffer(READ_BYTES, READ_BYTES);
        }

        @Override
        public void lastBytesRead(int bytes) {
          afterRead(bytes);
          super.lastBytesRead(bytes);
        }
      };
    }
  }
}
