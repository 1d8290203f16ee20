package io.refractd.station;

import static java.lang.Double.NaN;

import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFormat;
import io.refractd.format.csv.HeadingMap;
import io.refractd.format.record.FieldRole;
import io.refractd.format.record.RecordFormat;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.format.wire.InputFormat;
import io.refractd.format.wire.PollCommand;
import io.refractd.format.wire.WeatherFormat;
import io.refractd.format.wire.nmea.NmeaFormat;
import io.refractd.format.wire.paroscientific.ParoscientificFormat;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.format.wire.vaisala.VaisalaFormat;
import io.refractd.station.Endpoint.Scheme;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the keys of an {@code [[input]]} that say how its bytes are decoded. */
final class InputFormatKeys {
  static final List<String> KEYS =
      List.of(
          "sensor",
          "columns",
          "headings",
          "layout",
          "xdr_ids",
          "doppler_factor",
          "poll",
          "poll_interval_s",
          "poll_to");

  private static final double DEFAULT_POLL_INTERVAL_S = 10;

  private enum Format {
    NATIVE,
    CSV,
    UTDF,
    RECORD,
    NMEA,
    VAISALA,
    PAROSCIENTIFIC;

    boolean takes(String key) {
      return switch (key) {
        case "sensor" -> this == CSV || this == UTDF || this == RECORD;
        case "layout" -> this == RECORD;
        case "columns", "headings" -> this == CSV;
        case "doppler_factor" -> this == UTDF;
        case "xdr_ids" -> this == NMEA || this == VAISALA;
        default -> this == NMEA || this == VAISALA || this == PAROSCIENTIFIC;
      };
    }
  }

  private final SensorSections sensors;
  private final Path file;

  InputFormatKeys(SensorSections sensors, Path file) {
    this.file = file;
    this.sensors = sensors;
  }

  Optional<InputFormat> read(TomlSection section, Scheme scheme) {
    return section.choice("format", Format.class).map(name -> format(section, name, scheme));
  }

  private @Nullable InputFormat format(TomlSection section, Format name, Scheme scheme) {
    for (String key : KEYS) {

      String owners =
          Stream.of(Format.values())
              .filter(owner -> owner.takes(key))
              .map(MessageWording::label)
              .collect(Collectors.joining(", "));
      section.onlyFor(key, name.takes(key), owners + " inputs");
    }
    return switch (name) {
      case NATIVE -> new NativeFormat();
      case CSV -> csv(section, scheme != Scheme.UDP && scheme != Scheme.SERIAL);
      case UTDF -> utdf(section);
      case RECORD -> records(section);
      case NMEA -> new NmeaFormat(xdrIds(section));
      case VAISALA -> new VaisalaFormat(xdrIds(section));
      case PAROSCIENTIFIC -> new ParoscientificFormat();
    };
  }

  private Optional<Integer> sensor(TomlSection section) {
    Optional<Integer> sensor = section.integer("sensor", 0, 65_535);
    if (sensor.isPresent() && !sensors.has(sensor.get())) {
      section.mistake("sensor", "no [[sensor]] has the id " + sensor.get());
    }
    return sensor;
  }

  private @Nullable InputFormat records(TomlSection section) {
    int id = sensor(section).orElse(0);
    RecordLayout layout = LayoutFile.named(section, file).orElse(null);
    if (layout == null) {
      return null;
    }
    if (layout.measures() && !layout.has(FieldRole.SENSOR) && !section.has("sensor")) {
      section.mistake(
          "layout", "the layout has no sensor field, so the input needs a 'sensor' key");
    }
    return new RecordFormat(layout, id);
  }

