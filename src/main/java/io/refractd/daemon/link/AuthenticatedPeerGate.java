package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.refractd.support.log.BackgroundThreads;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Hides a connection from the other handlers until its TLS handshake has succeeded. */
final class AuthenticatedPeerGate extends ChannelInboundHandlerAdapter {
  /** A handshake is milliseconds of arithmetic, which must not hold samples up. */
  private static final Executor HANDSHAKES = BackgroundThreads.onDemand("refractd-tls");

  private final LinkState link;
  private final Consumer<Channel> setUp;

  private AuthenticatedPeerGate(LinkState link, Consumer<Channel> setUp) {
    this.link = link;
    this.setUp = setUp;
  }

  static void install(
      Channel channel, LinkState link, SslContext context, Consumer<Channel> setUp) {
    SslHandler tls =
        context.isClient()
            ? context.newHandler(
                channel.alloc(), link.endpoint().host(), link.endpoint().port(), HANDSHAKES)
            : context.newHandler(channel.alloc(), HANDSHAKES);
    tls.setCloseNotifyFlushTimeoutMillis(200);
    channel.pipeline().addLast(tls, new AuthenticatedPeerGate(link, setUp));
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    // This event is passed on only after the handshake.
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslHandshakeCompletionEvent done && done.isSuccess()) {
      setUp.accept(context.channel());
      context.fireChannelActive();
      context.pipeline().remove(this);
    } else if (event instanceof SslHandshakeCompletionEvent failed) {
      String cause =
          failed.cause() instanceof NotSslRecordException
              ? "it does not speak TLS"
              : Sockets.cause(failed.cause());
      link.bar(Sockets.peerName(context.channel()) + " failed the TLS handshake: " + cause);
      Sockets.close(context.channel());
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    Sockets.close(context.channel());
  }
}
