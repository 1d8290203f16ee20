package io.refractd.daemon.link;

import static io.refractd.daemon.link.SocketLoop.EPOLL;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.UnixChannel;
import io.netty.handler.ssl.SslContext;
import io.refractd.daemon.link.arrival.StampedSocket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import java.util.function.Function;

/** Listens and dials, and sets each connection up: its allow list, its options and its TLS. */
public final class TcpSockets {
  /** Chunks of 1 MiB and one arena, so that an idle daemon holds little direct memory. */
  private static final PooledByteBufAllocator BUFFERS =
      new PooledByteBufAllocator(true, 1, 1, 8192, 7, 256, 64, false);

  private TcpSockets() {}

  /**
   * Listens for connections from the peers that the endpoint allows.
   *
   * @param input whether their arrivals are timed, by {@link TcpArrivals}
   * @param home chooses the loop that is to serve each connection
   * @param onConnect sets up each one, on that loop
   */
  public static Channel listen(
      SocketLoop loop,
      LinkState link,
      boolean input,
      Function<Channel, SocketLoop> home,
      Consumer<Channel> onConnect)
      throws IOException {
    ChannelHandler setUp = connections(loop, link, input, onConnect);
    ChannelFactory<ServerChannel> servers =
        EPOLL ? EpollServerSocketChannel::new : NioServerSocketChannel::new;
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(loop.thread())
            .channelFactory(servers)
            .option(ChannelOption.SO_REUSEADDR, true)
            .handler(handover(home, setUp))
            .childHandler(setUp); // Netty demands one, though the handover comes first
    ChannelFuture binding = bootstrap.bind(link.resolve()).awaitUninterruptibly();
    Channel server = binding.channel();
    if (!binding.isSuccess()) {
      Sockets.close(server);
      throw new IOException(
          link.endpoint() + ": " + Sockets.cause(binding.cause()), binding.cause());
    }
    link.bound((InetSocketAddress) server.localAddress());
    if (input && loop.hasStamps() && server instanceof UnixChannel socket) {
      StampedSocket.askForStamps(socket.fd().intValue());
    }
    return server;
  }

  /** Connects to a peer, and again whenever the connection is lost. */
  static Reconnector keepDialling(
      SocketLoop loop, LinkState link, boolean input, Consumer<Channel> setUp) {
    ChannelFactory<Channel> sockets = EPOLL ? EpollSocketChannel::new : NioSocketChannel::new;
    Bootstrap bootstrap =
        new Bootstrap()
            .group(loop.thread())
            .channelFactory(sockets)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 3000)
            .handler(connections(loop, link, input, setUp));
    // Every frame is lost while an output is down, so it is dialled more often.
    Reconnector reconnector = new Reconnector(link, input ? 2000 : 200);
    reconnector.start("refractd-dial", () -> dial(bootstrap, link));
    return reconnector;
  }

  /** Runs on the reconnector's thread, as looking up a name can block. */
  private static void dial(Bootstrap bootstrap, LinkState link)
      throws IOException, InterruptedException {
    InetSocketAddress address = link.endpoint().resolve();
    if (!link.admits(address)) {
      return;
    }
    ChannelFuture dialling = bootstrap.connect(address);
    try {
      if (!dialling.await().isSuccess()) {
        throw new IOException(Sockets.cause(dialling.cause()).replaceFirst(": \\S*/.*", ""));
      }
      // With nothing listening on a local port, the kernel can connect a socket to itself.
      if (!address.equals(dialling.channel().localAddress())) {
        dialling.channel().closeFuture().await();
      }
    } finally {
      Sockets.close(dialling.channel());
    }
  }

  private static ChannelHandler connections(
      SocketLoop loop, LinkState link, boolean input, Consumer<Channel> setUp) {
    return new ChannelInitializer<Channel>() {
      @Override
      protected void initChannel(Channel channel) {
        if (channel.remoteAddress() instanceof InetSocketAddress peer
            && !(link.admits(peer) && link.hasRoom(channel))) {
          Sockets.close(channel);
          return;
        }
        channel.config().setAllocator(BUFFERS).setOption(ChannelOption.TCP_NODELAY, true);
        channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        if (EPOLL) {
          // A peer that loses power sends nothing. These find that out in 25 s, not two hours.
          channel.config().setOption(EpollChannelOption.TCP_KEEPIDLE, 10);
          channel.config().setOption(EpollChannelOption.TCP_KEEPINTVL, 5);
          channel.config().setOption(EpollChannelOption.TCP_KEEPCNT, 3);
        }
        if (input) {
          TcpArrivals.install(channel, loop);
        }
        SslContext tls = link.tls();
        if (tls == null) {
          setUp.accept(channel);
        } else {
          AuthenticatedPeerGate.install(channel, link, tls, setUp);
        }
      }
    };
  }

  /** Gives each accepted connection to its own loop, in place of Netty's choice. */
  private static ChannelHandler handover(Function<Channel, SocketLoop> home, ChannelHandler setUp) {
    return new ChannelInboundHandlerAdapter() {
      @Override
      @SuppressWarnings("FutureReturnValueIgnored") // Netty closes one that it cannot register
      public void channelRead(ChannelHandlerContext context, Object accepted) {
        Channel channel = (Channel) accepted;
        channel.pipeline().addLast(setUp);
        home.apply(channel).thread().register(channel);
      }
    };
  }
}
