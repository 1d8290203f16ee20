package io.refractd.station;

import io.refractd.format.record.RecordLayout;
import io.refractd.format.wire.InputFormat;
import io.refractd.format.wire.PollCommand;
import io.refractd.station.Endpoint.Scheme;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the {@code [[input]]}, {@code [[output]]} and {@code [http]} tables. */
final class LinkSections {
  private static final int DEFAULT_QUEUE_BYTES = 4 << 20;
  private static final double DEFAULT_MAX_AGE_MS = 250;
  private static final List<String> INPUT_KEYS =
      Stream.concat(
              InputFormatKeys.KEYS.stream(), Stream.of("pressure", "duplicate_group", "sensors"))
          .toList();

  private final InputFormatKeys formats;
  private final SensorSections sensors;
  private final Path file;

  /** What is listened on or opened so far, with its line. */
  private final Map<Endpoint, Integer> taken = new LinkedHashMap<>();

  LinkSections(SensorSections sensors, Path file) {
    this.sensors = sensors;
    this.file = file;
    formats = new InputFormatKeys(sensors, file);
  }

  List<Station.Input> inputs(List<TomlSection> sections) {
    List<Station.Input> inputs = new ArrayList<>();
    for (TomlSection section : sections) {
      section.expect(List.of("url", "format"), withAccess(INPUT_KEYS));
      Optional<Endpoint> endpoint = endpoint(section, "url", "");
      endpoint.ifPresent(
          url -> {
            if (url.scheme() == Scheme.UDP || url.scheme() == Scheme.TCP) {
              listen(section, "url", url);
            } else if (url.scheme() == Scheme.NATS) {
              section.mistake("url", "nats:// is for outputs");
            } else {
              reach(section, url);
              take(section, "url", url);
            }
          });
      Scheme scheme = endpoint.map(Endpoint::scheme).orElse(Scheme.TCP);
      Optional<InputFormat> format = formats.read(section, scheme);
      PollCommand poll = format.map(one -> InputFormatKeys.poll(section, scheme, one)).orElse(null);
      Station.Pressure pressure =
          section.choice("pressure", Station.Pressure.class).orElse(Station.Pressure.STATION);
      boolean hasWeather = format.map(InputFormat::carriesWeather).orElse(true);
      section.onlyFor("pressure", hasWeather, "an input that carries weather");
      section.onlyFor("sensors", hasWeather, "an input that carries weather");
      Set<Integer> served = sensors.listedIn(section, "sensors");
      String group = section.text("duplicate_group").orElse(null);
      if (endpoint.isPresent() && format.isPresent()) {
        Station.Input input =
            new Station.Input(endpoint.get(), format.get(), poll, pressure, group, served);
        checkGroup(section, input, inputs);
        inputs.add(input);
      }
    }
    return List.copyOf(inputs);
  }

  List<Station.Output> outputs(List<TomlSection> sections, boolean forwardable) {
    List<Station.Output> outputs = new ArrayList<>();
    for (TomlSection section : sections) {
      section.expect(
          List.of("url", "format"),
          withAccess(
              List.of(
                  "queue_bytes",
                  "resume",
                  "credentials",
                  "sensors",
                  "max_age_ms",
                  "layout",
                  "position")));
      Optional<Endpoint> endpoint = endpoint(section, "url", "");
      endpoint.ifPresent(url -> checkOutput(section, url, forwardable));
      Optional<OutputFormat> format = section.choice("format", OutputFormat.class);
      boolean resume = section.flag("resume").orElse(false);
      int queueBytes = section.integer("queue_bytes", 1 << 16, 1 << 30).orElse(DEFAULT_QUEUE_BYTES);
      Set<Integer> ids = sensors.listedIn(section, "sensors");
      // A frame's latency_ns, from which its age is known, stops at 4.29 s.
      long maxAgeNs =
          Math.round(1e6 * section.number("max_age_ms", 1, 4000).orElse(DEFAULT_MAX_AGE_MS));
      boolean ofRecords = format.equals(Optional.of(OutputFormat.RECORD));
      RecordLayout layout = ofRecords ? outputLayout(section) : null;
      section.onlyFor("layout", ofRecords || format.isEmpty(), "record outputs");
      if (endpoint.isPresent() && format.isPresent() && (layout != null || !ofRecords)) {
        Station.Output output =
            new Station.Output(
                endpoint.get(),
                format.get(),
                layout,
                queueBytes,
                resume,
                ids,
                maxAgeNs,
                sensors.ratesHz(ids),
                position(section, format.get(), layout, ids));
        if (output.endpoint().scheme() == Scheme.SERIAL) {
          new LineCapacity(output).mistake().ifPresent(text -> section.mistake("url", text));
        }
        outputs.add(output);
      }
    }
    return List.copyOf(outputs);
  }

