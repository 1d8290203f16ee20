package io.refractd.link;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.DefaultSelectStrategyFactory;
import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandle;
import io.netty.channel.IoRegistration;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.nio.NioSelectableChannelIoHandle;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.ResourceLeakDetector;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One thread and the sockets that it serves: by epoll where there is one, else by NIO. */
public final class Loop implements AutoCloseable {
  private static final boolean EPOLL = Epoll.isAvailable();

  /** Chunks of 1 MiB and one arena, so that an idle daemon holds little direct memory. */
  private static final PooledByteBufAllocator BUFFERS =
      new PooledByteBufAllocator(true, 1, 1, 8192, 7, 256, 64, false);

  static {
    // It takes a stack trace of every 128th buffer, on the hot path.
    ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
  }

  private final MultiThreadIoEventLoopGroup group;
  private final IoEventLoop thread;

  public Loop(String name) {
    this(name, false);
  }

  /** With {@code busy}, it polls and never sleeps; that needs epoll. */
  public Loop(String name, boolean busy) {
    group =
        new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory(name, true, Thread.NORM_PRIORITY),
            EPOLL
                ? EpollIoHandler.newFactory(
                    0,
                    busy
                        ? () -> (now, hasTasks) -> now.get()
                        : DefaultSelectStrategyFactory.INSTANCE)
                : NioIoHandler.newFactory());
    thread = group.next();
  }

  public EventLoop thread() {
    return thread;
  }

  /** Has this thread run a task soon, unless it is ending. */
  public void post(Runnable task) {
    try {
      thread.execute(task);
    } catch (RejectedExecutionException e) {
      // Whatever the task was for has been closed.
    }
  }

  /** Runs a task on this thread, and waits for it. */
  public void call(Runnable task) {
    thread.submit(task).syncUninterruptibly();
  }

  /**
   * Listens for TCP connections from the peers that the endpoint allows.
   *
   * @param onConnect sets up each one, on this thread
   */
  public Channel listen(Link link, Consumer<Channel> onConnect) throws IOException {
    ChannelFactory<ServerChannel> servers =
        EPOLL ? EpollServerSocketChannel::new : NioServerSocketChannel::new;
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(group)
            .channelFactory(servers)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childHandler(connections(link, onConnect));
    Channel server = link.await(bootstrap.bind(link.resolve()));
    link.bound((InetSocketAddress) server.localAddress());
    return server;
  }

  ChannelFuture dial(Link link, InetSocketAddress address, Consumer<Channel> setUp) {
    ChannelFactory<Channel> sockets = EPOLL ? EpollSocketChannel::new : NioSocketChannel::new;
    return new Bootstrap()
        .group(group)
        .channelFactory(sockets)
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 3000)
        .handler(connections(link, setUp))
        .connect(address);
  }

  /** Has this thread run a task whenever a plain socket is readable. Gives what ends that. */
  @SuppressWarnings("try") // Netty declares that any handle may throw as it closes
  Runnable watch(DatagramChannel socket, Runnable reader) throws IOException {
    IoHandle handle =
        EPOLL
            ? EpollReader.of(socket, reader)
            : new NioSelectableChannelIoHandle<>(socket) {
              @Override
              protected void handle(DatagramChannel channel, SelectionKey key) {
                reader.run();
              }
            };
    IoRegistration registration = thread.register(handle).syncUninterruptibly().getNow();
    call(() -> registration.submit(EPOLL ? EpollIoOps.EPOLLIN : NioIoOps.READ));
    return registration::cancel;
  }

  @Override
  public void close() {
    group.shutdownGracefully(0, 500, TimeUnit.MILLISECONDS).awaitUninterruptibly(1000);
  }

  private static ChannelHandler connections(Link link, Consumer<Channel> setUp) {
    return new ChannelInitializer<Channel>() {
      @Override
      protected void initChannel(Channel channel) {
        if (channel.remoteAddress() instanceof InetSocketAddress peer
            && !(link.admits(peer) && link.hasRoom(channel))) {
          Link.close(channel);
          return;
        }
        channel.config().setAllocator(BUFFERS).setOption(ChannelOption.TCP_NODELAY, true);
        channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        if (EPOLL) {
          // A peer that loses power says nothing; find that out in 25 s, not two hours.
          channel.config().setOption(EpollChannelOption.TCP_KEEPIDLE, 10);
          channel.config().setOption(EpollChannelOption.TCP_KEEPINTVL, 5);
          channel.config().setOption(EpollChannelOption.TCP_KEEPCNT, 3);
        }
        SslContext tls = link.tls();
        if (tls == null) {
          setUp.accept(channel);
        } else {
          TlsGate.install(channel, link, tls, setUp);
        }
      }
    };
  }
}
