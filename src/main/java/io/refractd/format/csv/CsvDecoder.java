package io.refractd.format.csv;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.LineDecoder;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one sender's live rows. A row may hold a measurement, a weather reading, or both. */
final class CsvDecoder extends LineDecoder {
  private static final long MOST_U16 = 0xFFFF;
  private static final long MOST_U32 = 0xFFFF_FFFFL;

  /** The header in force. */
  private record Table(ColumnLayout columns, StatedUnitCheck units) {
    Table(ColumnLayout columns) {
      this(columns, new StatedUnitCheck(columns));
    }
  }

  private final CsvFormat format;
  private final Measurement measurement = new Measurement();
  private @Nullable Table table;

  CsvDecoder(DecoderSink sink, CsvFormat format) {
    super(sink);
    this.format = format;
    ColumnLayout columns = format.columns();
    table = columns == null ? null : new Table(columns);
  }

  @Override
  protected void line(String text) {
    if (text.startsWith("#")) {
      return;
    }
    boolean listed = text.indexOf(',') < 0;
    RowFields fields = RowFields.ofLine(text, listed ? AlignedListing.SEPARATOR : ',');
    Table current = table;
    try {
      RowFields headings = listed ? listedHeadings(text, fields) : fields;
      if (current == null || isHeader(headings)) {
        // If the new header is refused, its rows must not be read in the old header's units.
        table = null;
        table = new Table(header(headings));
      } else if (mayBeTail()) {
        rejectTail(text);
      } else {
        if (listed) {
          AlignedListing.joinCells(fields, current.columns());
        }
        if (!current.units().isSubheading(fields, listed)) {
          current.units().tidy(fields);
          row(current.columns(), fields);
        }
      }
    } catch (IllegalArgumentException e) {
      sink.reject(RejectReason.MALFORMED, e.getMessage() + ", in " + quote(text));
    }
  }

  private boolean isHeader(RowFields fields) {
    return ColumnLayout.isHeader(fields, ColumnNames::isQuantity)
        || (!format.headings().isEmpty()
            && !ColumnLayout.hasNumber(fields)
            && format.headings().countIn(fields) > 0);
  }

  /** The headings in a line with no commas: those of an aligned listing, or else just one. */
  private RowFields listedHeadings(String text, RowFields words) {
    if (ColumnLayout.hasNumber(words)) {
      return words;
    }
    RowFields headings = AlignedListing.headings(text, format.headings());
    return headings != null ? headings : RowFields.ofLine(text, ',');
  }

  private ColumnLayout header(List<String> fields) {
    ColumnLayout header = new ColumnLayout(fields, format.headings());
    String objection = CsvFormat.objection(header, format.sensor().isPresent());
    if (objection != null) {
      throw new IllegalArgumentException("a header must come first, and " + objection);
    }
    header.warnings().forEach(sink::warn);
    if (Stream.of(Quantity.LATITUDE, Quantity.LONGITUDE, Quantity.HEIGHT, Quantity.WAVELENGTH)
        .anyMatch(header::has)) {
      sink.warn("the site and the wavelength come from the station file, not from columns");
    }
    return header;
  }

  private void row(ColumnLayout layout, RowFields fields) {
    QuantityValues values = layout.read(fields, new QuantityValues());
    boolean measured = values.has(Quantity.RANGE) || values.has(Quantity.ELEVATION);
    if (!measured && !values.hasAny(Quantity.READINGS)) {
      throw new IllegalArgumentException("there is neither a measurement nor weather");
    }
    if (Quantity.FREQUENCY.isImpossible(values.get(Quantity.FREQUENCY))) {
      sink.reject(
          RejectReason.IMPOSSIBLE_VALUE,
          Quantity.FREQUENCY.complaint(values.get(Quantity.FREQUENCY)));
      return;
    }
    measurement
        .values(values)
        .frequencyMhz(values.get(Quantity.FREQUENCY))
        .timeNs(layout.timeNs(fields).orElseGet(sink::arrivalTimeNs))
        .target(layout.integer(fields, layout.indexOf("target"), MOST_U32))
        .sample(layout.integer(fields, layout.indexOf("sample"), MOST_U32))
        .state((int) layout.integer(fields, layout.indexOf("state"), MOST_U16));
    String sensor = layout.text(fields, "sensor");
    int id = sensorId(sensor);
    if (measured && id < 0) {
      sink.reject(RejectReason.UNKNOWN_SENSOR, "no sensor is called " + quote(sensor));
      return;
    }
    if (values.hasAny(Quantity.READINGS)) {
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
