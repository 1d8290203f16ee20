package io.refractd.daemon.link;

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
import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandle;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.IoRegistration;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SelectStrategy;
import io.netty.channel.SelectStrategyFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.SingleThreadIoEventLoop;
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
import io.netty.channel.unix.UnixChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.IntSupplier;
import io.netty.util.ResourceLeakDetector;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.refractd.daemon.link.arrival.InputWaitTracker;
import io.refractd.daemon.link.arrival.SleepMeter;
import io.refractd.daemon.link.arrival.StampedSocket;
import io.refractd.support.os.Libc;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.spi.SelectorProvider;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One thread and the sockets that it serves: by epoll where there is one, else by NIO. */
public final class SocketLoop implements AutoCloseable {
  private static final boolean EPOLL = Epoll.isAvailable();

  /** Chunks of 1 MiB and one arena, so that an idle daemon holds little direct memory. */
  private static final PooledByteBufAllocator BUFFERS =
      new PooledByteBufAllocator(true, 1, 1, 8192, 7, 256, 64, false);

  static {
    // Netty's leak detector would take a stack trace of every 128th buffer, on the hot path.
    ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
  }

  private final MultiThreadIoEventLoopGroup group;
  private final IoEventLoop thread;
  private final boolean busy;
  private final boolean stamps;
  private @Nullable InputWaitTracker inputWait;
  private @Nullable Runnable afterInput;

  /** How many inputs lack kernel stamps, and so need this thread to measure its waits. */
  private int unstampedInputs;

  /** Makes a loop that does not time the arrival of its input precisely. */
  public SocketLoop(String name) {
    this(name, false, false);
  }

  /** Makes the daemon's loop. With {@code busy} and epoll, it polls and never sleeps. */
  public SocketLoop(String name, boolean busy) {
    this(name, busy, Libc.MISSING == null);
  }

