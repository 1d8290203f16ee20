package io.refractd.tool.correct;

import io.refractd.format.csv.CsvFile;
import io.refractd.sample.frame.QuantityValues;
import org.jspecify.annotations.Nullable;

/** What the steps of {@link CsvCorrection} have found out about one row. It is reused. */
final class CsvRow {
  final CsvFile.Row text = new CsvFile.Row();
  final QuantityValues values = new QuantityValues();
  final RowTask task;

  /** Whether the values were read without knowing the rows above. */
  boolean isPlain;

  /** False for an empty row, a row of units, or the header again. */
  boolean isData;

  long staleNs;
  int state;
  long target;
  @Nullable String timeWarning;
  @Nullable String rejection;

  CsvRow(CorrectionSettings settings) {
    task = new RowTask(settings);
  }
}
