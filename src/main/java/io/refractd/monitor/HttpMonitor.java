package io.refractd.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.refractd.link.Link;
import io.refractd.link.Loop;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Serves {@code /metrics} and {@code /healthz}, one request a connection. */
public final class HttpMonitor implements AutoCloseable {
  private static final String PLAIN = "text/plain; charset=utf-8";
  private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";
  private static final long LONGEST_CONNECTION_S = 10;

  private final Loop loop = new Loop("refractd-http");
  private final Metrics metrics;
  private final Supplier<Optional<String>> illness;

  /**
   * Starts to listen.
   *
   * @param illness why corrections cannot flow, if they cannot
   */
  public HttpMonitor(Link link, Metrics metrics, Supplier<Optional<String>> illness)
      throws IOException {
    this.metrics = metrics;
    this.illness = illness;
    try {
      loop.listen(link, this::serve);
    } catch (IOException e) {
      loop.close();
      throw e;
    }
  }

  @Override
  public void close() {
    loop.close();
  }

  private void serve(Channel channel) {
    channel
        .pipeline()
        .addLast(new HttpServerCodec(), new HttpObjectAggregator(4096), new Requests());
    var limit =
        loop.thread().schedule(() -> Link.close(channel), LONGEST_CONNECTION_S, TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> limit.cancel(false));
  }

  private FullHttpResponse answer(FullHttpRequest request) {
    if (request.decoderResult().isFailure()) {
      return response(HttpResponseStatus.BAD_REQUEST, PLAIN, "not an HTTP request\n");
    }
    if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
      FullHttpResponse refusal =
          response(HttpResponseStatus.METHOD_NOT_ALLOWED, PLAIN, "use GET\n");
      refusal.headers().set(HttpHeaderNames.ALLOW, "GET, HEAD");
      return refusal;
    }
    return switch (request.uri().replaceFirst("\\?.*", "")) {
      case "/metrics" -> response(HttpResponseStatus.OK, PROMETHEUS, metrics.scrape());
      case "/healthz" ->
          illness
              .get()
              .map(why -> response(HttpResponseStatus.SERVICE_UNAVAILABLE, PLAIN, why + "\n"))
              .orElseGet(() -> response(HttpResponseStatus.OK, PLAIN, "ok\n"));
      default -> response(HttpResponseStatus.NOT_FOUND, PLAIN, "try /metrics or /healthz\n");
    };
  }

  private static FullHttpResponse response(HttpResponseStatus status, String type, String body) {
    ByteBuf content = Unpooled.wrappedBuffer(body.getBytes(UTF_8));
    FullHttpResponse response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, content);
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, type)
        .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, content.readableBytes());
    return response;
  }

  private final class Requests extends SimpleChannelInboundHandler<FullHttpRequest> {
    private boolean answered;

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
      if (!answered) {
        answered = true;
        context.writeAndFlush(answer(request)).addListener(ChannelFutureListener.CLOSE);
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
      Link.close(context.channel());
    }
  }
}
