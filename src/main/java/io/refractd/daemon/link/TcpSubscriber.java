package io.refractd.daemon.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One TCP subscriber, on its own loop's thread. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write reaches exceptionCaught
final class TcpSubscriber extends SimpleChannelInboundHandler<ByteBuf> {
  private static final int CHUNK_BYTES = 32 * 1024;

  private final Channel channel;
  private final LinkState link;
  private final SubscriberBacklog backlog;
  private final Runnable onActive;
  private @Nullable SubscriberCatchUp catchUp;
  private long position;
  private boolean feeding;
  private boolean closing;

  TcpSubscriber(
      Channel channel,
      LinkState link,
      SubscriberBacklog backlog,
      Consumer<TcpSubscriber> onActive) {
    super(ByteBuf.class);
    this.channel = channel;
    this.link = link;
    this.backlog = backlog;
    this.onActive = () -> onActive.accept(this);
    channel
        .config()
        .setWriteBufferWaterMark(new WriteBufferWaterMark(CHUNK_BYTES / 2, CHUNK_BYTES));
  }

  Channel channel() {
    return channel;
  }

  /** Withholds live frames until the subscriber has said where to start, and has caught up. */
  void resumeFrom(SubscriberCatchUp.Source source) {
    link.describe(channel, "has not yet sent its Resume frame");
    catchUp = new SubscriberCatchUp(channel, link, backlog, source, this::goLive);
  }

  private void goLive(long backlogPosition) {
    catchUp = null;
    position = backlogPosition;
    link.describe(channel, LinkState.LIVE);
    feed();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    position = backlog.written();

    onActive.run();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf read) {
    if (catchUp != null) {
      catchUp.hear(ByteBufUtil.getBytes(read));
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (catchUp != null) {
      catchUp.proceed();
    }
    feed();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    channel.close();
  }

  /** Closes the connection once the subscriber has been sent what is queued. */
  void finish() {
    closing = true;
    if (catchUp != null) {
      channel.close();
    }
    feed();
  }

  void feed() {
    if (feeding || catchUp != null || !channel.isActive()) {
      return; // writing changes writability, which calls back here
    }
    long end = backlog.written();
    boolean overtaken = false;
    feeding = true;
    while (position < end && channel.isWritable() && !overtaken) {
      ByteBuf chunk =
          backlog.read(position, Math.min(end, position + CHUNK_BYTES), channel.alloc());
      overtaken = chunk == null;
      if (chunk != null) {
        position += chunk.readableBytes();
        channel.writeAndFlush(chunk, channel.voidPromise());
      }
    }
    feeding = false;
    if (overtaken || (end - position > backlog.queueBytes() && channel.isActive())) {
      link.cutOff(
          channel, "it fell more than " + backlog.queueBytes() + " bytes (queue_bytes) behind");
    } else if (closing && position == end) {
      channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }
  }
}
