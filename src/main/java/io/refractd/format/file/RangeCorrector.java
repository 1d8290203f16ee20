package io.refractd.format.file;

import io.refractd.sample.frame.CorrectedFrame;

/** Corrects what a tracking file holds. A frame that it gives is valid until the next call. */
public interface RangeCorrector extends FileRemarks {
  /** Corrects a range and accounts for it: once for each. */
  CorrectedFrame correct(RangeObservation observation);

  /** Gives the same result as {@link #correct}, and says nothing. */
  CorrectedFrame recompute(RangeObservation observation);

  /** Counts a record that is written again, to show progress. */
  void written();

  /** Accounts for a range that could not be read. */
  void reject(long line, String cause);

  /** Whether the model corrects angles alone, and so needs no range. */
  boolean anglesOnly();
}
