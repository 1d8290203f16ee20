package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.refractd.daemon.engine.FrameHistory;
import io.refractd.station.Station;
import io.refractd.support.log.BackgroundThreads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Serves subscribers from one {@link SubscriberBacklog}. A slow one therefore costs no memory and
 * delays nobody; when it falls too far behind, it is cut off. The correcting thread writes to at
 * most one of them itself, and a second thread to the others.
 */
final class TcpOutput implements OutputTransport {

  private final LinkState link;
  private final Station.Output output;
  private final FrameHistory history;
  private final SubscriberBacklog backlog;
  private final SubscriberGroup direct;
  private final SubscriberGroup others;
  private final SubscriberRounds rounds;
  private final AtomicBoolean directIsFree;
  private final Executor readers = BackgroundThreads.onDemand("refractd-resume");
  private final Channel server;
  private long flushed;

  /** With {@code hasDirect}, whoever connects while that place is free is served directly. */
  TcpOutput(
      LinkState link,
      OutputThreads threads,
      Station.Output output,
      boolean hasDirect,
      FrameHistory history)
      throws IOException {
    this.link = link;
    this.output = output;
    this.history = history;
    backlog = new SubscriberBacklog(output.queueBytes());
    direct = new SubscriberGroup(threads.correcting());
    others = new SubscriberGroup(threads.subscribers());
    rounds = new SubscriberRounds(others, backlog, threads::madeRoom);
    directIsFree = new AtomicBoolean(hasDirect);
    link.greetWith(output::preamble);
    server =
        TcpSockets.listen(
            others.loop,
            link,
            false,
            this::loopFor,
            channel ->
                channel
                    .pipeline()
                    .addLast(new TcpSubscriber(channel, link, backlog, this::welcome)));
  }

  @Override
  public boolean hasReceivers() {
    return direct.size() + others.size() > 0;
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
      direct.feed();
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
    List<TcpSubscriber> all = new ArrayList<>(direct.finish());
    all.addAll(others.finish());
    OutputTransport.linger(() -> all.stream().anyMatch(one -> one.channel().isOpen()));
    all.forEach(one -> one.channel().close().awaitUninterruptibly(10));
  }

  private SocketLoop loopFor(Channel channel) {
    if (!directIsFree.getAndSet(false)) {
      return others.loop;
    }
    channel.closeFuture().addListener(closed -> directIsFree.set(true));
    return direct.loop;
  }

  private void welcome(TcpSubscriber subscriber) {
    (direct.loop.thread().inEventLoop() ? direct : others).add(subscriber);
    // It counts as connected only now that no frame can pass it by.
    link.track(subscriber.channel());
    if (output.resume()) {
      subscriber.resumeFrom(new SubscriberCatchUp.Source(history, output, direct.loop, readers));
    }
    rounds.prompt();
  }
}
