package io.refractd.format.csv;

import io.refractd.support.text.TextDecoding;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks for a table's header, in a file or among live lines, and works out its separator. */
final class HeaderSearch {
  record Split(RowFields fields, char separator) {}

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
  @Nullable Table in(String line) {
    // UTF-16 that is read as UTF-8 has a zero beside each letter.
    sawLostText |= line.indexOf(TextDecoding.UNREADABLE) >= 0 || line.indexOf(0) >= 0;
    Split split = split(line);
    RowFields fields = split.fields();
    if (map.isEmpty() ? isMeantAsHeader(fields) : map.isWhollyIn(fields)) {
      return table(split);
    }
    if (!line.isBlank() && !ColumnLayout.hasNumber(fields) && isLikelier(fields, likeliest)) {
      likeliest = fields;
    }
    return null;
  }

  /** Splits a line at whatever makes it most like a header. */
  Split split(String line) {
    Split best =
        Stream.of(',', ';', '\t', '|')
            .map(separator -> new Split(RowFields.ofLine(line, separator), separator))
            .reduce((one, next) -> isLikelier(next.fields(), one.fields()) ? next : one)
            .orElseThrow();
    boolean mayBeListed = best.fields().size() == 1 || !map.isWhollyIn(best.fields());
    RowFields listed = mayBeListed ? AlignedListing.headings(line, map) : null;
    return listed != null && isLikelier(listed, best.fields())
        ? new Split(listed, AlignedListing.SEPARATOR)
        : best;
  }

  /** Whether a field has a name that is wanted or mapped, and none is a number. */
  boolean isMeantAsHeader(RowFields fields) {
    return !ColumnLayout.hasNumber(fields)
        && (map.countIn(fields) > 0 || fields.stream().map(ColumnNames::key).anyMatch(wanted));
  }

  Table table(Split header) {
    Predicate<String> isOwnNumber = wanted.and(key -> !ColumnNames.isQuantity(key));
    return new Table(new ColumnLayout(header.fields(), map, isOwnNumber), header.separator());
  }

  /**
   * Mapped headings may hold commas themselves, so finding them counts for more than many fields.
   */
  private boolean isLikelier(List<String> fields, List<String> other) {
    return Comparator.comparingInt(map::countIn).thenComparingInt(List::size).compare(fields, other)
        > 0;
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
