package io.refractd.batch;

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
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Corrects a CSV file, one row out for each row in, in constant memory. */
public final class TableCorrection {
  private static final List<FrameField> ADDED =
      List.of(
          FrameField.TRUE_RANGE_M,
          FrameField.TRUE_ELEVATION_DEG,
          FrameField.TRUE_RANGE_RATE_MPS,
          FrameField.RANGE_CORRECTION_M,
          FrameField.ELEVATION_CORRECTION_DEG,
          FrameField.RANGE_SIGMA_M,
          FrameField.ELEVATION_SIGMA_DEG,
          FrameField.MODEL,
          FrameField.FLAGS);

  private final String name;
  private final CsvFile file;
  private final Columns columns;
  private final Settings settings;
  private final Consumer<String> messages;
  private final int[] kept;
  private final Corrected frame = new Corrected();
  private final TextBuffer line = new TextBuffer(1024);
  private @Nullable Setup setup;
  private boolean clean = true;
  private boolean doubted;

  /**
   * Checks that the file's rows could be corrected.
   *
   * @throws IllegalArgumentException if none could, with a message for the user
   */
  public TableCorrection(String name, CsvFile file, Settings settings, Consumer<String> messages) {
    this.name = name;
    this.file = file;
    this.settings = settings;
    this.messages = messages;
    columns = file.columns();
    List<String> added = ADDED.stream().map(FrameField::key).toList();
    kept =
        IntStream.range(0, columns.size()).filter(i -> !added.contains(columns.key(i))).toArray();
    columns.nearMisses().forEach(text -> messages.accept(name + ": warning: " + text));
    require(Quantity.ELEVATION);
    if (settings.model() == null || settings.model().correctsRange()) {
      require(Quantity.RANGE);
    }
    if (!columns.hasWeather()
        && !settings.given().hasAny(Quantity.WEATHER)
        && !settings.hasFallback()) {
      throw new IllegalArgumentException(
          "there is no weather: add columns, give --pressure-hpa, --temperature-c and"
              + " --humidity-pct, or accept --standard-weather");
    }
    boolean rowsDiffer =
        Stream.of(Quantity.WAVELENGTH, Quantity.LATITUDE, Quantity.HEIGHT).anyMatch(columns::has)
            || (settings.station() != null && columns.indexOf("sensor") >= 0);
    if (!rowsDiffer) {
      // What is wrong with the options would be wrong on every row; say it once.
      setup = Setup.of(new Values(), "", settings);
    }
  }

  /** Writes the table, and says whether every row was taken whole. */
  public boolean writeTo(OutputStream out) throws IOException {
    startLine(columns.headings());
    line.add(ADDED.stream().map(FrameField::key).collect(Collectors.joining(","))).add('\n');
    out.write(line.bytes(), 0, line.length());
    for (CsvFile.Row row = file.next(); row != null; row = file.next()) {
      try {
        correct(row);
        startLine(row.fields());
        for (int i = 0; i < ADDED.size(); i++) {
          ADDED.get(i).write(frame, line).add(i + 1 < ADDED.size() ? ',' : '\n');
        }
      } catch (IllegalArgumentException e) {
        complain(row, Words.cause(e));
        startLine(row.fields());
        line.add(",".repeat(ADDED.size() - 1)).add("rejected\n");
      }
      out.write(line.bytes(), 0, line.length());
    }
    return clean;
  }

  private void correct(CsvFile.Row row) {
    Values values = file.read(row);
    String impossibility = frame.values(values).impossibility();
    if (impossibility != null) {
      throw new IllegalArgumentException(impossibility);
    }
    String sensor = settings.station() == null ? "" : columns.text(row.fields(), "sensor");
    if (setup == null || !setup.suits(values, sensor)) {
      setup = Setup.of(values, sensor, settings);
    }
    if (!values.has(Quantity.ELEVATION)) {
      throw new IllegalArgumentException("the elevation is missing");
    }
    if (!values.has(Quantity.RANGE) && setup.model().correctsRange()) {
      throw new IllegalArgumentException("the range is missing");
    }
    for (String refusal : setup.refusals()) {
      complain(row, refusal);
    }
    if (!doubted && !setup.doubts().isEmpty()) {
      doubted = true;
      messages.accept(name + ":" + row.line() + ": warning: " + setup.doubts().get(0));
    }
    // The daemon's own CSV carries the state; in another file that column may name a place.
    boolean isState = columns.text(row.fields(), "state").chars().anyMatch(Character::isDigit);
    frame.state(isState ? (int) columns.integer(row.fields(), "state", 0xFFFF) : 0);
    if (setup.usable()) {
      setup.corrector().correct(frame, setup.weatherFlags());
    } else {
      setup.corrector().giveUp(frame, setup.weatherFlags());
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

  private void require(Quantity quantity) {
    if (!columns.has(quantity)) {
      throw new IllegalArgumentException(
          "there is no " + quantity.stem() + " column; name one " + Columns.namesOf(quantity));
    }
  }
}
