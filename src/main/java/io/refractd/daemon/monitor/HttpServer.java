package io.refractd.daemon.monitor;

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
import io.netty.util.NetUtil;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.link.Sockets;
import io.refractd.daemon.link.TcpSockets;
import io.refractd.station.Endpoint;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the metrics, the status and the page, one request a connection. */
public final class HttpServer implements AutoCloseable {
  private static final String PLAIN = "text/plain; charset=utf-8";
  private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";
  private static final long LONGEST_CONNECTION_S = 10;
  private static final Pattern PAGE_FILE = Pattern.compile("/[\\w-]+\\.(html|css|js|svg)");
  private static final Map<String, String> PAGE_TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private final SocketLoop loop = new SocketLoop("refractd-http");
  private final Monitor monitor;
  private final LinkState link;

  public HttpServer(LinkState link, Monitor monitor) throws IOException {
    this.monitor = monitor;
    this.link = link;
    monitor.metrics().addLink(link);
    try {
      TcpSockets.listen(loop, link, false, channel -> loop, this::serve);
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
        loop.thread()
            .schedule(() -> Sockets.close(channel), LONGEST_CONNECTION_S, TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> limit.cancel(false));
  }

  private FullHttpResponse answer(FullHttpRequest request) {
    if (request.decoderResult().isFailure()) {
      return response(HttpResponseStatus.BAD_REQUEST, PLAIN, "not an HTTP request\n");
    }
    if (!request.headers().getAll(HttpHeaderNames.HOST).stream().allMatch(this::isOurs)) {
      link.bar("a request used a name that is not in [http] hosts");
      return response(HttpResponseStatus.FORBIDDEN, PLAIN, "that name is not in [http] hosts\n");
    }
    if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
      FullHttpResponse refusal =
          response(HttpResponseStatus.METHOD_NOT_ALLOWED, PLAIN, "use GET\n");
      refusal.headers().set(HttpHeaderNames.ALLOW, "GET, HEAD");
      return refusal;
    }
    String path = request.uri().replaceFirst("\\?.*", "");
    return switch (path) {
      case "/metrics" -> response(HttpResponseStatus.OK, PROMETHEUS, monitor.metrics().scrape());
      case "/healthz" ->
          monitor
              .outage()
              .map(why -> response(HttpResponseStatus.SERVICE_UNAVAILABLE, PLAIN, why + "\n"))
              .orElseGet(() -> response(HttpResponseStatus.OK, PLAIN, "ok\n"));
      case "/status" -> {
        StatusReport status = monitor.status(request.uri().endsWith("?trails"));
        yield status == null
            ? response(HttpResponseStatus.SERVICE_UNAVAILABLE, PLAIN, "warming up\n")
            : response(HttpResponseStatus.OK, "application/json", status.toJson() + "\n");
      }
      default -> page(path.equals("/") ? "/index.html" : path);
    };
  }

  /** A web page can point its own name at loopback, and then read the answers as its own. */
  private boolean isOurs(String hostAndPort) {
    Endpoint endpoint = link.endpoint();
    List<String> hosts = endpoint.access().hosts();
    String host = hostAndPort.replaceFirst("\\.?(:\\d*)?$", "");
    return (hosts.isEmpty() && !endpoint.isLoopback())
        || NetUtil.createByteArrayFromIpAddressString(host) != null
        || host.equalsIgnoreCase("localhost")
        || hosts.stream().anyMatch(host::equalsIgnoreCase);
  }

  private static FullHttpResponse page(String path) {
    Matcher name = PAGE_FILE.matcher(path);
    try (InputStream in =
        name.matches() ? HttpServer.class.getResourceAsStream("page" + path) : null) {
      return in == null
          ? response(HttpResponseStatus.NOT_FOUND, PLAIN, "try /, /status, /metrics or /healthz\n")
          : response(
              HttpResponseStatus.OK,
              PAGE_TYPES.getOrDefault(name.group(1), PLAIN) + "; charset=utf-8",
              new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static FullHttpResponse response(HttpResponseStatus status, String type, String body) {
    ByteBuf content = Unpooled.wrappedBuffer(body.getBytes(UTF_8));
    FullHttpResponse response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, content);
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, type)
        .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, "default-src 'self'")
        .set("x-content-type-options", "nosniff")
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
      Sockets.close(context.channel());
    }
  }
}
