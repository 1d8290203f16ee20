package io.refractd.daemon.link;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Feeds a group of subscribers from their own thread, in rounds with a rest between them. A write
 * costs about the same for one frame as for twenty, so the rest leaves the cores to the correcting
 * thread. While frames keep coming, that thread does not even have to wake this one.
 */
final class SubscriberRounds {
  private static final long LEAST_REST_US = 1000;

  /** About ten times what a write costs, so that the rounds take a tenth of a core. */
  private static final long REST_FOR_EACH_US = 100;

  private static final long LONGEST_REST_US = 50_000;

  private final SocketLoop loop;
  private final List<TcpSubscriber> group = new CopyOnWriteArrayList<>();
  private final SubscriberBacklog backlog;
  private final Runnable onRoom;
  private final AtomicBoolean running = new AtomicBoolean();
  private final AtomicBoolean hurried = new AtomicBoolean();
  private final Runnable round = this::round;
  private final Runnable extraRound = this::extraRound;
  private volatile long offered;

  SubscriberRounds(SocketLoop loop, SubscriberBacklog backlog, Runnable onRoom) {
    this.loop = loop;
    this.backlog = backlog;
    this.onRoom = onRoom;
  }

  void add(TcpSubscriber subscriber) {
    group.add(subscriber);
    subscriber.channel().closeFuture().addListener(closed -> group.remove(subscriber));
  }

  List<TcpSubscriber> subscribers() {
    return group;
  }

  /** The correcting thread calls this when it has added to the backlog. */
  void prompt() {
    if (group.isEmpty()) {
      return;
    }
    // A plain look at the flag could be taken before the backlog's new count is seen.
    if (!running.getAndSet(true)) {
      loop.post(round);
    } else if (lagBytes() > backlog.capacity() / 32 && !hurried.getAndSet(true)) {
      loop.post(extraRound);
    }
  }

  boolean isBehind() {
    return !group.isEmpty() && lagBytes() > backlog.capacity() / 4;
  }

  private boolean hasWork() {
    return !group.isEmpty() && lagBytes() > 0;
  }

  private long lagBytes() {
    return backlog.written() - offered;
  }

  private void round() {
    if (!hasWork()) {
      running.set(false);
      if (!hasWork() || running.getAndSet(true)) {
        return;
      }
    }
    feed();
    long restUs = Math.max(LEAST_REST_US, REST_FOR_EACH_US * group.size());
    loop.later(Math.min(LONGEST_REST_US, restUs), round);
  }

  private void extraRound() {
    hurried.set(false);
    feed();
  }

  private void feed() {
    long end = backlog.written();
    group.forEach(TcpSubscriber::feed);
    offered = end;
    onRoom.run();
  }
}
