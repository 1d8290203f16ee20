package io.refractd.tool.correct;

import io.refractd.correction.TargetTracks;
import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.ColumnNames;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.csv.RowFields;
import io.refractd.format.wire.FrameField;
import io.refractd.sample.Calibration;
import io.refractd.sample.PositionField;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.text.Timestamps;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a CSV file, or works out where to aim for its rows: one row out for each row in, in
 * constant memory. A usual row costs no allocation. A row passes through the methods below in their
 * order; only {@link #follow}, {@link #track} and {@link #report} have state, and the rest may run
 * on any thread.
 */
final class CsvCorrection {
  private final CsvFile file;
  private final ColumnLayout columns;
  private final CorrectionDirection direction;
  private final CorrectionSettings settings;
  private final FileDiagnostics messages;
  private final @Nullable Comparisons comparisons;

  /**
   * The azimuths that {@code point} writes. With a straight mount the row's own serves for both.
   */
  private final List<FrameField> azimuths;

  private final int[] kept;
  private final List<String> keptHeadings;
  private final int sensorIndex;
  private final int stationIndex;
  private final int targetIndex;
  private final int stateIndex;
  private final boolean hasSoundings;
  private final RowPreparer rows;
  private final @Nullable RowLocators locators;

  /** What the locators have warned of, for the row in hand. */
  private @Nullable String placeWarning;

  private final RowHistories histories;
  private final NamedTracks tracks;
  private String sensor = "";
  private String station = "";
  private String target = "";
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
      FileDiagnostics messages,
      @Nullable Comparisons comparisons,
      boolean locates) {
    this.comparisons = comparisons;
    this.file = file;
    this.direction = direction;
    this.settings = settings;
    this.messages = messages;
    columns = file.columns();
    rows = new RowPreparer(settings);
    tracks = new NamedTracks(settings.station());
    histories = new RowHistories(settings.weather());
    boolean aims =
        direction == CorrectionDirection.POINT
            && (columns.has(Quantity.TRUE_AZIMUTH)
                || (columns.has(Quantity.AZIMUTH)
                    && settings.hasCalibration(Calibration::movesAngles)));
    azimuths = aims ? List.of(FrameField.AZIMUTH_DEG, FrameField.TRUE_AZIMUTH_DEG) : List.of();
    locators = locates ? new RowLocators(settings, text -> placeWarning = text) : null;
    List<String> keys =
        Stream.concat(
                Stream.concat(direction.added().stream(), azimuths.stream()).map(FrameField::key),
                locates ? PositionField.KEYS.stream() : Stream.empty())
            .toList();
    kept =
        IntStream.range(0, columns.size())
            .filter(i -> columns.headingBeside(i, keys) != null)
            .filter(i -> !aims || !columns.holds(i, Quantity.AZIMUTH))
            .toArray();
    keptHeadings =
        IntStream.of(kept)
            .mapToObj(i -> Objects.requireNonNull(columns.headingBeside(i, keys)))
            .toList();
    sensorIndex = columns.indexOf("sensor");
    stationIndex = columns.indexOf("station");
    targetIndex = columns.indexOf("target");
    stateIndex = columns.indexOf("state");
    hasSoundings = settings.soundings() != null;
    columns.warnings().forEach(text -> messages.warn(0, text));
    require(direction.elevation());
    if (direction == CorrectionDirection.CORRECT
        && settings.modelFor(null).name().correctsRange()
        && !settings.correctsAnglesAlone()) {
      require(Quantity.RANGE);
    }
    if (!columns.hasWeather()) {
      settings.requireWeather();
    }
    if (!settings.log().isEmpty() && !columns.hasTime()) {
      throw new IllegalArgumentException("there is no time column, which --weather needs");
    }
    if ((sensorIndex < 0 || settings.station() == null)
        && Stream.of(
                Quantity.WAVELENGTH, Quantity.LATITUDE, Quantity.HEIGHT, Quantity.GROUND_HEIGHT)
            .noneMatch(columns::has)) {
      // What is wrong with the options would be wrong on every row; say it once.
      rows.prepare(new QuantityValues(), "", "", null).model().chain(0);
      if (locators != null
          && !columns.has(Quantity.ELLIPSOID_HEIGHT)
          && !columns.has(Quantity.LONGITUDE)) {
        locators.of(new QuantityValues(), "");
      }
    }
    if (locates) {
      require(Quantity.AZIMUTH);
    }
  }

  void writeTo(CorrectedCsvWriter table, int threads) throws IOException {
    table.append(azimuths);
    table.header(keptHeadings);
    table.flush();
    BatchPipeline.run(threads, thread -> new CsvBatch(file, this, table, thread));
  }

  /** Reads the row, if it is plain enough to be read by itself. */
  void parse(CsvRow row) {
    row.isPlain = file.readPlain(row.text, row.values);
  }

  /** Finds what depends on the rows above: how to read the row, its weather, and its model. */
  void follow(CsvRow row) {
    boolean isRead = row.isPlain && file.acceptsPlain();
    row.isData = isRead || file.isData(row.text);
    row.warning = null;
    row.rejection = null;
    try {
      if (row.isData && !isRead) {
        file.read(row.text, row.values).timeNs(columns.readTimeNs(row.text.fields()));
      }
      if (row.isData) {
        take(row);
      }
    } catch (IllegalArgumentException e) {
      row.rejection = MessageWording.cause(e);
    }
  }

  /** Makes the row a sample of its target's track. */
  void track(CsvRow row) {
    if (!row.isData || row.rejection != null) {
      return;
    }
    try {
      Sensor instrument = Objects.requireNonNull(row.prepared).sensor();
      if (direction == CorrectionDirection.POINT) {
        trackTruth(row, instrument);
      } else {
        trackMeasured(row, instrument);
      }
    } catch (IllegalArgumentException e) {
      row.rejection = MessageWording.cause(e);
    }
    row.sample.arrivedNs(row.ageNs);
  }

  /** Works out the row's sample, unless the row is rejected. */
  void solve(CsvRow row, int thread) {
    if (row.rejection != null) {
      return;
    }
    try {
      if (comparisons != null) {
        comparisons.take(Objects.requireNonNull(row.prepared), row.sample, row.values, null);
      } else if (direction == CorrectionDirection.POINT) {
        Objects.requireNonNull(row.prepared).point(row.sample, thread);
      } else {
        Objects.requireNonNull(row.prepared).correct(row.sample, thread);
        if (row.locator != null) {
          row.locator.locate(row.sample);
        }
      }
    } catch (IllegalArgumentException e) {
      row.rejection = MessageWording.cause(e);
    }
  }

  void format(CsvRow row, CorrectedCsvWriter table) {
    row.text.fields().write(kept, table.row());
    if (row.rejection == null) {
      table.end(row.sample);
    } else {
      table.endRejected();
    }
  }

  /** Gives the row's messages. */
  void report(CsvRow row) {
    if (!row.isData) {
      return;
    }
    long line = row.text.line();
    if (row.warning != null) {
      messages.warn(line, row.warning);
    }
    if (row.rejection != null) {
      messages.complain(line, row.rejection);
    } else {
      RowConditions setup = Objects.requireNonNull(row.setup);
      PreparedRow.remark(row.sample, setup.air(), messages);
      for (int i = 0; i < setup.refusals().size(); i++) {
        messages.complain(line, setup.refusals().get(i));
      }
      for (int i = 0; i < setup.doubts().size(); i++) {
        messages.warn(line, setup.doubts().get(i));
      }
    }
    messages.progress("rows");
  }

  private void take(CsvRow row) {
    RowFields fields = row.text.fields();
    QuantityValues values = row.values;
    if (fields.hasLostText()) {
      row.warning = TextDecoding.LOST_TEXT;
    }
    if (values.timeNs() == Timestamps.UNREADABLE) {
      passOverTime(row);
    }
    double elevationDeg = values.get(direction.elevation());
    double rangeM = values.get(direction.range());
    if (Double.isNaN(elevationDeg)) {
      throw new IllegalArgumentException("the elevation is missing");
    }

    // Writing to this object for each row would stall the other threads, which read it.
    if (sensorIndex >= 0 && !fields.is(sensorIndex, sensor)) {
      sensor = fields.get(sensorIndex);
    }
    if (stationIndex >= 0 && !fields.is(stationIndex, station)) {
      station = fields.get(stationIndex);
    }
    if (targetIndex >= 0 && !fields.is(targetIndex, target)) {
      target = fields.get(targetIndex);
    }
    row.sensor = sensor;
    row.station = station;
    row.target = target;
    histories.check(values, sensor, station);
    boolean hasOwnDelay = values.has(Quantity.ZENITH_DELAY);
    row.ageNs = settings.log().fill(values, sensor);
    if (hasOwnDelay) {
      histories.keepDelay(values, sensor, station);
    } else {
      histories.recallDelay(values, sensor, station);
    }
    PreparedRow prepared =
        rows.prepare(
            values, settings.station() == null ? "" : sensor, hasSoundings ? station : "", null);
    row.prepared = prepared;
    row.setup = prepared.setup();
    Sample sample = row.sample.clear().values(values).timeNs(values.timeNs());
    if (direction == CorrectionDirection.POINT) {
      sample.trueRangeM(Double.isNaN(rangeM) ? rangeM : Quantity.TRUE_RANGE.require(rangeM));
      sample.trueElevationDeg(Quantity.TRUE_ELEVATION.require(elevationDeg));
    }
    row.locator = locators == null ? null : locators.of(values, sensor);
    if (placeWarning != null) {
      row.warning = placeWarning;
      placeWarning = null;
    }
  }

  /** Follows where the target really is, for the rates that the row does not give. */
  private void trackTruth(CsvRow row, Sensor instrument) {
    Sample sample = row.sample;
    if (row.values.has(Quantity.TRUE_AZIMUTH)) {
      sample.azimuthDeg(checked(row, Quantity.TRUE_AZIMUTH));
    }
    sample
        .trueAzimuthDeg(sample.azimuthDeg())
        .trueRangeRateMps(checked(row, Quantity.TRUE_RANGE_RATE));
    Calibration terms = instrument.instrument().calibration();
    boolean hasRate = !Double.isNaN(sample.trueRangeRateMps());
    if (!hasRate && terms.timeBiasS() == 0) {
      return;
    }
    boolean needsClimb = Double.isNaN(checked(row, Quantity.ELEVATION_RATE));
    if (sample.timeNs() != 0) {
      sample
          .rangeM(sample.trueRangeM())
          .elevationDeg(sample.trueElevationDeg())
          .rangeRateMps(sample.trueRangeRateMps());
      TargetTracks its =
          tracks.of(sample, row.sensor, row.station, instrument.isLaser(), row.target);
      if ((needsClimb && !its.followRate(sample)) || !its.followDrift(sample, terms, -1)) {
        row.warning = TargetTracks.FULL;
      }
    }
  }

  /** A value that the row may lack, but must not have wrong. */
  private static double checked(CsvRow row, Quantity quantity) {
    return row.values.has(quantity) ? quantity.require(row.values.get(quantity)) : Double.NaN;
  }

  private void trackMeasured(CsvRow row, Sensor instrument) {
    AnglesAlone anglesAlone = instrument.anglesAlone();
    Sample sample = row.sample.rangeM(anglesAlone.rangeM(row.sample.rangeM()));
    boolean lacksRange = Double.isNaN(sample.rangeM());
    String impossibility = sample.impossibility();
    if (impossibility != null
        || (lacksRange
            && instrument.model().name().correctsRange()
            && !anglesAlone.isCorrected())) {
      throw new IllegalArgumentException(
          impossibility != null ? impossibility : "the range is missing; see --angles-alone");
    }
    sample.state(state(row.text.fields()));
    TargetTracks its = tracks.of(sample, row.sensor, row.station, instrument.isLaser(), row.target);
    if (!(sample.timeNs() == 0
        ? its.followRange(sample, anglesAlone)
        : its.follow(sample, instrument))) {
      row.warning = TargetTracks.FULL;
    } else if (sample.timeNs() == 0 && lacksRange && anglesAlone.usesLastRange()) {
      row.warning = "some rows have neither a range nor a time, so no last range serves them";
    }
    tracks.shareRange(sample, instrument, row.target);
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
  private void passOverTime(CsvRow row) {
    boolean needed = settings.resolver().followsTime() || !settings.log().isEmpty();
    if (needed || !timeWasUnreadable) {
      timeWasUnreadable = true;
      try {
        columns.timeNs(row.text.fields());
      } catch (IllegalArgumentException e) {
        if (needed) {
          throw e;
        }
        row.warning = MessageWording.cause(e) + "; such rows get no season and no track";
      }
    }
    row.values.timeNs(0);
  }

  private void require(Quantity quantity) {
    if (!columns.has(quantity)) {
      throw new IllegalArgumentException(
          "there is no %s column in a known unit; the names are %s, and --heading maps others to them"
              .formatted(quantity.stem(), ColumnNames.of(quantity)));
    }
  }
}
