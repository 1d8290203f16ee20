package io.refractd.daemon.link;

import java.util.ArrayList;
import java.util.List;

/** Those of an output's subscribers that one thread serves. Only that thread may change it. */
final class SubscriberGroup {
  final SocketLoop loop;
  private final List<TcpSubscriber> members = new ArrayList<>();
  private volatile int size;

  SubscriberGroup(SocketLoop loop) {
    this.loop = loop;
  }

  /** Any thread may call this. */
  int size() {
    return size;
  }

  void add(TcpSubscriber subscriber) {
    members.add(subscriber);
    size = members.size();
    // It is removed in a later task, so that the list does not change while it is being fed.
    subscriber.channel().closeFuture().addListener(closed -> loop.post(() -> remove(subscriber)));
  }

  void feed() {
    for (int i = 0; i < members.size(); i++) {
      members.get(i).feed();
    }
  }

  /** Has each close once it has been sent what is queued. Call this on another thread. */
  List<TcpSubscriber> finish() {
    return loop.get(
        () -> {
          members.forEach(TcpSubscriber::finish);
          return List.copyOf(members);
        });
  }

  private void remove(TcpSubscriber subscriber) {
    members.remove(subscriber);
    size = members.size();
  }
}
