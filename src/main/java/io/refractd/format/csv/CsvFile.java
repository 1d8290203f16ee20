package io.refractd.format.csv;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.sample.QuantityValues;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.text.TimeSpelling;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Streams the rows of a table as people save it: with commas, semicolons, tabs or blanks, a title
 * above the header, comments and empty rows.
 */
public final class CsvFile {
  private static final int MOST_TITLE_LINES = 100;
  private static final int MOST_LINES_IN_A_ROW = 20;
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");
  private static final Pattern NUMBER = Pattern.compile("[-+−]?[.,]?\\d");

  /** A row, which is valid until another is read into it. */
  public static final class Row {
    private final RowFields fields = new RowFields();
    private long line;
    private @Nullable String damage;
    private boolean isSplit;
    private boolean isHeader;

    /** The line on which it starts. */
    public long line() {
      return line;
    }

    public RowFields fields() {
      return fields;
    }

    /** Why it could not be split into fields, if so. */
    public @Nullable String damage() {
      return damage;
    }
  }

  private final Row row = new Row();
  private final LineReader lines;
  private final ColumnLayout columns;
  private final char separator;
  private final Table table;

  private CsvFile(LineReader lines, Table table) {
    this.lines = lines;
    this.table = table;
    columns = table.columns();
    separator = table.separator();
  }

  /**
   * Reads as far as the header, which is the first line that names a quantity. A line that starts
   * with a hash sign, or has only blanks between its names, is the header only if a matching row
   * follows it before another header does.
   *
   * @throws IllegalArgumentException if there is none, or it is ambiguous
   */
  public static CsvFile open(LineReader lines) throws IOException {
    return open(lines, HeadingMap.NONE);
  }

  /** Opens a table whose header is the first line that has all of a map's headings. */
  public static CsvFile open(LineReader lines, HeadingMap map) throws IOException {
    return open(
        lines,
        new HeaderSearch(ColumnNames::isQuantity, map),
        "a column with its unit, such as range_m or elevation_deg");
  }

  /**
   * Opens a table whose columns are not refractd's quantities.
   *
   * @param wanted knows the names of the columns of numbers, any of which marks the header
   * @param description of such a column, for a message
   */
  public static CsvFile open(Reader text, Predicate<String> wanted, String description)
      throws IOException {
    return open(new LineReader(text), wanted, description);
  }

  public static CsvFile open(LineReader lines, Predicate<String> wanted, String description)
      throws IOException {
    return open(lines, new HeaderSearch(wanted, HeadingMap.NONE), description);
  }

  private static CsvFile open(LineReader lines, HeaderSearch search, String description)
      throws IOException {
    try {
      return findHeader(lines, search, description);
    } catch (IllegalArgumentException e) {
      throw search.sawLostText() ? withEncodingAdvice(e) : e;
    }
  }

  private static IllegalArgumentException withEncodingAdvice(IllegalArgumentException e) {
    return new IllegalArgumentException(e.getMessage() + "; " + TextDecoding.LOST_TEXT, e);
  }

  private static CsvFile findHeader(LineReader lines, HeaderSearch search, String description)
      throws IOException {
    String first = null;
    CsvFile doubtful = null;
    List<String> under = new ArrayList<>();
    for (String line = lines.next(); line != null; line = lines.next()) {
      Table table = search.in(line);
      CsvFile file = table == null ? null : new CsvFile(lines, table);
      under.add(line);
      if (file != null && (line.startsWith("#") || file.separator == AlignedListing.SEPARATOR)) {
        doubtful = file;
        under.clear();
      } else if (file != null) {
        return file;
      } else if (doubtful != null && !line.startsWith("#") && doubtful.isRow(line)) {
        lines.giveBack(under);
        return doubtful;
      }
      first = first == null && !line.isBlank() ? line : first;
      if (lines.number() > MOST_TITLE_LINES) {
        break;
      }
    }
    search.explainFailure();
    throw new IllegalArgumentException(
        first == null
            ? "the file is empty"
            : "no header names " + description + "; the first line is " + quote(first));
  }

  public ColumnLayout columns() {
    return columns;
  }

  /** How much text can be had without waiting for input. */
  public int heldChars() {
    return lines.heldChars();
  }

  /** The next row that holds anything, or null at the end. A usual one costs no allocation. */
  public @Nullable Row next() throws IOException {
    while (cut(row, true)) {
      if (isData(row)) {
        return row;
      }
    }
    return null;
  }

  /**
   * Takes the next row's text, and does as little else as it can. {@link #readPlain} or {@link
   * #isData} comes next.
   *
   * @return false at the end, or if it would have to wait for input and may not
   */
  public boolean cut(Row into, boolean mayWait) throws IOException {
    do {
      if (!(mayWait || lines.holds(1)) || !lines.advance()) {
        return false;
      }
    } while (isComment());
    into.line = lines.number();
    into.damage = null;
    into.isSplit = false;
    if (lines.to() - lines.from() > LineReader.LONGEST_LINE_CHARS) {
      into.fields.keep(0);
      into.damage = "the line is over " + LineReader.LONGEST_LINE_CHARS + " characters";
    } else if (lines.mayHaveQuote() || separator == AlignedListing.SEPARATOR) {
      return cutAndSplit(into, mayWait);
    } else {
      into.fields.load(lines.chars(), lines.from(), lines.to());
    }
    return true;
  }

