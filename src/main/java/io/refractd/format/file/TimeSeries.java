package io.refractd.format.file;

import io.refractd.support.text.DayTime;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One quantity over time. Samples may be added in any order. */
public final class TimeSeries {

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

  private final ScratchFile scratch;

  /** Each sample's time, and then its value. */
  private PagedLongs samples;

  /** Where the last search ended, and the next one starts. Any index gives the right result. */
  private int lastFound;

  private int size;
  private boolean sorted = true;

  public TimeSeries() {
    this(ScratchFile.NONE);
  }

  public TimeSeries(ScratchFile scratch) {
    this.scratch = scratch;
    samples = new PagedLongs(scratch);
  }

  /** Adds a sample, unless it is NaN. */
  public void add(long timeNs, double value) {
    if (!Double.isNaN(value)) {
      sorted &= size == 0 || timeNs > timeNs(size - 1);
      samples.add(timeNs).addDouble(value);
      size++;
    }
  }

  /** Drops all but the samples with these indexes. */
  void keepOnly(BitSet indexes) {
    if (indexes.cardinality() < size()) {
      size = 0;
      samples.truncate(0);
      indexes.stream().forEach(i -> add(timeNs(i), value(i)));
    }
  }

  /** The sample at exactly this time, or NaN. */
  public double at(long timeNs) {
    int found = search(timeNs);
    return found < 0 ? Double.NaN : value(found);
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
    return samples.get(2L * index);
  }

  public double value(int index) {
    return samples.getDouble(2L * index + 1);
  }

  /** The index of the sample nearest a time. There must be one. */
  public int nearest(long timeNs) {
    int found = search(timeNs);
    int next = found < 0 ? -found - 1 : found;
    return next == size || (next > 0 && timeNs - timeNs(next - 1) < timeNs(next) - timeNs)
        ? next - 1
        : next;
  }

  /** The samples round a time, or null if there are none at all. */
  public @Nullable Span around(long timeNs) {
    if (size() == 0) {
      return null;
    }
    int found = search(timeNs);
    // On a sample, the closer neighbour gives the better slope.
    boolean looksBack =
        found > 0 && found < size - 1 && timeNs - timeNs(found - 1) < timeNs(found + 1) - timeNs;
    int before = found < 0 ? -found - 2 : looksBack ? found - 1 : found;
    int first = Math.max(0, Math.min(before, size - 2));
    int second = Math.min(first + 1, size - 1);
    return new Span(timeNs, timeNs(first), value(first), timeNs(second), value(second));
  }

  /** As {@link java.util.Arrays#binarySearch}, but it widens from the place last found. */
  private int search(long timeNs) {
    int count = size();
    if (count == 0) {
      return -1;
    }
    // The last sample that is not after the time is at low or later, and before high.
    int low = Math.min(lastFound, count - 1);
    int high = low + 1;
    for (int step = 1; low >= 0 && timeNs(low) > timeNs; step *= 2) {
      high = low;
      low = Math.max(-1, low - step);
    }
    for (int step = 1; high < count && timeNs(high) <= timeNs; step *= 2) {
      low = high;
      high = Math.min(count, high + step);
    }
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (timeNs(middle) <= timeNs) {
        low = middle;
      } else {
        high = middle;
      }
    }
    lastFound = Math.max(0, low);
    return low >= 0 && timeNs(low) == timeNs ? low : -low - 2;
  }

  /**
   * Sorts by merging runs, which reads and writes the pages in order. Where samples share a time,
   * the last one added is kept.
   */
  private void sort() {
    PagedLongs merged = new PagedLongs(scratch);
    while (!sorted) {
      merged.truncate(0);
      for (int from = 0; from < size; ) {
        int middle = runEnd(from);
        int to = runEnd(middle);
        merge(from, middle, to, merged);
        sorted = from == 0;
        from = to;
      }
      PagedLongs used = samples;
      samples = merged;
      merged = used;
      size = (int) (samples.size() / 2);
    }
  }

  private int runEnd(int from) {
    int end = Math.min(from + 1, size);
    while (end < size && timeNs(end) > timeNs(end - 1)) {
      end++;
    }
    return end;
  }

  private void merge(int from, int middle, int to, PagedLongs merged) {
    for (int left = from, right = middle; left < middle || right < to; ) {
      int order = left == middle ? 1 : right == to ? -1 : Long.compare(timeNs(left), timeNs(right));
      int taken = order < 0 ? left : right;
      merged.add(timeNs(taken)).addDouble(value(taken));
      left += order <= 0 ? 1 : 0;
      right += order >= 0 ? 1 : 0;
    }
  }
}
