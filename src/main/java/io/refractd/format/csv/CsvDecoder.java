package io.refractd.format.csv;

import io.refractd.format.LineDecoder;
import io.refractd.format.Reason;
import io.refractd.format.Sink;
import io.refractd.frame.Measurement;
import io.refractd.frame.Values;
import io.refractd.text.Decimals;
import io.refractd.text.Timestamps;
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

  CsvDecoder(Sink sink, CsvFormat format) {
    super(sink);
    this.format = format;
    columns = format.columns();
  }

  @Override
  protected void line(String text) {
    if (text.startsWith("#")) {
      return;
    }
    List<String> fields = Fields.splitLine(text, ',');
    try {
      if (columns == null) {
        columns = header(fields);
      } else if (!fields.equals(columns.headings())) {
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

  private void row(Columns layout, List<String> fields) {
    Values values = layout.read(fields);
    boolean measured = values.has(Quantity.RANGE) || values.has(Quantity.ELEVATION);
    if (values.hasAny(Quantity.WEATHER)) {
      sink.weather(values);
    } else if (!measured) {
      throw new IllegalArgumentException("there is neither a measurement nor weather");
    }
    if (!measured) {
      return;
    }
    String sensor = layout.text(fields, "sensor");
    int id = sensorId(sensor);
    if (id < 0) {
      sink.reject(Reason.UNKNOWN_SENSOR, "no sensor is called " + Words.quote(sensor));
      return;
    }
    measurement
        .values(values)
        .sensor(id)
        .timeNs(timeNs(layout, fields))
        .target(integer(layout, fields, "target", MOST_U32))
        .sample(integer(layout, fields, "sample", MOST_U32))
        .state((int) integer(layout, fields, "state", MOST_U16));
    sink.measurement(measurement);
  }

  private int sensorId(String text) {
    if (text.isEmpty()) {
      return format.sensor().orElse(-1);
    }
    double number = Decimals.parse(text);
    boolean isId = number >= 0 && number <= MOST_U16 && number == Math.rint(number);
    return isId ? (int) number : format.sensorIds().getOrDefault(text, -1);
  }

  private static long timeNs(Columns layout, List<String> fields) {
    if (!layout.text(fields, "time_ns").isEmpty()) {
      return integer(layout, fields, "time_ns", Long.MAX_VALUE);
    }
    String time = layout.text(fields, "time");
    return time.isEmpty() ? Timestamps.nowNs() : Timestamps.parseNs(time);
  }

  private static long integer(Columns layout, List<String> fields, String key, long most) {
    String text = layout.text(fields, key);
    long value;
    try {
      value = text.isEmpty() ? 0 : Long.parseLong(text);
    } catch (NumberFormatException e) {
      value = -1;
    }
    if (value < 0 || value > most) {
      throw new IllegalArgumentException(
          key + " " + Words.quote(text) + " is not a whole number from 0 to " + most);
    }
    return value;
  }
}
