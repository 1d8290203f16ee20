package io.refractd.link;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.refractd.format.Decoder;
import io.refractd.format.Poll;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Feeds one TCP connection's bytes to its decoder. */
final class StreamReader extends SimpleChannelInboundHandler<ByteBuf> {
  /** Small, since the last sample of a read waits for all before it, and other inputs wait too. */
  private static final int READ_BYTES = 8192;

  private final Link link;
  private final Decoder decoder;
  private final byte[] bytes = new byte[READ_BYTES];

  private final Consumer<Boolean> onEnd;

  private StreamReader(Link link, Decoder decoder, Consumer<Boolean> onEnd) {
    super(ByteBuf.class);
    this.link = link;
    this.decoder = decoder;
    this.onEnd = onEnd;
  }

  /** Starts reading; {@code onEnd} hears whether the connection ended inside a message. */
  static void attach(
      Channel channel, Link link, Decoder decoder, @Nullable Poll poll, Consumer<Boolean> onEnd) {
    channel
        .config()
        .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(READ_BYTES).maxMessagesPerRead(2));
    channel.pipeline().addLast(new StreamReader(link, decoder, onEnd));
    if (poll != null) {
      channel.pipeline().addLast(new Poller(link, poll));
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    link.track(context.channel());
    context.fireChannelActive();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf read) {
    int length = read.readableBytes();
    read.readBytes(bytes, 0, length);
    decoder.decode(bytes, 0, length);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    onEnd.accept(decoder.end());
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    link.say(Link.name(context.channel().remoteAddress()) + ": " + Link.cause(error));
    Link.close(context.channel());
  }
}
