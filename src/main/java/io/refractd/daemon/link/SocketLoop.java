package io.refractd.daemon.link;

import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandle;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.IoOps;
import io.netty.channel.IoRegistration;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SelectStrategy;
import io.netty.channel.SelectStrategyFactory;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.nio.NioSelectableChannelIoHandle;
import io.netty.util.IntSupplier;
import io.netty.util.ResourceLeakDetector;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.refractd.daemon.link.arrival.InputWaitTracker;
import io.refractd.daemon.link.arrival.SleepMeter;
import io.refractd.support.os.Libc;
import java.io.IOException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.spi.SelectorProvider;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One thread and the sockets that it serves: by epoll where there is one, else by NIO. */
public final class SocketLoop implements AutoCloseable {
  static final boolean EPOLL = Epoll.isAvailable();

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
  private @Nullable EarlyWaker waker;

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

  /** From this thread: runs a task after a while, unless the thread is ending. */
  @SuppressWarnings("FutureReturnValueIgnored") // it ends with the loop
  void later(long delayUs, Runnable task) {
    if (!thread.isShuttingDown()) {
      thread.schedule(task, delayUs, TimeUnit.MICROSECONDS);
    }
  }

  Future<?> every(long firstNs, long intervalNs, Runnable task) {
    return thread.scheduleWithFixedDelay(task, firstNs, intervalNs, TimeUnit.NANOSECONDS);
  }

  /** Works out a value on this thread, and waits for it. */
  public <T> T get(Callable<T> task) {
    return thread.submit(task).syncUninterruptibly().getNow();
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
    return watch(handle, EPOLL ? EpollIoOps.EPOLLIN : NioIoOps.READ);
  }

  Runnable watch(IoHandle handle, IoOps events) {
    IoRegistration registration = thread.register(handle).syncUninterruptibly().getNow();
    call(() -> registration.submit(events));
    return registration::cancel;
  }

  /** Only this loop's own thread may call this. */
  void wakeBy(@Nullable EarlyWaker next) {
    waker = next;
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
    long startNs = System.nanoTime();
    boolean idle = !hasTasks && afterInput == null;
    EarlyWaker due = idle && waker != null && waker.isSampleDue(startNs) ? waker : null;
    boolean mayWait = idle && !busy && due == null;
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
    } else if (due != null) {
      due.foundNothing();
    }
    return mayWait ? SelectStrategy.SELECT : 0;
  }
}
