package io.refractd.format.csv;

import io.refractd.frame.Values;
import io.refractd.text.Decimals;
import io.refractd.text.Lines;
import io.refractd.text.Words;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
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

  /** A row, which is valid until the next one is read. */
  public static final class Row {
    private final Fields fields = new Fields();
    private long line;
    private @Nullable String damage;

    private Row() {}

    /** The line on which it starts. */
    public long line() {
      return line;
    }

    public Fields fields() {
      return fields;
    }

    /** Why it could not be split into fields, if so. */
    public @Nullable String damage() {
      return damage;
    }
  }

  private final Row row = new Row();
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
    return open(
        lines, Columns::isQuantity, "a column with its unit, such as range_m or elevation_deg");
  }

  /**
   * The same for a table of other things than quantities.
   *
   * @param wanted knows a column's name that marks the header
   * @param description of such a column, for a message
   */
  public static CsvFile open(Lines lines, Predicate<String> wanted, String description)
      throws IOException {
    String first = null;
    CsvFile commented = null;
    for (String line = lines.next(); line != null; line = lines.next()) {
      CsvFile file = withHeader(lines, line, wanted);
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
            : "no header names " + description + "; the first line is " + Words.quote(first));
  }

  private static @Nullable CsvFile withHeader(Lines lines, String line, Predicate<String> wanted) {
    char best = ',';
    for (char separator : new char[] {';', '\t', '|'}) {
      if (Fields.ofLine(line, separator).size() > Fields.ofLine(line, best).size()) {
        best = separator;
      }
    }
    Fields fields = Fields.ofLine(line, best);
    return Columns.isHeader(fields, wanted) ? new CsvFile(lines, new Columns(fields), best) : null;
  }

  public Columns columns() {
    return columns;
  }

  /** The next row that holds anything, or null at the end. A usual one costs no allocation. */
  public @Nullable Row next() throws IOException {
    while (lines.advance()) {
      int length = lines.to() - lines.from();
      if (length > 0
          && lines.chars()[lines.from()] == '#'
          && !SPREADSHEET_ERROR.matcher(lines.text()).lookingAt()) {
        continue;
      }
      row.line = lines.number();
      row.damage = null;
      if (length > Lines.LONGEST_LINE_CHARS) {
        row.fields.keep(0);
        row.damage = "the line is over " + Lines.LONGEST_LINE_CHARS + " characters";
        return row;
      }
      if (!row.fields.split(lines.chars(), lines.from(), lines.to(), separator)
          && !closeQuote(lines.text())) {
        row.damage = "a quote is never closed";
        return row;
      }
      while (row.fields.size() > columns.size() && row.fields.isEmpty(row.fields.size() - 1)) {
        row.fields.keep(row.fields.size() - 1);
      }
      if (!isFiller(row.fields)) {
        return row;
      }
    }
    return null;
  }

  /**
   * The numbers in a row. Its decimal commas are turned into points.
   *
   * @throws IllegalArgumentException with the cause, if it cannot be read
   */
  public Values read(Row from) {
    return read(from, new Values());
  }

  /** As {@link #read(Row)}, in place of some other values. */
  public Values read(Row from, Values into) {
    if (from.damage != null) {
      throw new IllegalArgumentException(from.damage);
    }
    if (from.fields.size() == columns.size()) {
      decimalMark.normalise(from.fields);
    }
    return columns.read(from.fields, into);
  }

  /** Follows a quoted field over its line ends, but never over a line that is a row itself. */
  private boolean closeQuote(String firstLine) throws IOException {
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
      if (row.fields.split(firstLine + "\n" + String.join("\n", more), separator)
          && row.fields.size() == columns.size()) {
        return true;
      }
    }
    lines.giveBack(more);
    return row.fields.split(firstLine, separator);
  }

  private boolean isRow(String line) {
    List<String> fields = Fields.ofLine(line, separator);
    return fields.size() == columns.size()
        && !fields.get(0).endsWith("\"")
        && columns.numerics().stream()
            .anyMatch(n -> !Double.isNaN(Decimals.parse(fields.get(n.index()).replace(',', '.'))));
  }

  /** An empty row, or the header again where files were joined. */
  private boolean isFiller(Fields fields) {
    boolean empty = true;
    boolean header = fields.size() == columns.size();
    for (int i = 0; i < fields.size() && (empty || header); i++) {
      empty &= fields.isEmpty(i);
      header = header && fields.is(i, columns.headings().get(i));
    }
    return empty || header;
  }
}
