package io.refractd.format.csv;

import io.refractd.support.text.TextDecoding;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks for a file's header among its first lines, and works out its separator. */
final class HeaderSearch {
  record Header(ColumnLayout columns, char separator) {}

  private record Split(RowFields fields, char separator) {}

  private final Predicate<String> wanted;
  private final HeadingMap map;

  /** Of the lines that were passed over, the one most like the mapped header. */
  private List<String> likeliest = List.of();

  private boolean sawLostText;

  /** Takes a test for a column's name that marks the header, which serves if nothing is mapped. */
  HeaderSearch(Predicate<String> wanted, HeadingMap map) {
    this.wanted = wanted;
    this.map = map;
  }

  /**
   * The header that a line is, or null.
   *
   * @throws IllegalArgumentException if it is an ambiguous one
   */
  @Nullable Header in(String line) {
    // UTF-16 that is read as UTF-8 has a zero beside each letter.
    sawLostText |= line.indexOf(TextDecoding.UNREADABLE) >= 0 || line.indexOf(0) >= 0;
    // Mapped headings may hold commas themselves, so finding them counts for more than many fields.
    Comparator<List<String>> likeness =
        Comparator.comparingInt(map::countIn).thenComparingInt(List::size);
    Split best =
        Stream.of(',', ';', '\t', '|')
            .map(separator -> new Split(RowFields.ofLine(line, separator), separator))
            .reduce((one, next) -> likeness.compare(next.fields(), one.fields()) > 0 ? next : one)
            .orElseThrow();
    boolean mayBeListed = best.fields().size() == 1 || !map.isWhollyIn(best.fields());
    RowFields listed = mayBeListed ? AlignedListing.headings(line, map) : null;
    if (listed != null && likeness.compare(listed, best.fields()) > 0) {
      best = new Split(listed, AlignedListing.SEPARATOR);
    }
    RowFields fields = best.fields();
    if (map.isEmpty() ? ColumnLayout.isHeader(fields, wanted) : map.isWhollyIn(fields)) {
      return new Header(new ColumnLayout(fields, map), best.separator());
    }
    if (!line.isBlank()
        && !ColumnLayout.hasNumber(fields)
        && likeness.compare(fields, likeliest) > 0) {
      likeliest = fields;
    }
    return null;
  }

  boolean sawLostText() {
    return sawLostText;
  }

  /** Throws an error that names the mapped heading which is missing, if that is the cause. */
  void explainFailure() {
    if (!likeliest.isEmpty()) {
      map.keys(likeliest);
    }
  }
}
