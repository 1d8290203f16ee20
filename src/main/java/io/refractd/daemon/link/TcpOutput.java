package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.refractd.daemon.engine.FrameHistory;
import io.refractd.station.Station;
import io.refractd.support.log.BackgroundThreads;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Serves subscribers from one {@link SubscriberBacklog}. A slow one therefore costs no memory and
 * delays nobody; when it falls too far behind, it is cut off. The correcting thread writes to at
 * most one of them itself, and a second thread to the others.
 */
final class TcpOutput implements OutputTransport {

  private final LinkState link;
  private final SubscriberCatchUp.Source past;
  private final Threads threads;
  private final SubscriberBacklog backlog;

  private final SubscriberRounds rounds;
  private final AtomicBoolean directIsFree;

  private final Channel server;
  private volatile @Nullable TcpSubscriber direct;
  private long flushed;

  /** With {@code hasDirect}, whoever connects while that place is free is served directly. */
  TcpOutput(
      LinkState link,
      Threads threads,
      Station.Output output,
      boolean hasDirect,
      FrameHistory history)
      throws IOException {
    this.link = link;
    this.threads = threads;
    past =
        new SubscriberCatchUp.Source(
            history, output, threads.correcting(), BackgroundThreads.onDemand("refractd-resume"));
    backlog = new SubscriberBacklog(output.queueBytes());
    rounds = new SubscriberRounds(threads.subscribers(), backlog, threads.onRoom());
    directIsFree = new AtomicBoolean(hasDirect);
    link.greetWith(output::preamble);
    Consumer<Channel> serve =
        channel ->
            channel.pipeline().addLast(new TcpSubscriber(channel, link, backlog, this::welcome));
    server = TcpSockets.listen(threads.subscribers(), link, false, this::loopFor, serve);
  }

  @Override
  public boolean hasReceivers() {
    return direct != null || !rounds.subscribers().isEmpty();
  }

  @Override
  public void write(byte[] frame, int length, long ageNs) {
    if (backlog.written() - flushed > backlog.capacity() / 32) {
      flush();
    }
    backlog.write(frame, length);
  }

  @Override
  public void flush() {
    if (flushed != backlog.written()) {
      flushed = backlog.written();
      if (direct != null) {
        direct.feed();
      }
      rounds.prompt();
    }
  }

  @Override
  public boolean isBehind() {
    return rounds.isBehind();
  }

  @Override
  public void close() {
    server.close().awaitUninterruptibly();
    List<TcpSubscriber> all =
        Stream.concat(Stream.ofNullable(direct), rounds.subscribers().stream()).toList();
    all.forEach(one -> one.channel().eventLoop().execute(one::finish));
    OutputTransport.linger(() -> all.stream().anyMatch(one -> one.channel().isOpen()));
    all.forEach(one -> one.channel().close().awaitUninterruptibly(10));
  }

  private SocketLoop loopFor(Channel channel) {
    if (!directIsFree.getAndSet(false)) {
      return threads.subscribers();
    }
    channel.closeFuture().addListener(closed -> directIsFree.set(true));
    return threads.correcting();
  }

  private void welcome(TcpSubscriber subscriber) {
    if (threads.correcting().thread().inEventLoop()) {
      direct = subscriber;
      subscriber.channel().closeFuture().addListener(closed -> direct = null);
    } else {
      rounds.add(subscriber);
    }
    // It counts as connected only now that no frame can pass it by.
    link.track(subscriber.channel());
    if (past.output().resume()) {
      subscriber.resumeFrom(past);
    }
    rounds.prompt();
  }
}
