package io.refractd.format.file;

import io.refractd.sample.frame.Corrected;

/** Corrects what a tracking file holds. A frame that it gives is valid until the next call. */
public interface Corrections extends Remarks {
  /** Corrects a range and accounts for it: once for each. */
  Corrected correct(Observation observation);

  /** Gives the same result as {@link #correct}, and says nothing. */
  Corrected recompute(Observation observation);

  /** Counts a record that is written again, to show progress. */
  void written();

  /** Accounts for a range that could not be read. */
  void reject(long line, String cause);

  /** Whether the model corrects angles alone, and so needs no range. */
  boolean anglesOnly();
}
