package io.refractd.format.csv;

import io.refractd.sample.QuantityValues;

/**
 * A header, and what the rows under it have shown so far. It reads rows of files and live lines.
 */
record Table(ColumnLayout columns, char separator, DecimalMark decimalMark, StatedUnitCheck units) {
  Table(ColumnLayout columns, char separator) {
    this(columns, separator, new DecimalMark(columns, separator), new StatedUnitCheck(columns));
  }

  /**
   * Reads the numbers in a row, and throws if it cannot. Decimal commas become points in the row.
   */
  QuantityValues read(RowFields fields, QuantityValues into) {
    units.tidy(fields);
    if (fields.size() == columns.size()) {
      decimalMark.normalise(fields);
    }
    return columns.read(fields, into);
  }
}
