package io.refractd.daemon.link;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Feeds one TCP connection's bytes to its decoder. */
final class TcpStreamReader extends SimpleChannelInboundHandler<ByteBuf> {
  private final LinkState link;
  private final Decoder decoder;
  private final TcpArrivals arrivals;
  private final byte[] bytes = new byte[TcpArrivals.READ_BYTES];
  private final Consumer<Boolean> onEnd;

  private TcpStreamReader(
      LinkState link, Decoder decoder, TcpArrivals arrivals, Consumer<Boolean> onEnd) {
    super(ByteBuf.class);
    this.link = link;
    this.decoder = decoder;
    this.arrivals = arrivals;
    this.onEnd = onEnd;
  }

  /** Starts reading; {@code onEnd} hears whether the connection ended inside a message. */
  static void attach(
      Channel channel,
      LinkState link,
      Decoder decoder,
      @Nullable PollCommand poll,
      Consumer<Boolean> onEnd) {
    TcpArrivals arrivals = channel.pipeline().get(TcpArrivals.class);
    channel.pipeline().addLast(new TcpStreamReader(link, decoder, arrivals, onEnd));
    if (poll != null) {
      channel.pipeline().addLast(new WeatherPoller(link, poll));
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    link.track(context.channel());
    context.fireChannelActive();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf read) {
    // A TLS record can be longer than a read of the socket.
    while (read.isReadable()) {
      int length = Math.min(read.readableBytes(), bytes.length);
      read.readBytes(bytes, 0, length);
      decoder.decode(bytes, 0, length, arrivals.arrivedNs());
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    onEnd.accept(decoder.end());
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    link.say(LinkState.name(context.channel().remoteAddress()) + ": " + LinkState.cause(error));
    LinkState.close(context.channel());
  }
}
