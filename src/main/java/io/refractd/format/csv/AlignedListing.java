package io.refractd.format.csv;

import io.refractd.support.text.Timestamps;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table whose columns are lined up with blanks. Headings and cells may contain blanks too,
 * so their words are joined again here. A row that still has the wrong count of cells is refused.
 */
final class AlignedListing {
  static final char SEPARATOR = ' ';

  private static final Pattern GAP = Pattern.compile("\\s{2,}|\\t");

  /** A unit in brackets belongs to the heading before it. */
  private static final Pattern BLANKS = Pattern.compile("\\s++(?![(\\[]|[^()\\[\\]]*+[)\\]])");

  private static final Pattern AFTER_THE_CLOCK = Pattern.compile("(?i)[AP]M|Z|UTC?|GMT");
  private static final int MOST_WORDS_IN_A_DATE = 3;
  private static final int LONGEST_HEADER_CHARS = 4096;

  private AlignedListing() {}

  /** A line's headings, or null unless two are known names. A title may contain one by chance. */
  static @Nullable RowFields headings(String line, HeadingMap map) {
    if (line.length() > LONGEST_HEADER_CHARS) {
      return null;
    }
    String text = line.replaceFirst("^#", "").strip();
    List<String> words = List.of(BLANKS.split(text, -1));
    List<String> phrases = List.of(GAP.split(text, -1));
    List<String> best = known(phrases, map) > known(words, map) ? phrases : words;
    return known(best, map) < 2 ? null : RowFields.of(best);
  }

  /** Joins each date to its time of day, and each number to a unit that follows it. */
  static void joinCells(RowFields fields, ColumnLayout columns) {
    int next = 0;
    for (int i = 0; i < columns.size() && i + 1 < fields.size(); i++) {
      if (i == columns.dateTimeIndex()) {
        joinTime(fields, i);
      } else if (next < columns.numerics().size() && columns.numerics().get(next).index() == i) {
        next++;
        if (fields.size() > columns.size() && isNumberAndUnit(fields, i)) {
          fields.join(i, i + 1);
        }
      }
    }
  }

  private static boolean isNumberAndUnit(RowFields fields, int at) {
    return fields.hasDigit(at)
        && !fields.hasDigit(at + 1)
        && ColumnNames.unit(fields.get(at + 1)) != null;
  }

  private static void joinTime(RowFields fields, int first) {
    int last = first;
    while (!fields.contains(last, ':')) {
      if (++last == fields.size() || last > first + MOST_WORDS_IN_A_DATE) {
        return;
      }
    }
    if (last + 1 < fields.size()
        && !fields.hasDigit(last + 1)
        && AFTER_THE_CLOCK.matcher(fields.get(last + 1)).matches()) {
      last++;
    }
    if (last > first && Timestamps.isSpelling(String.join(" ", fields.subList(first, last + 1)))) {
      fields.join(first, last);
    }
  }

  private static long known(List<String> headings, HeadingMap map) {
    return headings.stream()
        .filter(one -> map.covers(one) || ColumnLayout.isKnown(ColumnNames.key(one)))
        .count();
  }
}