  Optional<Endpoint> http(TomlSection section) {
    section.expect(List.of("listen"), List.of("allow", "max_connections", "hosts"));
    Optional<Endpoint> endpoint = endpoint(section, "listen", "tcp://");
    endpoint.ifPresent(url -> listen(section, "listen", url));
    return endpoint;
  }

  /** A layout asks for positions by having their fields. */
  private boolean position(
      TomlSection section, OutputFormat format, @Nullable RecordLayout layout, Set<Integer> ids) {
    boolean hasFields = layout != null && layout.hasPosition();
    boolean position = section.flag("position").orElse(hasFields);
    String objection =
        position
            ? format.objectionToPositions(layout)
            : hasFields ? "position is false, but the layout has fields for one" : null;
    if (objection != null) {
      section.mistake("position", objection);
    } else if (position) {
      sensors.requireSurveys(section, section.has("position") ? "position" : "layout", ids);
    }
    return position;
  }

  private @Nullable RecordLayout outputLayout(TomlSection section) {
    RecordLayout layout = LayoutFile.named(section, file).orElse(null);
    if (layout != null && !layout.measures()) {
      section.mistake("layout", layout.name() + " has no elevation, so it cannot carry samples");
    }
    return layout;
  }

  private static void checkGroup(
      TomlSection section, Station.Input input, List<Station.Input> earlier) {
    String group = input.duplicateGroup();
    if (group == null) {
      return;
    }
    if (!group.matches("[\\w-]+")) {
      section.mistake("duplicate_group", "duplicate_group is a name of letters, digits, - and _");
    } else if (input.endpoint().scheme() == Scheme.SERIAL) {
      section.mistake("duplicate_group", "duplicate_group is for UDP and TCP inputs");
    } else if (earlier.stream()
        .filter(other -> group.equals(other.duplicateGroup()))
        .anyMatch(
            other ->
                other.pressure() != input.pressure()
                    || !other.sensors().equals(input.sensors())
                    || other.format().getClass() != input.format().getClass())) {
      section.mistake(
          "duplicate_group",
          "the inputs of a group carry the same data, so give them the same format and pressure,"
              + " and the same sensors");
    }
  }

  private void checkOutput(TomlSection section, Endpoint url, boolean forwardable) {
    section.onlyFor("max_age_ms", url.isLine(), "serial:// and tcp-connect:// outputs");
    section.onlyFor("queue_bytes", url.scheme() == Scheme.TCP, "tcp:// outputs");
    section.onlyFor("resume", url.scheme() == Scheme.TCP, "tcp:// outputs");
    if (url.scheme() == Scheme.TCP) {
      listen(section, "url", url);
    } else {
      if (url.scheme() == Scheme.NATS && !forwardable) {
        section.mistake(
            "url",
            "nats:// needs the journal, and a station name of only letters, digits, - and _");
      }
      reach(section, url);
      // Also catches frames sent to one of our own inputs, or twice to one subscriber.
      take(section, "url", url);
    }
  }

  private static List<String> withAccess(List<String> keys) {
    return Stream.concat(AccessRules.KEYS.stream(), keys.stream()).toList();
  }

  private Optional<Endpoint> endpoint(TomlSection section, String key, String prefix) {
    Optional<Endpoint> endpoint = section.parsed(key, url -> Endpoint.parse(prefix + url));
    AccessRules access =
        AccessRules.read(section, endpoint.map(Endpoint::scheme).orElse(Scheme.TCP), file);
    return endpoint.map(url -> url.with(access));
  }

  private void listen(TomlSection section, String key, Endpoint url) {
    if (!url.isLoopback() && !section.has("allow")) {
      section.mistake(
          key,
          "this listens beyond loopback, so it needs a list such as allow = [\"10.1.0.0/24\"]");
    }
    take(section, key, url);
  }

  private static void reach(TomlSection section, Endpoint url) {
    if (url.scheme() != Scheme.SERIAL
        && url.servers().stream().anyMatch(one -> one.port() == 0 || one.isWildcard())) {
      section.mistake("url", "this is a destination, so it needs a real address and port");
    }
  }

  private void take(TomlSection section, String key, Endpoint url) {
    Optional<Endpoint> other = taken.keySet().stream().filter(used -> clash(url, used)).findFirst();
    other.ifPresent(
        used -> section.mistake(key, "line " + taken.get(used) + " uses this port too"));
    taken.put(url, section.lineOf(key));
  }

  private static boolean clash(Endpoint one, Endpoint other) {
    if (one.scheme() != other.scheme() || one.port() != other.port()) {
      return false;
    }
    if (one.scheme() == Scheme.SERIAL) {
      return one.host().equals(other.host());
    }
    boolean sameHost =
        one.host().equals(other.host())
            ? one.options().equals(other.options())
            : (one.isWildcard() && other.isLoopback()) || (other.isWildcard() && one.isLoopback());
    return one.port() != 0 && sameHost;
  }
}
