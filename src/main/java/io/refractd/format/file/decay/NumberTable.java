package io.refractd.format.file.decay;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFile;
import io.refractd.support.text.Decimals;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A CSV table of quantities that the daemon does not know. One bad row refuses the whole of it,
 * since a forecast rests on every row.
 */
final class NumberTable {
  /** This is added to the header, since {@link CsvFile} looks for a quantity that it knows. */
  private static final String KNOWN_HEADING = "zenith_delay_m";

  private static final int MOST_TITLE_LINES = 90;

  private final SmallTextFile input;
  private final int headerLine;
  private final CsvFile file;
  private final List<String> keys;

  /** The latest number that had a point or a comma in it. */
  private String marked = "";

  private NumberTable(SmallTextFile input, int headerLine, CsvFile file) {
    this.input = input;
    this.headerLine = headerLine;
    this.file = file;
    keys = IntStream.range(0, file.columns().size() - 1).mapToObj(file.columns()::key).toList();
  }

  /**
   * Opens a table at the first line that names one of the columns. A line that starts with a hash
   * sign is used only if no other line does.
   */
  static Optional<NumberTable> open(SmallTextFile input, Collection<String> anyOf) {
    List<String> lines = input.lines();
    NumberTable commented = null;
    for (int i = 0; i < Math.min(lines.size(), MOST_TITLE_LINES); i++) {
      int index = i;
      NumberTable table = input.at(i + 1, () -> withHeader(input, index, anyOf));
      if (lines.get(i).startsWith("#")) {
        commented = table != null ? table : commented;
      } else if (table != null) {
        return Optional.of(table);
      }
    }
    return Optional.ofNullable(commented);
  }

  private static @Nullable NumberTable withHeader(
      SmallTextFile input, int index, Collection<String> anyOf) {
    String line = input.lines().get(index).replaceFirst("^#", "").replace("³", "3");
    for (String separator : List.of("\t", ";", ",")) {
      ColumnLayout columns = new ColumnLayout(List.of(line.split(separator, -1)));
      if (columns.size() > 1 && anyOf.stream().anyMatch(key -> columns.indexOf(key) >= 0)) {
        String rows = String.join("\n", input.lines().subList(index + 1, input.lines().size()));
        try {
          String header = "\n".repeat(index) + line + separator + KNOWN_HEADING + "\n";
          return new NumberTable(input, index + 1, CsvFile.open(new StringReader(header + rows)));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
    return null;
  }

  boolean has(String key) {
    return keys.contains(key);
  }

  /** The one column that has any of these names, the usual one first. */
  String column(List<String> names) {
    List<String> found = keys.stream().filter(names::contains).toList();
    if (found.size() != 1) {
      throw input.mistake(
          headerLine,
          found.isEmpty()
              ? "there is no column " + names.get(0)
              : "columns " + String.join(" and ", found) + " give the same thing; keep one");
    }
    return found.get(0);
  }

  /** Reads each row, once. */
  <T> List<T> read(Function<Cells, T> reading) {
    List<T> values = new ArrayList<>();
    List<String> headings = file.columns().headings().subList(0, keys.size());
    try {
      for (CsvFile.Row row = file.next(); row != null; row = file.next()) {
        if (!row.fields().equals(headings)) { // the header again, where files were joined
          CsvFile.Row whole = row;
          values.add(input.at(row.line(), () -> reading.apply(cells(whole))));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return values;
  }

  private Cells cells(CsvFile.Row row) {
    List<String> fields = row.fields();
    if (row.damage() != null) {
      throw new IllegalArgumentException(row.damage());
    }
    if (fields.size() < keys.size()
        || fields.stream().skip(keys.size()).anyMatch(field -> !field.isEmpty())) {
      throw new IllegalArgumentException(
          "there are " + keys.size() + " columns, but this row has " + fields.size());
    }
    return new Cells(fields);
  }

  /** One row, by column name. */
  final class Cells {
    private final List<String> fields;

    private Cells(List<String> fields) {
      this.fields = fields;
    }

    String text(String key) {
      return fields.get(keys.indexOf(key)).strip();
    }

    /** The decimal mark is a point or a comma. If a file has both, one must separate thousands. */
    double number(String key) {
      String text = text(key);
      double value = Decimals.parse(text.replace(',', '.'));
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException(key + " " + quote(text) + " is not a number");
      }
      if (text.contains(".") || text.contains(",")) {
        if (!marked.isEmpty() && marked.contains(",") != text.contains(",")) {
          throw new IllegalArgumentException(
              "%s and %s have different decimal marks; save the file without thousands separators"
                  .formatted(quote(marked), quote(text)));
        }
        marked = text;
      }
      return value;
    }
  }
}
