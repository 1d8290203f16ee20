package io.refractd.daemon.engine;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;

/** The names of the messages that an input has lately received and not used, for the status. */
public final class IgnoredMessageNames {
  private static final int MOST_NAMES = 16;

  /** A sensor may send as seldom as once a minute. */
  private static final long LATELY_NS = TimeUnit.SECONDS.toNanos(90);

  private final Map<String, Long> lastCameNs = new ConcurrentSkipListMap<>();

  void add(String name, long nowNs) {
    if (lastCameNs.size() >= MOST_NAMES) {
      lastCameNs.values().removeIf(cameNs -> nowNs - cameNs >= LATELY_NS);
    }
    if (lastCameNs.size() < MOST_NAMES || lastCameNs.containsKey(name)) {
      lastCameNs.put(name, nowNs);
    }
  }

  /** The names in alphabetical order, given the time on the monotonic clock. */
  public List<String> names(long nowNs) {
    return lastCameNs.entrySet().stream()
        .filter(entry -> nowNs - entry.getValue() < LATELY_NS)
        .map(Map.Entry::getKey)
        .toList();
  }
}
