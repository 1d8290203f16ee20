package io.refractd.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.InputFormat;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Live CSV: measurements and weather, one row a line.
 *
 * @param columns if null, each connection's first line gives them
 * @param sensor the id for rows that name none
 * @param headings what the sender's own headings stand for
 */
public record CsvFormat(@Nullable ColumnLayout columns, OptionalInt sensor, HeadingMap headings)
    implements InputFormat {
  private static final String USUAL_HEADER =
      "time,sensor,target,sample,range_m,azimuth_deg,elevation_deg,range_rate_mps,"
          + "elevation_rate_dps,pressure_hpa,temperature_c,humidity_pct";
  private static final ColumnLayout USUAL =
      new ColumnLayout(RowFields.ofLine(USUAL_HEADER, ','), HeadingMap.NONE);

  /** Why rows with these columns could not be used live, or null if they can. */
  public static @Nullable String objection(ColumnLayout columns, boolean inputNamesSensor) {
    // The arrival would stand in for the sample's own time, with nothing to show it.
    String unreadTime = columns.unreadTime(List.of());
    if (unreadTime != null) {
      return unreadTime;
    }
    boolean measures = columns.has(Quantity.RANGE) || columns.has(Quantity.ELEVATION);
    if (!measures) {
      return Quantity.READINGS.stream().anyMatch(columns::has)
          ? null
          : "the columns hold neither measurements nor weather";
    }
    if (!columns.has(Quantity.ELEVATION)) {
      return "a range needs an elevation column: " + ColumnNames.of(Quantity.ELEVATION);
    }
    return inputNamesSensor || columns.indexOf("sensor") >= 0
        ? null
        : "there is no sensor column, so the input needs a 'sensor' key";
  }

  @Override
  public Decoder newDecoder(DecoderSink sink) {
    return new CsvDecoder(sink, this);
  }

  @Override
  public boolean carriesWeather() {
    return written().hasWeather();
  }

  @Override
  public boolean carriesMeasurementsOf(int id) {
    return written().has(Quantity.ELEVATION)
        && (sensor.isPresent() ? sensor.getAsInt() == id : written().indexOf("sensor") >= 0);
  }

  @Override
  public byte[] preamble() {
    TextBuffer header = new TextBuffer(256);
    for (String heading : written().headings()) {
      CsvEncoder.addField(heading, header.length() == 0 ? header : header.add(','));
    }
    return columns == null ? line(List.of(header.toString())) : new byte[0];
  }

  @Override
  public byte[] write(Sample measurement) {
    return row(
        measurement.timeNs(),
        measurement.values(),
        Map.of(
            "sensor",
            (long) measurement.sensor(),
            "target",
            measurement.target(),
            "sample",
            measurement.sample(),
            "state",
            (long) measurement.state()));
  }

  @Override
  public byte[] write(long timeNs, QuantityValues reading) {
    return row(timeNs, reading, Map.of());
  }

  private ColumnLayout written() {
    if (columns != null) {
      return columns;
    }
    return headings.isEmpty()
        ? USUAL
        : new ColumnLayout(headings.completedBy(USUAL.headings()), headings);
  }

  private byte[] row(long timeNs, QuantityValues values, Map<String, Long> integers) {
    ColumnLayout layout = written();
    List<String> fields = new ArrayList<>();
    for (int i = 0; i < layout.size(); i++) {
      fields.add(
          switch (layout.key(i)) {
            case "time" -> new TextBuffer(32).addTime(timeNs).toString();
            case "time_ns" -> Long.toString(timeNs);
            default -> Objects.toString(integers.get(layout.key(i)), "");
          });
    }
    for (ColumnLayout.Numeric numeric : layout.numerics()) {
      if (values.has(numeric.quantity())) {
        double value = numeric.unit().fromStandard(values.get(numeric.quantity()));
        int decimals = Math.abs(value) < 1 ? 14 : Math.abs(value) < 1e5 ? 9 : 6;
        fields.set(numeric.index(), Decimals.fixed(value, decimals));
      }
    }
    return line(fields);
  }

  private static byte[] line(List<String> fields) {
    return (String.join(",", fields) + "\n").getBytes(UTF_8);
  }
}
