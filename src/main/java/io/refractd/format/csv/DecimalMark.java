package io.refractd.format.csv;

import io.refractd.text.Words;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Learns whether a file writes 1.5 or 1,5, and refuses what could be a thousands separator. */
final class DecimalMark {
  private static final Pattern COULD_BE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern DECIMAL = Pattern.compile("[+-]?\\d*[.,]\\d+([eE][+-]?\\d+)?");

  private final Columns columns;
  private final char usual;
  private char learnt;

  DecimalMark(Columns columns, char separator) {
    this.columns = columns;
    usual = separator == ';' ? ',' : '.';
  }

  void normalise(List<String> fields) {
    for (Columns.Numeric numeric : columns.numerics()) {
      String text = fields.get(numeric.index());
      if (learnt == 0
          && DECIMAL.matcher(text).matches()
          && !COULD_BE_THOUSANDS.matcher(text).matches()) {
        learnt = text.contains(",") ? ',' : '.';
      }
    }
    char mark = learnt != 0 ? learnt : usual;
    for (Columns.Numeric numeric : columns.numerics()) {
      String text = fields.get(numeric.index());
      if (text.indexOf(mark == ',' ? '.' : ',') >= 0) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "%s %s is ambiguous where the decimal mark is '%c'; save the file without"
                    + " thousands separators",
                columns.key(numeric.index()),
                Words.quote(text),
                mark));
      }
      fields.set(numeric.index(), text.replace(',', '.'));
    }
  }
}
