package io.refractd.format.csv;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits a row as RFC 4180 says, and drops blanks round its fields. General CSV libraries read a
 * stream, in which one stray quote spoils every later row; here it spoils only its own.
 */
final class Fields {
  private Fields() {}

  /** The fields, or null if the text ends inside quotes. */
  static @Nullable List<String> split(String row, char separator) {
    List<String> fields = new ArrayList<>();
    for (int start = 0; start <= row.length(); ) {
      while (start < row.length() && row.charAt(start) == ' ') {
        start++;
      }
      int close = row.startsWith("\"", start) ? closingQuote(row, start) : start;
      if (close < 0) {
        return null;
      }
      int end = row.indexOf(separator, close);
      end = end < 0 ? row.length() : end;
      String field = row.substring(start, end).strip();
      // Text after the closing quote is damage: the quotes stay, so it cannot pass for a number.
      boolean quoted = close > start && field.length() == close - start + 1;
      fields.add(quoted ? field.substring(1, field.length() - 1).replace("\"\"", "\"") : field);
      start = end + 1;
    }
    return fields;
  }

  /** Like {@link #split}, but an open quote makes the whole row one field. */
  static List<String> splitLine(String line, char separator) {
    List<String> fields = split(line, separator);
    return fields == null ? List.of(line) : fields;
  }

  private static int closingQuote(String row, int open) {
    int at = row.indexOf('"', open + 1);
    while (at >= 0 && row.startsWith("\"", at + 1)) {
      at = row.indexOf('"', at + 2);
    }
    return at;
  }
}
