package io.refractd.client;

import java.util.List;

/** A subscriber with no thread and no socket, whose listener's exceptions are not caught. */
public final class FedSides {
  private FedSides() {}

  /** Gives the first half of some bytes to one side, and the rest to it or to a second side. */
  public static void feed(byte[] bytes, boolean isPair, Listener listener) {
    List<String> urls = List.of("serial://a", "serial://b");
    Subscriber.Builder settings = Subscriber.to(urls.get(0));
    Merge merge = isPair ? new Merge(urls, listener) : null;
    Side first = new Side(0, urls.get(0), settings, listener, merge, listener);
    Side second = isPair ? new Side(1, urls.get(1), settings, listener, merge, listener) : first;
    first.feed(bytes, 0, bytes.length / 2);
    first.tick();
    second.feed(bytes, bytes.length / 2, bytes.length - bytes.length / 2);
    if (merge != null) {
      merge.tick();
      merge.finish();
    }
  }
}
