package io.refractd.format.file;

import io.refractd.support.text.DayTime;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One quantity over time. Samples may be added in any order. */
public final class TimeSeries {
  /** Past this many, samples closer than {@link #FINEST_NS} are thinned, to bound the heap. */
  private static final int MOST_UNTHINNED = 100_000;

  private static final long FINEST_NS = 50_000_000;
  private static final int MOST_SAMPLES = 1 << 22;
  private static final int MOST_OF_THINNED = 1 << 17;

  /** The samples on either side of a time, or else the nearest two. A lone one is used twice. */
  public record Span(long timeNs, long firstNs, double first, long secondNs, double second) {
    /** Where the time lies: 0 at the first sample and 1 at the second. */
    public double fraction() {
      return firstNs == secondNs ? 0 : (double) (timeNs - firstNs) / (secondNs - firstNs);
    }

    public boolean isInside() {
      return timeNs >= firstNs && timeNs <= secondNs;
    }

    /** How far the nearer sample is. */
    public double distanceS() {
      return Math.min(Math.abs((double) (timeNs - firstNs)), Math.abs((double) (timeNs - secondNs)))
          / DayTime.NS_PER_S;
    }

    /** Linear between the samples, and the nearer one's value beyond them. */
    public double value() {
      return fraction() <= 0
          ? first
          : fraction() >= 1 ? second : first + fraction() * (second - first);
    }
  }

  private long[] timesNs = new long[4];
  private double[] values = new double[4];
  private int size;
  private boolean sorted = true;
  private long spacingNs = FINEST_NS;

  /** Adds a sample, unless it is NaN. */
  public void add(long timeNs, double value) {
    if (Double.isNaN(value)) {
      return;
    }
    if (size > MOST_UNTHINNED
        && timeNs >= timesNs[size - 1]
        && Math.abs(timesNs[size - 1] - timesNs[size - 2]) < FINEST_NS) {
      size--;
    }
    if (size == MOST_SAMPLES) {
      // Readers skip a record on an IllegalArgumentException, but this must stop the whole file.
      throw new UncheckedIOException(
          new IOException("one quantity has over " + MOST_SAMPLES + " samples; split the file"));
    }
    if (size == values.length) {
      timesNs = Arrays.copyOf(timesNs, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    sorted &= size == 0 || timeNs > timesNs[size - 1];
    timesNs[size] = timeNs;
    values[size++] = value;
  }

  /** Keeps only the first sample in each stretch of {@link #spacingNs}. */
  private void thin() {
    int count = size();
    size = 0;
    for (int i = 0; i < count; i++) {
      if (!hasReached(timesNs[i])) {
        timesNs[size] = timesNs[i];
        values[size++] = values[i];
      }
    }
  }

  /** Whether the sample that was added last is in the same such stretch as a time. */
  private boolean hasReached(long timeNs) {
    return size > 0 && timeNs / spacingNs == timesNs[size - 1] / spacingNs;
  }

  /** As {@link #add}, but a long series is thinned evenly, so that it takes at most 2 MB. */
  void addOrThin(long timeNs, double value) {
    if (size >= MOST_OF_THINNED) {
      for (thin(); size > MOST_OF_THINNED * 3 / 4; thin()) {
        spacingNs *= 2;
      }
    }
    if (spacingNs == FINEST_NS || !hasReached(timeNs)) {
      add(timeNs, value);
    }
  }

  /** The sample at exactly this time, or NaN. */
  public double at(long timeNs) {
    int count = size();
    int found = Arrays.binarySearch(timesNs, 0, count, timeNs);
    return found < 0 ? Double.NaN : values[found];
  }

  /** Puts the samples in the order of time, and counts them. */
  public int size() {
    if (!sorted) {
      sort();
    }
    return size;
  }

  /** Call {@link #size} first, since that sorts the samples. */
  public long timeNs(int index) {
    return timesNs[index];
  }

  public double value(int index) {
    return values[index];
  }

  /** The index of the sample nearest a time. There must be one. */
  public int nearest(long timeNs) {
    int found = Arrays.binarySearch(timesNs, 0, size(), timeNs);
    int next = found < 0 ? -found - 1 : found;
    return next == size || (next > 0 && timeNs - timesNs[next - 1] < timesNs[next] - timeNs)
        ? next - 1
        : next;
  }

  /** The samples round a time, or null if there are none at all. */
  public @Nullable Span around(long timeNs) {
    if (size() == 0) {
      return null;
    }
    int found = Arrays.binarySearch(timesNs, 0, size, timeNs);
    // On a sample, the closer neighbour gives the better slope.
    boolean looksBack =
        found > 0 && found < size - 1 && timeNs - timesNs[found - 1] < timesNs[found + 1] - timeNs;
    int before = found < 0 ? -found - 2 : looksBack ? found - 1 : found;
    int first = Math.max(0, Math.min(before, size - 2));
    int second = Math.min(first + 1, size - 1);
    return new Span(timeNs, timesNs[first], values[first], timesNs[second], values[second]);
  }

  /** Sorts by time. Where samples share a time, the last one added is kept. */
  private void sort() {
    long[] distinctNs = Arrays.copyOf(timesNs, size);
    Arrays.sort(distinctNs);
    int count = 0;
    for (long timeNs : distinctNs) {
      if (count == 0 || timeNs != distinctNs[count - 1]) {
        distinctNs[count++] = timeNs;
      }
    }
    double[] ordered = new double[size];
    for (int i = 0; i < size; i++) {
      ordered[Arrays.binarySearch(distinctNs, 0, count, timesNs[i])] = values[i];
    }
    timesNs = distinctNs;
    values = ordered;
    size = count;
    sorted = true;
  }
}
