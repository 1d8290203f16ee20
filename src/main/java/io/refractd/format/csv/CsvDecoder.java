package io.refractd.format.csv;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.LineDecoder;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one sender's live rows. A row may hold a measurement, a weather reading, or both. */
final class CsvDecoder extends LineDecoder {
  private static final long MOST_U16 = 0xFFFF;
  private static final long MOST_U32 = 0xFFFF_FFFFL;

  private final CsvFormat format;
  private final Sample measurement = new Sample();
  private final HeaderSearch search;
  private @Nullable Table table;

  /** The last table whose first row has shown no time under an unknown heading. */
  private @Nullable Table checked;

  CsvDecoder(DecoderSink sink, CsvFormat format) {
    super(sink);
    this.format = format;
    ColumnLayout columns = format.columns();
    search = new HeaderSearch(ColumnNames::isQuantity, format.headings());
    // Each sender has a layout of its own, which learns how that sender writes dates.
    table =
        columns == null
            ? null
            : new Table(new ColumnLayout(columns.headings(), columns.map()), ',');
  }

  @Override
  protected void line(String text) {
    if (text.startsWith("#")) {
      return;
    }
    Table current = table;
    char separator = separator(text);
    RowFields fields = RowFields.ofLine(text, separator);
    try {
      if (current == null
          || (!ColumnLayout.hasNumber(fields)
              && search.isMeantAsHeader(search.split(text).fields()))) {
        // If the new header is refused, its rows must not be read in the old header's units.
        table = null;
        table = header(text);
      } else if (mayBeTail()) {
        rejectTail(text);
      } else {
        boolean listed = separator == AlignedListing.SEPARATOR;
        if (listed) {
          AlignedListing.joinCells(fields, current.columns());
        }
        if (!current.units().isSubheading(fields, listed)) {
          row(current, fields);
        }
      }
    } catch (IllegalArgumentException e) {
      sink.reject(RejectReason.MALFORMED, e.getMessage() + ", in " + quote(text));
    }
  }

  /** Any line may have commas or blanks, whatever the header had. */
  private char separator(String text) {
    char own = table == null ? ',' : table.separator();
    if (own != AlignedListing.SEPARATOR && text.indexOf(own) >= 0) {
      return own;
    }
    return text.indexOf(',') >= 0 ? ',' : AlignedListing.SEPARATOR;
  }

  private Table header(String text) {
    HeaderSearch.Split split = search.split(text);
    Table found = search.table(split);
    ColumnLayout header = found.columns();
    String objection = CsvFormat.objection(header, format.sensor().isPresent());
    if (objection != null) {
      throw new IllegalArgumentException(
          (search.isMeantAsHeader(split.fields()) ? "" : "a header must come first, and ")
              + objection);
    }
    header.warnings().forEach(sink::warn);
    if (Stream.of(Quantity.LATITUDE, Quantity.LONGITUDE, Quantity.HEIGHT, Quantity.GROUND_HEIGHT)
        .anyMatch(header::has)) {
      sink.warn("the site comes from the station file, not from columns");
    }
    return found;
  }

  private void row(Table current, RowFields fields) {
    ColumnLayout layout = current.columns();
    QuantityValues values = current.read(fields, new QuantityValues());
    String unreadTime = current.equals(checked) ? null : layout.unreadTime(fields);
    if (unreadTime != null) {
      throw new IllegalArgumentException(unreadTime);
    }
    checked = current;
    boolean measured = values.has(Quantity.RANGE) || values.has(Quantity.ELEVATION);
    if (!measured && !values.hasAny(Quantity.READINGS)) {
      throw new IllegalArgumentException("there is neither a measurement nor weather");
    }

    measurement
        .values(values)
        .timeNs(layout.timeNs(fields).orElseGet(sink::arrivalTimeNs))
        .target(layout.integer(fields, layout.indexOf("target"), MOST_U32))
        .sample(layout.integer(fields, layout.indexOf("sample"), MOST_U32))
        .state((int) layout.integer(fields, layout.indexOf("state"), MOST_U16));
    String sensor = layout.text(fields, "sensor");
    int id = sensorId(sensor);
    if ((measured || !sensor.isEmpty()) && id < 0) {
      sink.reject(RejectReason.UNKNOWN_SENSOR, "no sensor is called " + quote(sensor));
      return;
    }
    if (values.hasAny(Quantity.READINGS)) {
      values.sensor(sensor.isEmpty() ? QuantityValues.ALL_SENSORS : id);
      sink.weather(values.timeNs(layout.timeNs(fields).orElse(0)).unchecked(true));
    }
    if (measured) {
      sink.measurement(measurement.sensor(id));
    }
  }

  private int sensorId(String text) {
    if (text.isEmpty()) {
      return format.sensor().orElse(-1);
    }
    double number = Decimals.parse(text);
    boolean isId = number >= 0 && number <= MOST_U16 && number == Math.rint(number);
    return isId ? (int) number : sink.sensorId(text);
  }
}
