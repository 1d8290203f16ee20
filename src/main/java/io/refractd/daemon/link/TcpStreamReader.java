package io.refractd.daemon.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Feeds one TCP connection's bytes to its decoder, and polls a sensor that must be asked. */
final class TcpStreamReader extends SimpleChannelInboundHandler<ByteBuf> {
  /** Any web page can make a browser send one of these, with a body of the page's own choice. */
  private static final Pattern HTTP =
      Pattern.compile("(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|CONNECT) ");

  private static final int OPENING_BYTES = "OPTIONS ".length();

  private final StringBuilder opening = new StringBuilder(OPENING_BYTES);
  private final LinkState link;
  private final Decoder decoder;
  private final @Nullable PollCommand poll;
  private final TcpArrivals arrivals;
  private final byte[] bytes = new byte[TcpArrivals.READ_BYTES];
  private final Consumer<Boolean> onEnd;
  private boolean isHttp;

  /** {@code onEnd} is told whether the connection ended in the middle of a message. */
  private TcpStreamReader(
      Channel channel,
      LinkState link,
      Decoder decoder,
      @Nullable PollCommand poll,
      Consumer<Boolean> onEnd) {
    super(ByteBuf.class);
    this.link = link;
    this.decoder = decoder;
    this.poll = poll;
    this.onEnd = onEnd;
    arrivals = channel.pipeline().get(TcpArrivals.class);
  }

  /** Listens for instruments that connect. */
  static InputTransport listen(
      LinkState link, SocketLoop loop, Supplier<Decoder> decoders, @Nullable PollCommand poll)
      throws IOException {
    ChannelGroup open = new DefaultChannelGroup(loop.thread(), true);
    Consumer<Channel> accept =
        channel -> {
          channel
              .pipeline()
              .addLast(new TcpStreamReader(channel, link, decoders.get(), poll, cut -> {}));
          open.add(channel);
        };
    open.add(TcpSockets.listen(loop, link, true, channel -> loop, accept));
    return () -> open.close().awaitUninterruptibly();
  }

  /** Reads from an instrument that listens for us. */
  static InputTransport dial(
      LinkState link, SocketLoop loop, Supplier<Decoder> decoders, @Nullable PollCommand poll) {
    // If the last connection ended in mid-line, a terminal server sends the rest on the next.
    AtomicBoolean wasCut = new AtomicBoolean();
    Consumer<Channel> read =
        channel -> {
          Decoder decoder = decoders.get();
          if (wasCut.get()) {
            decoder.joinedLate();
          }
          channel
              .pipeline()
              .addLast(new TcpStreamReader(channel, link, decoder, poll, wasCut::set));
        };
    return TcpSockets.keepDialling(loop, link, true, read)::stop;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    Channel channel = context.channel();
    link.track(channel);
    if (poll != null) {
      Runnable ask = () -> send(poll, channel);
      var polling =
          channel
              .eventLoop()
              .scheduleWithFixedDelay(ask, 0, poll.intervalNs(), TimeUnit.NANOSECONDS);
      channel.closeFuture().addListener(closed -> polling.cancel(false));
    }
  }

  private void send(PollCommand command, Channel channel) {
    // Polls must not pile up for a peer that never reads.
    if (channel.isWritable()) {
      channel
          .writeAndFlush(Unpooled.wrappedBuffer(command.bytes()))
          .addListener(
              sent -> {
                if (!sent.isSuccess()) {
                  link.say("the poll could not be sent: " + Sockets.cause(sent.cause()));
                }
              });
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf read) {
    if (!isHttp && opening.length() < OPENING_BYTES && opensAsHttp(read)) {
      isHttp = true;
      link.bar(Sockets.peerName(context.channel()) + " sent an HTTP request, and was hung up on");
      Sockets.close(context.channel());
    }
    // A TLS record can be longer than a read of the socket.
    while (read.isReadable() && !isHttp) {
      int length = Math.min(read.readableBytes(), bytes.length);
      read.readBytes(bytes, 0, length);
      decoder.decode(bytes, 0, length, arrivals.arrivedNs());
    }
  }

  private boolean opensAsHttp(ByteBuf read) {
    for (int i = read.readerIndex();
        i < read.writerIndex() && opening.length() < OPENING_BYTES;
        i++) {
      opening.append((char) read.getUnsignedByte(i));
    }
    return HTTP.matcher(opening).lookingAt();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    onEnd.accept(decoder.end());
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    link.say(Sockets.peerName(context.channel()) + ": " + Sockets.cause(error));
    Sockets.close(context.channel());
  }
}
