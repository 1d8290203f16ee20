package io.refractd.daemon.link;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.refractd.support.log.Threads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves subscribers from one {@link Backlog}. A slow one therefore costs no memory and delays
 * nobody; when the backlog would overtake it, it is cut off.
 */
final class TcpOutput implements Outlet {
  private static final long LINGER_MS = 500;

  private final Loop loop;
  private final Backlog backlog;
  private final Channel server;
  private final List<Subscription> subscribers = new ArrayList<>();
  private final Executor readers = Threads.onDemand("refractd-resume");
  private long flushed;

  @SuppressWarnings("FutureReturnValueIgnored") // a failed write closes the channel
  TcpOutput(Link link, Loop loop, byte[] preamble, int queueBytes, @Nullable History history)
      throws IOException {
    this.loop = loop;
    Backlog shared = new Backlog(queueBytes);
    backlog = shared;
    Consumer<Subscription> welcome =
        subscriber -> {
          Channel channel = subscriber.channel();
          subscribers.add(subscriber);
          // Later, in a task of its own, so that the list does not change while it is being fed.
          channel
              .closeFuture()
              .addListener(closed -> loop.post(() -> subscribers.remove(subscriber)));
          if (preamble.length > 0) {
            channel.writeAndFlush(Unpooled.wrappedBuffer(preamble), channel.voidPromise());
          }
          if (history != null) {
            subscriber.resumeFrom(history, readers);
          }
        };
    server =
        loop.listen(
            link,
            channel ->
                channel.pipeline().addLast(new Subscription(channel, link, shared, welcome)));
  }

  @Override
  public boolean isHeard() {
    return !subscribers.isEmpty();
  }

  @Override
  public void write(byte[] frame, int length) {
    if (backlog.written() + length - flushed > backlog.capacity() / 2) {
      flush();
    }
    backlog.write(frame, length);
  }

  @Override
  public void flush() {
    if (flushed != backlog.written()) {
      flushed = backlog.written();
      for (int i = 0; i < subscribers.size(); i++) {
        subscribers.get(i).feed();
      }
    }
  }

  @Override
  public void close() {
    server.close().awaitUninterruptibly();
    List<Subscription> all = new ArrayList<>();
    loop.call(
        () -> {
          all.addAll(subscribers);
          all.forEach(Subscription::finish);
        });
    long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(LINGER_MS);
    for (Subscription subscriber : all) {
      subscriber
          .channel()
          .closeFuture()
          .awaitUninterruptibly(deadlineNs - System.nanoTime(), TimeUnit.NANOSECONDS);
      subscriber.channel().close().awaitUninterruptibly(10);
    }
  }
}
