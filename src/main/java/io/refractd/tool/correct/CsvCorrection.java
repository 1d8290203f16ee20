package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.ColumnNames;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.csv.RowFields;
import io.refractd.format.wire.FrameField;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.Timestamps;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Corrects a CSV file, or works out where to aim for its rows: one row out for each row in, in
 * constant memory. A usual row costs no allocation.
 */
final class CsvCorrection {
  private final CsvFile file;
  private final ColumnLayout columns;
  private final CorrectionDirection direction;
  private final CorrectionSettings settings;
  private final FileDiagnostics messages;
  private final int[] kept;
  private final List<String> keptHeadings;
  private final int sensorIndex;
  private final int stationIndex;
  private final int targetIndex;
  private final int stateIndex;
  private final RowCorrector rows;
  private final QuantityValues values = new QuantityValues();
  private final CorrectedFrame frame = new CorrectedFrame();
  private String sensor = "";
  private String station = "";
  private boolean timeWasUnreadable;

  /**
   * Checks that the file's rows could be corrected.
   *
   * @throws IllegalArgumentException if none could, with a message for the user
   */
  CsvCorrection(
      CsvFile file,
      CorrectionDirection direction,
      CorrectionSettings settings,
      FileDiagnostics messages) {
    this.file = file;
    this.direction = direction;
    this.settings = settings;
    this.messages = messages;
    columns = file.columns();
    rows = new RowCorrector(settings, messages);
    List<String> keys = new ArrayList<>(direction.added().stream().map(FrameField::key).toList());
    if (settings.hasFrequency() || columns.has(Quantity.FREQUENCY)) {
      keys.add(FrameField.IONOSPHERE_M.key());
    }
    kept =
        IntStream.range(0, columns.size())
            .filter(i -> columns.headingBeside(i, keys) != null)
            .toArray();
    keptHeadings =
        IntStream.of(kept)
            .mapToObj(i -> Objects.requireNonNull(columns.headingBeside(i, keys)))
            .toList();
    sensorIndex = settings.station() == null ? -1 : columns.indexOf("sensor");
    stationIndex = settings.soundings().isEmpty() ? -1 : columns.indexOf("station");
    targetIndex = columns.indexOf("target");
    stateIndex = columns.indexOf("state");
    columns.warnings().forEach(text -> messages.warn(0, text));
    require(direction.elevation());
    if (direction == CorrectionDirection.CORRECT
        && settings.modelFor(null).name().correctsRange()) {
      require(Quantity.RANGE);
    }
    if (!columns.hasWeather()) {
      settings.requireWeather();
    }
    if (!settings.log().isEmpty() && !columns.hasTime()) {
      throw new IllegalArgumentException("there is no time column, which --weather needs");
    }
    if (sensorIndex < 0
        && Stream.of(Quantity.WAVELENGTH, Quantity.LATITUDE, Quantity.HEIGHT)
            .noneMatch(columns::has)) {
      // What is wrong with the options would be wrong on every row; say it once.
      rows.prepare(new QuantityValues(), "", "");
    }
  }

  void writeTo(CorrectedCsvWriter table) throws IOException {
    table.header(keptHeadings);
    for (CsvFile.Row row = file.next(); row != null; row = file.next()) {
      write(row, table);
    }
  }

  private void write(CsvFile.Row row, CorrectedCsvWriter table) {
    boolean taken = true;
    try {
      take(row);
    } catch (IllegalArgumentException e) {
      messages.complain(row.line(), MessageWording.cause(e));
      taken = false;
    }
    for (int index : kept) {
      row.fields().write(index, table.row()).add(',');
    }
    if (taken) {
      table.end(frame);
    } else {
      table.endRejected();
    }
    messages.progress("rows");
  }

  private void take(CsvFile.Row row) {
    RowFields fields = row.fields();
    file.read(row, values).timeNs(timeNs(row));
    double elevationDeg = values.get(direction.elevation());
    double rangeM = values.get(direction.range());
    if (Double.isNaN(elevationDeg)) {
      throw new IllegalArgumentException("the elevation is missing");
    }
    long staleNs = settings.log().fill(values);
    sensor = sensorIndex < 0 ? "" : fields.get(sensorIndex, sensor);
    station = stationIndex < 0 ? "" : fields.get(stationIndex, station);
    RowConditions setup = rows.prepare(values, sensor, station);
    if (direction == CorrectionDirection.POINT) {
      frame.trueRangeM(Double.isNaN(rangeM) ? NaN : Quantity.TRUE_RANGE.require(rangeM));
      rows.point(frame.trueElevationDeg(Quantity.TRUE_ELEVATION.require(elevationDeg)), staleNs);
    } else {
      String impossibility = frame.values(values).impossibility();
      if (impossibility != null || (Double.isNaN(rangeM) && setup.model().name().correctsRange())) {
        throw new IllegalArgumentException(
            impossibility != null ? impossibility : "the range is missing");
      }
      frame
          .state(state(fields))
          .timeNs(values.timeNs())
          .target(targetIndex < 0 ? 0 : Integer.toUnsignedLong(fields.hash(targetIndex)));
      rows.correct(frame, staleNs, frame.timeNs() != 0);
    }
    for (int i = 0; i < setup.refusals().size(); i++) {
      messages.complain(row.line(), setup.refusals().get(i));
    }
    for (int i = 0; i < setup.doubts().size(); i++) {
      messages.warn(row.line(), setup.doubts().get(i));
    }
  }

  /**
   * The daemon's own CSV carries the state; in another file, a column of that name may hold a
   * place.
   */
  private int state(RowFields fields) {
    boolean isState =
        stateIndex >= 0
            && !fields.isEmpty(stateIndex)
            && (!Double.isNaN(fields.number(stateIndex))
                || fields.get(stateIndex).chars().anyMatch(Character::isDigit));
    return isState ? (int) columns.integer(fields, stateIndex, 0xFFFF) : 0;
  }

  /** An unreadable time rejects the row only if the time must choose its sounding or weather. */
  private long timeNs(CsvFile.Row row) {
    long timeNs = columns.readTimeNs(row.fields());
    boolean needed =
        !settings.soundings().isEmpty()
            || !settings.weatherModels().isEmpty()
            || !settings.log().isEmpty();
    if (timeNs == Timestamps.UNREADABLE && (needed || !timeWasUnreadable)) {
      timeWasUnreadable = true;
      try {
        columns.timeNs(row.fields());
      } catch (IllegalArgumentException e) {
        if (needed) {
          throw e;
        }
        messages.warn(
            row.line(), MessageWording.cause(e) + "; such rows get no season and no track");
      }
    }
    return timeNs == Timestamps.UNREADABLE ? 0 : timeNs;
  }

  private void require(Quantity quantity) {
    if (!columns.has(quantity)) {
      throw new IllegalArgumentException(
          "there is no %s column in a known unit; the names are %s, and --heading maps others to them"
              .formatted(quantity.stem(), ColumnNames.of(quantity)));
    }
  }
}