  private SocketLoop(String name, boolean busy, boolean stamps) {
    this.busy = busy && EPOLL;
    this.stamps = stamps;
    SelectStrategyFactory looks = () -> this::look;
    group =
        new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory(name, true, Thread.NORM_PRIORITY),
            EPOLL
                ? EpollIoHandler.newFactory(0, looks)
                : NioIoHandler.newFactory(SelectorProvider.provider(), looks)) {
          @Override
          protected IoEventLoop newChild(Executor executor, IoHandlerFactory io, Object... none) {
            return new SingleThreadIoEventLoop(this, executor, io) {
              @Override
              protected int runIo() {
                int handled = super.runIo();
                inputWait().turnToOtherWork();
                Runnable task = afterInput;
                if (task != null) {
                  afterInput = null;
                  task.run();
                }
                return handled;
              }
            };
          }
        };
    thread = group.next();
  }

  /** A message for the log if this machine cannot time arrivals precisely; otherwise empty. */
  public static Optional<String> timingShortfall() {
    String cause =
        Libc.MISSING != null
            ? "arrivals are timed without the kernel's help, since " + Libc.MISSING
            : "arrivals by TCP and serial are timed roughly, since the kernel has no schedstat";
    long leastMs = TimeUnit.NANOSECONDS.toMillis(InputWaitTracker.LONGEST_NS);
    return SleepMeter.isPossible()
        ? Optional.empty()
        : Optional.of(cause + "; a hold-up of under " + leastMs + " ms can go unseen");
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

  /**
   * From this thread: runs a task once, after the sockets have next been read. A task that kept
   * posting itself would keep them from being read.
   */
  public void afterInput(Runnable task) {
    afterInput = task;
  }

  /** Runs a task on this thread, and waits for it. */
  public void call(Runnable task) {
    thread.submit(task).syncUninterruptibly();
  }

  Future<?> every(long firstNs, long intervalNs, Runnable task) {
    return thread.scheduleWithFixedDelay(task, firstNs, intervalNs, TimeUnit.NANOSECONDS);
  }

  /** Works out a value on this thread, and waits for it. */
  public <T> T get(Callable<T> task) {
    return thread.submit(task).syncUninterruptibly().getNow();
  }

  /**
   * Listens for TCP connections from the peers that the endpoint allows.
   *
   * @param onConnect sets up each one, on this thread
   */
  public Channel listen(LinkState link, Consumer<Channel> onConnect) throws IOException {
    return listen(link, false, channel -> this, onConnect);
  }

  /**
   * The same. The connections of an input have their arrivals timed by {@link TcpArrivals}.
   *
   * @param home chooses the loop that is to serve each connection
   */
  Channel listen(
      LinkState link,
      boolean input,
      Function<Channel, SocketLoop> home,
      Consumer<Channel> onConnect)
      throws IOException {
    ChannelHandler setUp = connections(link, input, onConnect);
    ChannelFactory<ServerChannel> servers =
        EPOLL ? EpollServerSocketChannel::new : NioServerSocketChannel::new;
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(group)
            .channelFactory(servers)
            .option(ChannelOption.SO_REUSEADDR, true)
            .handler(new Handover(home, setUp))
            .childHandler(setUp);
    ChannelFuture binding = bootstrap.bind(link.resolve()).awaitUninterruptibly();
    Channel server = binding.channel();
    if (!binding.isSuccess()) {
      Sockets.close(server);
      throw new IOException(
          link.endpoint() + ": " + Sockets.cause(binding.cause()), binding.cause());
    }
    link.bound((InetSocketAddress) server.localAddress());
    if (input && stamps && server instanceof UnixChannel socket) {
      StampedSocket.askForStamps(socket.fd().intValue());
    }
    return server;
  }

  ChannelFuture dial(
      LinkState link, InetSocketAddress address, boolean input, Consumer<Channel> setUp) {
    ChannelFactory<Channel> sockets = EPOLL ? EpollSocketChannel::new : NioSocketChannel::new;
    return new Bootstrap()
        .group(group)
        .channelFactory(sockets)
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 3000)
        .handler(connections(link, input, setUp))
        .connect(address);
  }

  /** Runs a task on this thread whenever a JDK socket is readable. The result cancels that. */
  @SuppressWarnings("try") // Netty declares that any handle may throw as it closes
  Runnable watch(DatagramChannel socket, Runnable reader) throws IOException {
    IoHandle handle =
        EPOLL
            ? EpollSocketHandle.of(socket, reader)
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

  boolean hasStamps() {
    return stamps;
  }

  /** Only this loop's own thread may call this. */
  InputWaitTracker inputWait() {
    if (inputWait == null) {
      inputWait = new InputWaitTracker(stamps && SleepMeter.isPossible());
    }
    return inputWait;
  }

  /**
   * Makes this thread measure its waits until the returned input is closed. That costs system calls
   * before each sleep, so it is not done if all inputs are datagrams with kernel stamps.
   */
  InputTransport measuringWaitsFor(InputTransport input) {
    call(() -> unstampedInputs++);
    return () -> {
      input.close();
      post(() -> unstampedInputs--);
    };
  }

  @Override
  public void close() {
    group.shutdownGracefully(0, 500, TimeUnit.MILLISECONDS).awaitUninterruptibly(1000);
    if (thread.isTerminated() && inputWait != null) {
      inputWait.close();
      inputWait = null;
    }
  }

  /** Netty calls this before each turn. It counts the ready sockets, or says to wait. */
  private int look(IntSupplier readyNow, boolean hasTasks) throws Exception {
    InputWaitTracker wait = inputWait();
    boolean mayWait = !hasTasks && !busy && afterInput == null;
    long startNs = System.nanoTime();
    if (mayWait && unstampedInputs == 0) {
      wait.looked(startNs);
      return SelectStrategy.SELECT;
    }
    int ready = readyNow.get();
    if (ready > 0) {
      wait.looked(startNs);
      return ready;
    }
    wait.foundNothing(startNs);
    if (mayWait) {
      wait.willWait();
    }
    return mayWait ? SelectStrategy.SELECT : 0;
  }

  /** Gives each accepted connection to its own loop, in place of Netty's choice. */
  private static final class Handover extends ChannelInboundHandlerAdapter {
    private final Function<Channel, SocketLoop> home;
    private final ChannelHandler setUp;

    Handover(Function<Channel, SocketLoop> home, ChannelHandler setUp) {
      this.home = home;
      this.setUp = setUp;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel that it cannot register
    public void channelRead(ChannelHandlerContext context, Object accepted) {
      Channel channel = (Channel) accepted;
      channel.pipeline().addLast(setUp);
      home.apply(channel).group.register(channel);
    }
  }

  private ChannelHandler connections(LinkState link, boolean input, Consumer<Channel> setUp) {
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
          TcpArrivals.install(channel, SocketLoop.this);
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
}
