package io.refractd.config;

import io.refractd.config.Endpoint.Scheme;
import io.refractd.format.InputFormat;
import io.refractd.format.csv.Columns;
import io.refractd.format.csv.CsvFormat;
import io.refractd.format.nmea.NmeaFormat;
import io.refractd.format.sbe.NativeFormat;
import io.refractd.text.Words;
import io.refractd.unit.Quantity;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads the keys of an {@code [[input]]} that say how its bytes are decoded. */
final class InputFormats {
  static final List<String> KEYS = List.of("sensor", "columns", "xdr_ids");

  private enum Format {
    NATIVE,
    CSV,
    NMEA
  }

  private final Sensors sensors;

  InputFormats(Sensors sensors) {
    this.sensors = sensors;
  }

  Optional<InputFormat> read(Section section, Scheme scheme) {
    boolean hasHeader = scheme != Scheme.UDP && scheme != Scheme.SERIAL;
    return section.choice("format", Format.class).map(name -> format(section, name, hasHeader));
  }

  private InputFormat format(Section section, Format name, boolean hasHeader) {
    Map.of("sensor", Format.CSV, "columns", Format.CSV, "xdr_ids", Format.NMEA)
        .forEach(
            (key, owner) -> {
              if (section.has(key) && owner != name) {
                section.mistake(key, key + " is for " + Words.label(owner) + " inputs");
              }
            });
    return switch (name) {
      case NATIVE -> new NativeFormat();
      case CSV -> csv(section, hasHeader);
      case NMEA ->
          new NmeaFormat(section.section("xdr_ids").map(InputFormats::xdrIds).orElse(Map.of()));
    };
  }

  private InputFormat csv(Section section, boolean hasHeader) {
    Optional<Integer> sensor = section.integer("sensor", 0, 65_535);
    if (sensor.isPresent() && !sensors.has(sensor.get())) {
      section.mistake("sensor", "no [[sensor]] has the id " + sensor.get());
    }
    if (!hasHeader && !section.has("columns")) {
      section.mistake("format", "csv over UDP or a serial port needs columns = [...]");
    }
    Columns columns =
        section
            .texts("columns")
            .flatMap(names -> section.attempt("columns", () -> new Columns(names)))
            .orElse(null);
    if (columns != null) {
      columns.nearMisses().forEach(text -> section.mistake("columns", text));
      String objection = CsvFormat.objection(columns, section.has("sensor"));
      if (objection != null) {
        section.mistake("columns", objection);
      }
    }
    return new CsvFormat(
        columns, sensor.map(OptionalInt::of).orElse(OptionalInt.empty()), sensors.idsByName());
  }

  private static Map<Quantity, String> xdrIds(Section section) {
    section.expect(List.of(), NmeaFormat.QUANTITIES.stream().map(Quantity::stem).toList());
    Map<Quantity, String> ids = new EnumMap<>(Quantity.class);
    NmeaFormat.QUANTITIES.forEach(q -> section.text(q.stem()).ifPresent(id -> ids.put(q, id)));
    return Map.copyOf(ids);
  }
}
