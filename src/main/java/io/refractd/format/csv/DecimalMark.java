package io.refractd.format.csv;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.support.text.Decimals;
import java.util.Locale;
import java.util.stream.IntStream;

/** Learns whether a file writes 1.5 or 1,5, and refuses what could be a thousands separator. */
final class DecimalMark {
  private final ColumnLayout columns;
  private final char separator;
  private final int[] numeric;
  private final int[] others;
  private char learnt;

  DecimalMark(ColumnLayout columns, char separator) {
    this.columns = columns;
    this.separator = separator;
    numeric = columns.numberIndexes();
    others = IntStream.range(0, columns.size()).filter(i -> !columns.isNumber(i)).toArray();
  }

  /** Whether the file has shown that it writes 1.5. */
  boolean isPoint() {
    return learnt == '.';
  }

  /** Turns a row's decimal commas into points. */
  void normalise(RowFields fields) {
    for (int i = 0; learnt == 0 && i < numeric.length; i++) {
      learnt = shows(fields, numeric[i], '.') ? '.' : shows(fields, numeric[i], ',') ? ',' : 0;
    }
    char mark = learnt != 0 ? learnt : separator == ';' ? ',' : '.';
    for (int index : numeric) {
      if (fields.contains(index, mark == ',' ? '.' : ',')) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "%s %s is ambiguous where the decimal mark is '%c'; save the file without thousands"
                    + " separators",
                columns.key(index),
                quote(fields.get(index)),
                mark));
      }
    }
    if (mark == ',') {
      for (int index : numeric) {
        makePoint(fields, index);
      }
    }
    for (int i = 0; (mark == ',' || (learnt == 0 && separator != ',')) && i < others.length; i++) {
      if (mark == ',' || shows(fields, others[i], ',')) {
        makePoint(fields, others[i]);
      }
    }
  }

  /** Whether a field is a number in which a mark can only be the decimal one. */
  private static boolean shows(RowFields fields, int index, char mark) {
    return fields.contains(index, mark)
        && !fields.couldBeThousands(index, mark)
        && !Double.isNaN(Decimals.parse(fields.get(index).replace(mark, '.')));
  }

  /** Turns a field's comma into a point, unless the result would not be a number. */
  private static void makePoint(RowFields fields, int index) {
    if (!fields.contains(index, '.')) {
      fields.replace(index, ',', '.');
      if (Double.isNaN(fields.number(index))) {
        fields.replace(index, '.', ',');
      }
    }
  }
}
