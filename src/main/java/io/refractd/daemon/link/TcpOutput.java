package io.refractd.daemon.link;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.refractd.daemon.engine.FrameHistory;
import io.refractd.station.Station;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.text.TextBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Serves subscribers from one {@link SubscriberBacklog}. A slow one therefore costs no memory and
 * delays nobody; when the backlog would overtake it, it is cut off.
 */
final class TcpOutput implements OutputTransport {
  private static final long LINGER_MS = 500;

  private final SocketLoop loop;
  private final SubscriberBacklog backlog;
  private final Channel server;
  private final List<TcpSubscriber> subscribers = new ArrayList<>();
  private final Executor readers = BackgroundThreads.onDemand("refractd-resume");
  private long flushed;

  @SuppressWarnings("FutureReturnValueIgnored") // a failed write closes the channel
  TcpOutput(LinkState link, SocketLoop loop, Station.Output output, FrameHistory history)
      throws IOException {
    this.loop = loop;
    SubscriberBacklog shared = new SubscriberBacklog(output.queueBytes());
    TextBuffer preamble = new TextBuffer(0);
    output.format().encoder().preamble(preamble);
    backlog = shared;
    Consumer<TcpSubscriber> welcome =
        subscriber -> {
          Channel channel = subscriber.channel();
          subscribers.add(subscriber);
          // It is removed in a later task, so that the list does not change during a flush.
          channel
              .closeFuture()
              .addListener(closed -> loop.post(() -> subscribers.remove(subscriber)));
          if (preamble.length() > 0) {
            channel.writeAndFlush(
                Unpooled.wrappedBuffer(preamble.bytes(), 0, preamble.length()),
                channel.voidPromise());
          }
          if (output.resume()) {
            subscriber.resumeFrom(history, output.format(), readers);
          }
        };
    server =
        loop.listen(
            link,
            channel ->
                channel.pipeline().addLast(new TcpSubscriber(channel, link, shared, welcome)));
  }

  @Override
  public boolean hasReceivers() {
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
    List<TcpSubscriber> all = new ArrayList<>();
    loop.call(
        () -> {
          all.addAll(subscribers);
          all.forEach(TcpSubscriber::finish);
        });
    long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(LINGER_MS);
    for (TcpSubscriber subscriber : all) {
      long leftNs = deadlineNs - System.nanoTime();
      subscriber.channel().closeFuture().awaitUninterruptibly(leftNs, TimeUnit.NANOSECONDS);
      subscriber.channel().close().awaitUninterruptibly(10);
    }
  }
}