  private InputFormat utdf(TomlSection section) {
    if (!section.has("sensor")) {
      section.mistake("format", "UTDF carries no sensor id, so the input needs a 'sensor' key");
    }
    int id = sensor(section).orElse(0);
    Optional<Double> factor =
        section.number(
            "doppler_factor", UtdfFormat.LEAST_DOPPLER_FACTOR, UtdfFormat.MOST_DOPPLER_FACTOR);
    boolean laser = sensors.all().stream().anyMatch(one -> one.id() == id && one.isLaser());
    return new UtdfFormat(id, factor.orElse(NaN), laser);
  }

  /** How to ask for a reading, or null if the instrument sends them unasked. */
  static @Nullable PollCommand poll(TomlSection section, Scheme scheme, InputFormat format) {
    if (!(format instanceof WeatherFormat)) {
      return null;
    }
    String usualCommand = format instanceof ParoscientificFormat ? ParoscientificFormat.POLL : "";
    boolean reachable = scheme != Scheme.UDP || section.has("poll_to");
    String command = section.text("poll").orElse(reachable ? usualCommand : "");
    if (command.isEmpty()) {
      Stream.of("poll_interval_s", "poll_to")
          .filter(section::has)
          .forEach(key -> section.mistake(key, key + " needs a command in 'poll'"));
      return null;
    }
    if (!command.matches("[ -~]{1,80}")) {
      section.mistake("poll", "poll must be one short line of ASCII; its line end is added");
    }
    if (!reachable) {
      section.mistake(
          "poll", "over UDP, poll needs the sensor's address: poll_to = \"10.1.0.9:4001\"");
    }
    section.onlyFor("poll_to", scheme == Scheme.UDP, "udp:// inputs");
    Optional<Endpoint> to = section.parsed("poll_to", InputFormatKeys::destination);
    double intervalS = section.number("poll_interval_s", 0.1, 3600).orElse(DEFAULT_POLL_INTERVAL_S);
    return new PollCommand(
        format instanceof VaisalaFormat ? VaisalaFormat.command(command) : command + "\r\n",
        Math.round(intervalS * 1e9),
        to.map(Endpoint::host).orElse(""),
        to.map(Endpoint::port).orElse(0));
  }

  private static Endpoint destination(String hostAndPort) {
    Endpoint to = Endpoint.parse("udp://" + hostAndPort);
    if (to.port() == 0 || to.isWildcard() || to.isMulticast()) {
      throw new IllegalArgumentException("poll_to needs one sensor's address and port");
    }
    return to;
  }

  private InputFormat csv(TomlSection section, boolean hasHeader) {
    Optional<Integer> sensor = sensor(section);
    if (!hasHeader && !section.has("columns")) {
      section.mistake("format", "csv over UDP or a serial port needs columns = [...]");
    }
    HeadingMap headings = headings(section);
    ColumnLayout columns =
        section
            .texts("columns")
            .flatMap(names -> section.attempt("columns", () -> new ColumnLayout(names, headings)))
            .orElse(null);
    if (columns != null) {
      columns.nearMisses().forEach(text -> section.mistake("columns", text));
      String objection = CsvFormat.objection(columns, section.has("sensor"));
      if (objection != null) {
        section.mistake("columns", objection);
      }
    }
    return new CsvFormat(
        columns, sensor.map(OptionalInt::of).orElse(OptionalInt.empty()), headings);
  }

  private static HeadingMap headings(TomlSection input) {
    HeadingMap map = HeadingMap.NONE;
    TomlSection table = input.sectionOrEmpty("headings");
    for (String heading : table.keys()) {
      HeadingMap before = map;
      map = table.parsed(heading, name -> before.with(heading, name)).orElse(before);
    }
    return map;
  }

  private static Map<Quantity, String> xdrIds(TomlSection input) {
    Map<Quantity, String> ids = new EnumMap<>(Quantity.class);
    TomlSection section = input.sectionOrEmpty("xdr_ids");
    section.expect(List.of(), Quantity.USUAL.stream().map(Quantity::stem).toList());
    Quantity.USUAL.forEach(q -> section.text(q.stem()).ifPresent(id -> ids.put(q, id)));
    return Map.copyOf(ids);
  }
}
