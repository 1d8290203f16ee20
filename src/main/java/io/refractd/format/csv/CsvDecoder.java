package io.refractd.format.csv;

import io.refractd.format.LineDecoder;
import io.refractd.format.Reason;
import io.refractd.format.Sink;
import io.refractd.frame.Measurement;
import io.refractd.frame.Values;
import io.refractd.text.Decimals;
import io.refractd.text.Words;
import io.refractd.unit.Quantity;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one sender's live rows. A row may hold a measurement, a weather reading, or both. */
final class CsvDecoder extends LineDecoder {
  private static final long MOST_U16 = 0xFFFF;
  private static final long MOST_U32 = 0xFFFF_FFFFL;

  private final CsvFormat format;
  private final Measurement measurement = new Measurement();
  private @Nullable Columns columns;
  private boolean mayBeTail;

  CsvDecoder(Sink sink, CsvFormat format) {
    super(sink);
    this.format = format;
    columns = format.columns();
  }

  @Override
  public void joinedLate() {
    mayBeTail = columns != null;
  }

  @Override
  protected void line(String text) {
    boolean tail = mayBeTail;
    mayBeTail = false;
    if (text.startsWith("#")) {
      return;
    }
    Fields fields = Fields.ofLine(text, ',');
    try {
      if (columns == null || Columns.isHeader(fields, Columns::isQuantity)) {
        // Under a header that cannot be used, rows must not be read in the old one's units.
        columns = null;
        columns = header(fields);
      } else if (tail) {
        sink.reject(Reason.TRUNCATED, "the start of " + Words.quote(text) + " may be missing");
      } else {
        row(columns, fields);
      }
    } catch (IllegalArgumentException e) {
      sink.reject(Reason.MALFORMED, e.getMessage() + ", in " + Words.quote(text));
    }
  }

  private Columns header(List<String> fields) {
    Columns header = new Columns(fields);
    String objection = CsvFormat.objection(header, format.sensor().isPresent());
    if (objection != null) {
      throw new IllegalArgumentException("a header must come first, and " + objection);
    }
    header.nearMisses().forEach(sink::warn);
    if (Stream.of(Quantity.LATITUDE, Quantity.HEIGHT, Quantity.WAVELENGTH).anyMatch(header::has)) {
      sink.warn("the site and the wavelength come from the station file, not from columns");
    }
    return header;
  }

  private void row(Columns layout, Fields fields) {
    Values values = layout.read(fields, new Values());
    boolean measured = values.has(Quantity.RANGE) || values.has(Quantity.ELEVATION);
    if (!measured && !values.hasAny(Quantity.WEATHER)) {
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
    if (measured && id < 0) {
      sink.reject(Reason.UNKNOWN_SENSOR, "no sensor is called " + Words.quote(sensor));
      return;
    }
    if (values.hasAny(Quantity.WEATHER)) {
      sink.weather(values.timeNs(measurement.timeNs()).unchecked(true));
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
    return isId ? (int) number : format.sensorIds().getOrDefault(text, -1);
  }
}
