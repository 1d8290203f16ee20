package io.refractd.daemon.engine;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Counts latencies in fixed buckets. Unlike Micrometer's timer, its one writer takes no lock. */
public final class LatencyHistogram {
  /** 1, 2, 5, 10 µs and so on to 5 s. One more bucket holds the rest. */
  private static final long[] BOUNDS_NS =
      LongStream.iterate(1000, decade -> 10 * decade)
          .limit(7)
          .flatMap(decade -> LongStream.of(decade, 2 * decade, 5 * decade))
          .toArray();

  private final AtomicLongArray counts = new AtomicLongArray(BOUNDS_NS.length + 1);
  private final AtomicLong sumNs = new AtomicLong();

  void record(long latencyNs) {
    int bucket = 0;
    while (bucket < BOUNDS_NS.length && latencyNs > BOUNDS_NS[bucket]) {
      bucket++;
    }
    counts.setRelease(bucket, counts.getPlain(bucket) + 1);
    sumNs.setRelease(sumNs.getPlain() + latencyNs);
  }

  /** Each bucket's upper bound; the last is infinite. */
  public double[] boundsS() {
    return DoubleStream.concat(
            Arrays.stream(BOUNDS_NS).mapToDouble(ns -> ns / 1e9),
            DoubleStream.of(Double.POSITIVE_INFINITY))
        .toArray();
  }

  /** Each bucket's own count, not a running total. */
  public long[] counts() {
    return IntStream.range(0, counts.length()).mapToLong(counts::get).toArray();
  }

  public long count() {
    long count = 0;
    for (int i = 0; i < counts.length(); i++) {
      count += counts.get(i);
    }
    return count;
  }

  public double sumS() {
    return sumNs.get() / 1e9;
  }
}
