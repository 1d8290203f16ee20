package io.refractd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDomainDatagramChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.link.Sockets;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Tells systemd how the daemon is doing, if it has asked to be told. */
public final class SystemdNotifier implements AutoCloseable {
  private final @Nullable SocketLoop loop;
  private final @Nullable Channel socket;

  /**
   * Connects to the socket that the environment names, if it names one.
   *
   * @throws IOException with a message for the user
   */
  public SystemdNotifier() throws IOException {
    String name = System.getenv("NOTIFY_SOCKET");
    if (name == null || name.isEmpty()) {
      loop = null;
      socket = null;
      return;
    }
    if (!Epoll.isAvailable()) {
      throw new IOException(
          "systemd cannot be notified, as the epoll library did not load; is java.io.tmpdir"
              + " noexec?");
    }
    loop = new SocketLoop("refractd-notify");
    ChannelFuture connecting =
        new Bootstrap()
            .group(loop.thread())
            .channel(EpollDomainDatagramChannel.class)
            .handler(new ChannelInboundHandlerAdapter())
            .connect(new DomainSocketAddress(name.replaceFirst("^@", "\0")))
            .awaitUninterruptibly();
    if (!connecting.isSuccess()) {
      loop.close();
      throw new IOException("NOTIFY_SOCKET " + name + ": " + Sockets.cause(connecting.cause()));
    }
    socket = connecting.channel();
  }

  /**
   * Says that the daemon is ready, and starts to feed the watchdog.
   *
   * @param progress changes for as long as the correcting thread advances
   */
  @SuppressWarnings("FutureReturnValueIgnored") // it runs until closed
  public void ready(LongSupplier progress) {
    say("READY=1");
    String periodUs = Objects.requireNonNullElse(System.getenv("WATCHDOG_USEC"), "");
    String owner = Objects.requireNonNullElse(System.getenv("WATCHDOG_PID"), "");
    if (loop != null
        && periodUs.matches("[1-9]\\d{0,17}")
        && (owner.isEmpty() || owner.equals("" + ProcessHandle.current().pid()))) {
      AtomicLong seen = new AtomicLong();
      Runnable feed =
          () -> {
            long now = progress.getAsLong();
            if (seen.getAndSet(now) != now) {
              say("WATCHDOG=1");
            }
          };
      long everyUs = Math.max(1000, Long.parseLong(periodUs) / 4);
      loop.thread().scheduleAtFixedRate(feed, 0, everyUs, TimeUnit.MICROSECONDS);
    }
  }

  /** Sends one message of the protocol, such as {@code STOPPING=1}. */
  @SuppressWarnings("FutureReturnValueIgnored") // systemd times out if a message is lost
  public void say(String message) {
    if (socket != null) {
      socket.writeAndFlush(Unpooled.copiedBuffer(message, UTF_8));
    }
  }

  @Override
  public void close() {
    if (loop != null) {
      loop.close();
    }
  }
}
