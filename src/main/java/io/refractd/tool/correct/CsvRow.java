package io.refractd.tool.correct;

import io.refractd.correction.Locator;
import io.refractd.format.csv.CsvFile;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import org.jspecify.annotations.Nullable;

/** What the steps of {@link CsvCorrection} have found out about one row. It is reused. */
final class CsvRow {
  final CsvFile.Row text = new CsvFile.Row();
  final QuantityValues values = new QuantityValues();
  final Sample sample = new Sample();

  /** Whether the values were read without knowing the rows above. */
  boolean isPlain;

  /** False for an empty row, a row of units, or the header again. */
  boolean isData;

  // Whose it is; each is empty if there is no such column.
  String sensor = "";
  String station = "";
  String target = "";

  /** The age of the weather that a log gave it. */
  long ageNs;

  /** It is let go once used, since a batch could not afford a model for each of its rows. */
  @Nullable PreparedRow prepared;

  @Nullable RowConditions setup;
  @Nullable Locator locator;
  @Nullable String warning;
  @Nullable String rejection;
}
