package io.refractd.batch;

import static java.lang.Double.NaN;

import io.refractd.format.FrameField;
import io.refractd.format.csv.Columns;
import io.refractd.format.csv.CsvEncoder;
import io.refractd.format.csv.CsvFile;
import io.refractd.frame.Corrected;
import io.refractd.frame.Values;
import io.refractd.text.TextBuffer;
import io.refractd.text.Words;
import io.refractd.unit.Quantity;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Corrects a CSV file, or points by one: one row out for each row in, in constant memory. */
public final class TableCorrection {
  private static final int MOST_WARNINGS = 5;

  private final String name;
  private final CsvFile file;
  private final Columns columns;
  private final Direction direction;
  private final List<FrameField> added;
  private final Settings settings;
  private final Consumer<String> messages;
  private final int[] kept;
  private final Rows rows;
  private final Corrected frame = new Corrected();
  private final TextBuffer line = new TextBuffer(1024);
  private final Set<String> warnings = new HashSet<>();
  private boolean clean = true;

  /**
   * Checks that the file's rows could be corrected.
   *
   * @throws IllegalArgumentException if none could, with a message for the user
   */
  public TableCorrection(
      String name,
      CsvFile file,
      Direction direction,
      Settings settings,
      Consumer<String> messages) {
    this.name = name;
    this.file = file;
    this.direction = direction;
    this.settings = settings;
    this.messages = messages;
    columns = file.columns();
    added = direction.added();
    rows = new Rows(settings);
    List<String> keys = added.stream().map(FrameField::key).toList();
    kept = IntStream.range(0, columns.size()).filter(i -> !keys.contains(columns.key(i))).toArray();
    columns.nearMisses().forEach(text -> messages.accept(name + ": warning: " + text));
    require(direction.elevation());
    if (direction == Direction.CORRECT && settings.modelFor(null).name().correctsRange()) {
      require(Quantity.RANGE);
    }
    if (!columns.hasWeather() && !settings.hasWeather()) {
      throw new IllegalArgumentException(
          "there is no weather: add columns, give --pressure-hpa, --temperature-c and"
              + " --humidity-pct, or accept --standard-weather");
    }
    boolean rowsDiffer =
        Stream.of(Quantity.WAVELENGTH, Quantity.LATITUDE, Quantity.HEIGHT).anyMatch(columns::has)
            || (settings.station() != null && columns.indexOf("sensor") >= 0);
    if (!rowsDiffer) {
      // What is wrong with the options would be wrong on every row; say it once.
      rows.prepare(new Values(), "", "");
    }
  }

  /** Writes the table, and says whether every row was taken whole. */
  public boolean writeTo(OutputStream out) throws IOException {
    startLine(columns.headings());
    line.add(added.stream().map(FrameField::key).collect(Collectors.joining(","))).add('\n');
    out.write(line.bytes(), 0, line.length());
    for (CsvFile.Row row = file.next(); row != null; row = file.next()) {
      try {
        take(row);
        startLine(row.fields());
        for (int i = 0; i < added.size(); i++) {
          added.get(i).write(frame, line).add(i + 1 < added.size() ? ',' : '\n');
        }
      } catch (IllegalArgumentException e) {
        complain(row, Words.cause(e));
        startLine(row.fields());
        line.add(",".repeat(added.size() - 1)).add("rejected\n");
      }
      out.write(line.bytes(), 0, line.length());
    }
    return clean;
  }

  private void take(CsvFile.Row row) {
    List<String> fields = row.fields();
    Values values = file.read(row).timeNs(timeNs(row));
    double elevationDeg = values.get(direction.elevation());
    double rangeM = values.get(direction.range());
    if (Double.isNaN(elevationDeg)) {
      throw new IllegalArgumentException("the elevation is missing");
    }
    Setup setup =
        rows.prepare(
            values,
            columns.text(fields, "sensor"),
            settings.soundings().isEmpty() ? "" : columns.text(fields, "station"));
    if (direction == Direction.POINT) {
      frame.trueRangeM(Double.isNaN(rangeM) ? NaN : Quantity.TRUE_RANGE.require(rangeM));
      rows.point(frame.trueElevationDeg(Quantity.TRUE_ELEVATION.require(elevationDeg)));
    } else {
      String impossibility = frame.values(values).impossibility();
      if (impossibility != null || (Double.isNaN(rangeM) && setup.model().name().correctsRange())) {
        throw new IllegalArgumentException(
            impossibility != null ? impossibility : "the range is missing");
      }
      // The daemon's own CSV carries the state; in another file that column may name a place.
      String state = columns.text(fields, "state");
      boolean isState = !state.isEmpty() && state.chars().anyMatch(Character::isDigit);
      frame.state(isState ? (int) columns.integer(fields, "state", 0xFFFF) : 0);
      frame
          .timeNs(values.timeNs())
          .target(Integer.toUnsignedLong(columns.text(fields, "target").hashCode()));
      rows.correct(frame);
    }
    setup.refusals().forEach(refusal -> complain(row, refusal));
    setup.doubts().forEach(doubt -> warn(row, doubt));
  }

  /** A time that cannot be read costs only the season, unless it is to pick a sounding. */
  private long timeNs(CsvFile.Row row) {
    try {
      return row.fields().size() == columns.size() ? columns.timeNs(row.fields()).orElse(0) : 0;
    } catch (IllegalArgumentException e) {
      if (!settings.soundings().isEmpty()) {
        throw e;
      }
      warn(row, "a time is not in ISO 8601, so it gives no season and no track");
      return 0;
    }
  }

  private void startLine(List<String> fields) {
    line.clear();
    for (int index : kept) {
      CsvEncoder.addField(index < fields.size() ? fields.get(index) : "", line).add(',');
    }
  }

  private void complain(CsvFile.Row row, String cause) {
    clean = false;
    messages.accept(name + ":" + row.line() + ": " + cause);
  }

  private void warn(CsvFile.Row row, String doubt) {
    if (warnings.size() < MOST_WARNINGS && warnings.add(doubt)) {
      messages.accept(name + ":" + row.line() + ": warning: " + doubt);
    }
  }

  private void require(Quantity quantity) {
    if (!columns.has(quantity)) {
      throw new IllegalArgumentException(
          "there is no " + quantity.stem() + " column; name one " + Columns.namesOf(quantity));
    }
  }
}
