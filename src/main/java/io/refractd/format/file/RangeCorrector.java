package io.refractd.format.file;

import io.refractd.sample.Sample;

/**
 * Corrects what a tracking file holds. A frame that it gives is valid until the next call. An
 * observation that shares its values with the one before gets the same result at no cost.
 */
public interface RangeCorrector extends FileRemarks {
  /** Corrects a range, counts it and reports its faults. Call this once for each range. */
  Sample correct(RangeObservation observation);

  /** Gives the same result as {@link #correct}, without counting or reporting anything. */
  Sample recompute(RangeObservation observation);

  /** Counts a record that is written again, to show progress. */
  void written();

  /** Counts and reports a range that could not be read. */
  void reject(long line, String cause);

  /** The most threads that may be used. */
  int threads();

  /** Whether the model corrects angles alone, and so needs no range. */
  boolean anglesOnly();

  /** Whether an elevation with no range is corrected too, for a range that is assumed. */
  boolean assumesRanges();
}
