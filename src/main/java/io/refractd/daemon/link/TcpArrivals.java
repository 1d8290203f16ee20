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
 * Tells when a TCP connection's bytes came. The kernel merges segments that wait, and keeps only
 * the last one's stamp. So the stamp times the last byte alone, and the bytes before it count from
 * the earliest that they can have come. It stands in front of TLS.
 */
final class TcpArrivals extends ChannelInboundHandlerAdapter {
  /** Small, since the last sample of a read waits for all before it, and other inputs wait too. */
  static final int READ_BYTES = 8192;

  /** A stamp that gains less than this is not worth passing a read on in two parts. */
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
    // One byte more than a read takes shows whether that read will leave any.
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

  /** Stops reading a connection, or starts again. What comes meanwhile is waiting all the same. */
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