  /**
   * Reads the values and time of a row with only plain numbers where numbers belong, and returns
   * false for any other. Several threads may call it at once. The values hold only if {@link
   * #acceptsPlain}, once the rows above have been read.
   */
  public boolean readPlain(Row from, QuantityValues into) {
    split(from);
    if (from.damage != null || from.fields.size() != columns.size()) {
      return false;
    }
    try {
      columns.read(from.fields, into).timeNs(columns.readTimeNs(from.fields, false));
      return !into.isEmpty() && into.timeNs() != TimeSpelling.UNDECIDED;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /** Whether the rows so far have shown decimal points, and no units that contradict the header. */
  public boolean acceptsPlain() {
    return table.decimalMark().isPoint() && !table.units().isContradicted();
  }

  /** Whether a row is more than a part of the header, or empty. Rows must come in their order. */
  public boolean isData(Row next) {
    split(next);
    if (next.damage != null) {
      return true;
    }
    if (next.isHeader) {
      table.units().reset();
      return false;
    }
    return !isEmpty(next.fields)
        && !table.units().isSubheading(next.fields, separator == AlignedListing.SEPARATOR);
  }

  /**
   * Reads the numbers in a row, and throws if it cannot. Decimal commas become points in the row.
   */
  public QuantityValues read(Row from) {
    return read(from, new QuantityValues());
  }

  /** As {@link #read(Row)}, but it fills {@code into} and so allocates nothing. */
  public QuantityValues read(Row from, QuantityValues into) {
    if (from.damage != null) {
      throw new IllegalArgumentException(from.damage);
    }
    try {
      return table.read(from.fields, into);
    } catch (IllegalArgumentException e) {
      throw from.fields.hasLostText() ? withEncodingAdvice(e) : e;
    }
  }

  /**
   * Reads each row, and hands on its fields. One bad row refuses the file, and its line is named.
   */
  public void readAll(Consumer<RowFields> reader) throws IOException {
    for (Row next = next(); next != null; next = next()) {
      try {
        read(next);
        reader.accept(next.fields);
      } catch (IllegalArgumentException e) {
        throw MessageWording.atLine(next.line, MessageWording.cause(e));
      }
    }
  }

  private boolean isComment() {
    return lines.to() > lines.from()
        && lines.chars()[lines.from()] == '#'
        && !SPREADSHEET_ERROR.matcher(lines.text()).lookingAt();
  }

  /** Only splitting a line that has quotes shows whether its row goes on below. */
  private boolean cutAndSplit(Row into, boolean mayWait) throws IOException {
    if (!into.fields.split(lines.chars(), lines.from(), lines.to(), separator)) {
      if (!mayWait && !lines.holds(MOST_LINES_IN_A_ROW)) {
        lines.giveBack(List.of(lines.text()));
        into.fields.release();
        return false;
      }
      if (!closeQuote(into, lines.text())) {
        into.damage = "a quote is never closed";
        return true;
      }
    }
    finishSplit(into);
    return true;
  }

  private void split(Row next) {
    if (!next.isSplit && next.damage == null) {
      next.fields.split(separator);
      finishSplit(next);
    }
  }

  private void finishSplit(Row next) {
    RowFields fields = next.fields;
    while (fields.size() > columns.size() && fields.isEmpty(fields.size() - 1)) {
      fields.keep(fields.size() - 1);
    }
    if (separator == AlignedListing.SEPARATOR) {
      AlignedListing.joinCells(fields, columns);
    }
    next.isHeader = isHeaderAgain(fields);
    next.isSplit = true;
  }

  /** Reads to the end of a quoted field that spans lines, but never past a line that is a row. */
  private boolean closeQuote(Row into, String firstLine) throws IOException {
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
      if (into.fields.split(firstLine + "\n" + String.join("\n", more), separator)
          && into.fields.size() == columns.size()) {
        return true;
      }
    }
    lines.giveBack(more);
    return into.fields.split(firstLine, separator);
  }

  private boolean isRow(String line) {
    RowFields fields = RowFields.ofLine(line, separator);
    if (separator == AlignedListing.SEPARATOR) {
      AlignedListing.joinCells(fields, columns);
    }
    return fields.size() == columns.size()
        && !fields.get(0).endsWith("\"")
        && IntStream.of(columns.numberIndexes())
            .anyMatch(i -> NUMBER.matcher(fields.get(i)).lookingAt());
  }

  private static boolean isEmpty(RowFields fields) {
    for (int i = 0; i < fields.size(); i++) {
      if (!fields.isEmpty(i)) {
        return false;
      }
    }
    return true;
  }

  /** The header comes again where files were joined, and on each page of a listing. */
  private boolean isHeaderAgain(RowFields fields) {
    if (separator == AlignedListing.SEPARATOR) {
      int index = columns.numerics().isEmpty() ? 0 : columns.numerics().get(0).index();
      return index < fields.size()
          && !fields.hasDigit(index)
          && columns.headings().equals(AlignedListing.headings(lines.text(), columns.map()));
    }
    boolean header = fields.size() == columns.size();
    for (int i = 0; header && i < fields.size(); i++) {
      header = fields.is(i, columns.headings().get(i));
    }
    return header;
  }
}
