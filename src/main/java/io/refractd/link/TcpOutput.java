package io.refractd.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Serves subscribers from one circular backlog, each at its own place in it. A slow one therefore
 * costs no memory and delays nobody; when the backlog would overtake it, it is cut off.
 */
final class TcpOutput implements Outlet {
  private static final int CHUNK_BYTES = 32 * 1024;
  private static final long LINGER_MS = 500;

  private final Link link;
  private final Loop loop;
  private final byte[] preamble;
  private final byte[] backlog;
  private final Channel server;
  private final List<Subscriber> subscribers = new ArrayList<>();
  private long written;
  private long flushed;
  private boolean closing;

  TcpOutput(Link link, Loop loop, byte[] preamble, int queueBytes) throws IOException {
    this.link = link;
    this.loop = loop;
    this.preamble = preamble;
    backlog = new byte[queueBytes];
    server = loop.listen(link, channel -> channel.pipeline().addLast(new Subscriber(channel)));
  }

  @Override
  public boolean isHeard() {
    return !subscribers.isEmpty();
  }

  @Override
  public void write(byte[] frame, int length) {
    if (written + length - flushed > backlog.length / 2) {
      flush();
    }
    int at = (int) (written % backlog.length);
    int first = Math.min(length, backlog.length - at);
    System.arraycopy(frame, 0, backlog, at, first);
    System.arraycopy(frame, first, backlog, 0, length - first);
    written += length;
  }

  @Override
  public void flush() {
    if (flushed != written) {
      flushed = written;
      feedAll();
    }
  }

  @Override
  public void close() {
    server.close().awaitUninterruptibly();
    List<Channel> channels = new ArrayList<>();
    loop.call(
        () -> {
          subscribers.forEach(subscriber -> channels.add(subscriber.channel));
          closing = true;
          feedAll();
        });
    long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(LINGER_MS);
    for (Channel channel : channels) {
      channel
          .closeFuture()
          .awaitUninterruptibly(deadlineNs - System.nanoTime(), TimeUnit.NANOSECONDS);
      channel.close().awaitUninterruptibly();
    }
  }

  private void feedAll() {
    // One that is closed meanwhile leaves the list later, in a task of its own.
    for (int i = 0; i < subscribers.size(); i++) {
      subscribers.get(i).feed();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // a failed write reaches exceptionCaught
  private final class Subscriber extends SimpleChannelInboundHandler<ByteBuf> {
    private final Channel channel;
    private long position;
    private boolean feeding;

    Subscriber(Channel channel) {
      super(ByteBuf.class);
      this.channel = channel;
      channel
          .config()
          .setWriteBufferWaterMark(new WriteBufferWaterMark(CHUNK_BYTES / 2, CHUNK_BYTES));
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      position = written;
      subscribers.add(this);
      link.track(channel);
      if (preamble.length > 0) {
        channel.writeAndFlush(Unpooled.wrappedBuffer(preamble), channel.voidPromise());
      }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf ignored) {
      // Read only so that a close is seen.
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      feed();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      subscribers.remove(this);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
      channel.close();
    }

    void feed() {
      if (feeding || !channel.isActive()) {
        return; // writing changes writability, which calls back here
      }
      if (written - position > backlog.length) {
        link.lose(
            Link.name(channel.remoteAddress())
                + " was cut off: it fell more than "
                + backlog.length
                + " bytes (queue_bytes) behind");
        channel.close();
        return;
      }
      feeding = true;
      while (position < written && channel.isWritable()) {
        int at = (int) (position % backlog.length);
        int size = (int) Math.min(Math.min(CHUNK_BYTES, backlog.length - at), written - position);
        position += size;
        ByteBuf chunk = channel.alloc().directBuffer(size).writeBytes(backlog, at, size);
        channel.writeAndFlush(chunk, channel.voidPromise());
      }
      feeding = false;
      if (closing && position == written) {
        channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
      }
    }
  }
}
