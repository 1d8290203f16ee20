package io.refractd.format.csv;

import io.refractd.frame.Values;
import io.refractd.text.Decimals;
import io.refractd.text.Lines;
import io.refractd.text.Words;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Streams the rows of a table as people save it: with commas, semicolons or tabs, a title above the
 * header, comments and empty rows.
 */
public final class CsvFile {
  private static final int MOST_TITLE_LINES = 100;
  private static final int MOST_LINES_IN_A_ROW = 20;
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");

  /**
   * A row, by the line on which it starts.
   *
   * @param damage why it could not be split into fields, if so
   */
  public record Row(long line, List<String> fields, @Nullable String damage) {}

  private final Lines lines;
  private final Columns columns;
  private final char separator;
  private final DecimalMark decimalMark;

  private CsvFile(Lines lines, Columns columns, char separator) {
    this.lines = lines;
    this.columns = columns;
    this.separator = separator;
    decimalMark = new DecimalMark(columns, separator);
  }

  /**
   * Reads as far as the header: the first line that names a quantity. One behind a hash sign counts
   * only if rows follow it directly.
   *
   * @throws IllegalArgumentException if there is none, or it is ambiguous
   */
  public static CsvFile open(Reader reader) throws IOException {
    return open(new Lines(reader));
  }

  /** As {@link #open(Reader)}. */
  public static CsvFile open(Lines lines) throws IOException {
    String first = null;
    CsvFile commented = null;
    for (String line = lines.next(); line != null; line = lines.next()) {
      CsvFile file = withHeader(lines, line);
      if (line.startsWith("#")) {
        commented = file != null ? file : commented;
      } else if (file != null) {
        return file;
      } else if (commented != null && commented.isRow(line)) {
        lines.giveBack(List.of(line));
        return commented;
      }
      first = first == null && !line.isBlank() ? line : first;
      if (lines.number() > MOST_TITLE_LINES) {
        break;
      }
    }
    throw new IllegalArgumentException(
        first == null
            ? "the file is empty"
            : "no header names a column with its unit, such as range_m or elevation_deg; the first"
                + " line is "
                + Words.quote(first));
  }

  private static @Nullable CsvFile withHeader(Lines lines, String line) {
    char best = ',';
    for (char separator : new char[] {';', '\t'}) {
      if (Fields.splitLine(line, separator).size() > Fields.splitLine(line, best).size()) {
        best = separator;
      }
    }
    List<String> fields = Fields.splitLine(line, best);
    return Columns.isHeader(fields) ? new CsvFile(lines, new Columns(fields), best) : null;
  }

  public Columns columns() {
    return columns;
  }

  /** The next row that holds anything, or null at the end. */
  public @Nullable Row next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (line.startsWith("#") && !SPREADSHEET_ERROR.matcher(line).lookingAt()) {
        continue;
      }
      long number = lines.number();
      if (line.length() > Lines.LONGEST_LINE_CHARS) {
        return new Row(
            number, List.of(), "the line is over " + Lines.LONGEST_LINE_CHARS + " characters");
      }
      List<String> fields = Fields.split(line, separator);
      fields = fields == null ? closeQuote(line) : fields;
      if (fields == null) {
        return new Row(number, List.of(line), "a quote is never closed");
      }
      while (fields.size() > columns.size() && fields.get(fields.size() - 1).isEmpty()) {
        fields.remove(fields.size() - 1);
      }
      if (!isFiller(fields)) {
        return new Row(number, fields, null);
      }
    }
    return null;
  }

  /**
   * The numbers in a row. Its decimal commas are turned into points.
   *
   * @throws IllegalArgumentException with the cause, if it cannot be read
   */
  public Values read(Row row) {
    if (row.damage() != null) {
      throw new IllegalArgumentException(row.damage());
    }
    if (separator != ',' && row.fields().size() == columns.size()) {
      decimalMark.normalise(row.fields());
    }
    return columns.read(row.fields());
  }

  /** Follows a quoted field over its line ends, but never over a line that is a row itself. */
  private @Nullable List<String> closeQuote(String firstLine) throws IOException {
    List<String> more = new ArrayList<>();
    while (more.size() < MOST_LINES_IN_A_ROW) {
      String line = lines.next();
      if (line == null) {
        break;
      }
      more.add(line);
      if (isRow(line)) {
        break;
      }
      List<String> fields = Fields.split(firstLine + "\n" + String.join("\n", more), separator);
      if (fields != null && fields.size() == columns.size()) {
        return fields;
      }
    }
    lines.giveBack(more);
    return null;
  }

  private boolean isRow(String line) {
    List<String> fields = Fields.splitLine(line, separator);
    return fields.size() == columns.size()
        && !fields.get(0).endsWith("\"")
        && columns.numerics().stream()
            .anyMatch(n -> !Double.isNaN(Decimals.parse(fields.get(n.index()).replace(',', '.'))));
  }

  /** An empty row, or the header again where files were joined. */
  private boolean isFiller(List<String> fields) {

    for (String field : fields) {
      if (!field.isEmpty()) {
        return fields.equals(columns.headings());
      }
    }
    return true;
  }
}
