package io.refractd.station;

import io.refractd.air.Site;
import io.refractd.atmosphere.source.SourceKind;
import io.refractd.atmosphere.source.SourceKinds;
import io.refractd.format.file.InputFiles;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a station file, and reports all its mistakes at once. */
public final class StationFile {
  static final int LARGEST_FILE_BYTES = 1 << 20;

  private StationFile() {}

  /** Reads a file that must describe a whole station. */
  public static Station read(Path file) throws StationFileException {
    return parse(file, text(file), true);
  }

  /** Reads a file for its site and sensors; it may lack inputs and outputs. */
  public static Station readOffline(Path file) throws StationFileException {
    return parse(file, text(file), false);
  }

  public static Station parse(String name, String text) throws StationFileException {
    return parse(Path.of(name), text, true);
  }

  private static Station parse(Path file, String text, boolean live) throws StationFileException {
    TomlSection root = TomlSection.parse(file.toString(), "the file", text);
    root.expect(
        live ? List.of("station", "sensor", "input", "output") : List.of("station"),
        live
            ? List.of("weather", "atmosphere", "http", "journal", "tuning")
            : List.of(
                "sensor", "input", "output", "weather", "atmosphere", "http", "journal", "tuning"));

    Optional<TomlSection> station = root.section("station");
    int before = root.mistakeCount();
    Site site = station.map(StationFile::site).orElse(new Site(0, 0));
    Site soundSite = station.isPresent() && root.mistakeCount() == before ? site : null;
    String stationName = station.flatMap(section -> section.text("name")).orElse("");
    WeatherPolicy weather = WeatherSection.read(root.sectionOrEmpty("weather"), site);
    TomlSection atmosphere = root.sectionOrEmpty("atmosphere");
    RayTraceSettings rayTrace =
        RayTraceSettings.read(atmosphere, file).orElseGet(RayTraceSettings::builtIn);
    boolean placed = station.map(section -> section.has("longitude_deg")).orElse(true);
    Map<String, Path> folders = folders(atmosphere, file, placed);
    String gnssStation = atmosphere.text("gnss_station").orElse("");
    List<TomlSection> inputSections = root.sections("input");
    double ellipsoidM =
        station.flatMap(section -> section.quantity(Quantity.ELLIPSOID_HEIGHT)).orElse(Double.NaN);
    SensorSections sensors =
        new SensorSections(root.sections("sensor"), inputSections, rayTrace, soundSite, ellipsoidM);
    LinkSections links = new LinkSections(sensors, file);
    List<Station.Input> inputs = links.inputs(inputSections);
    TomlSection recording = root.sectionOrEmpty("journal");
    List<Station.Output> outputs =
        links.outputs(
            root.sections("output"),
            JournalPolicy.isEnabled(recording) && stationName.matches("[\\w-]*"));
    Endpoint http = root.section("http").flatMap(links::http).orElse(null);
    boolean forwards =
        outputs.stream().anyMatch(output -> output.endpoint().scheme() == Endpoint.Scheme.NATS);
    JournalPolicy journal = JournalPolicy.read(recording, file, forwards);
    Tuning tuning = Tuning.read(root.sectionOrEmpty("tuning"));
    root.refuseMistakes(file.toString());
    return new Station(
        stationName,
        site,
        weather,
        rayTrace,
        folders,
        gnssStation,
        sensors.all(),
        inputs,
        outputs,
        http,
        journal,
        tuning,
        stationName
            + root.json("input", "output", "http", "journal", "tuning")
            + unwrittenWiring(inputs, outputs));
  }

  static String text(Path file) throws StationFileException {
    try (InputStream in = InputFiles.open(file)) {
      return TextDecoding.read(in, LARGEST_FILE_BYTES);
    } catch (IOException e) {
      throw new StationFileException(file + ": " + MessageWording.cause(e));
    }
  }

  private static Site site(TomlSection section) {
    section.expect(
        List.of("name", "latitude_deg", "height_m"),
        List.of("longitude_deg", "ground_height_m", "ellipsoid_height_m"));
    return new Site(
            section.quantity(Quantity.LATITUDE).orElse(0.0),
            section.quantity(Quantity.HEIGHT).orElse(0.0),
            section.number("longitude_deg", -180, 360).orElse(Double.NaN))
        .over(section.quantity(Quantity.GROUND_HEIGHT).orElse(Double.NaN));
  }

  private static Map<String, Path> folders(TomlSection section, Path file, boolean hasLongitude) {
    if (section.has("gnss") != section.has("gnss_station")) {
      section.mistake(
          section.has("gnss") ? "gnss" : "gnss_station", "gnss and gnss_station go together");
    }
    Map<String, Path> folders = new HashMap<>();
    for (SourceKind<?> kind : SourceKinds.ALL) {
      String key = kind.key();
      Path folder = section.path(key, file).orElse(null);
      if (folder == null) {
        continue;
      }
      folders.put(key, folder);
      if (!Files.isDirectory(folder)) {
        section.mistake(key, key + ": " + folder + " is not a folder");
      }
      if (kind.needsLongitude() && !hasLongitude) {
        section.mistake(key, key + " needs longitude_deg in [station]");
      }
    }
    return Map.copyOf(folders);
  }

  /** A link changes too if its layout file does, or the id of a sensor that it names. */
  private static String unwrittenWiring(List<Station.Input> inputs, List<Station.Output> outputs) {
    return Stream.concat(
                inputs.stream().map(Station.Input::layout),
                outputs.stream().map(Station.Output::layout))
            .map(layout -> layout == null ? "" : layout.fingerprint() + " ")
            .collect(Collectors.joining())
        + inputs.stream().map(Station.Input::sensors).toList()
        + outputs.stream().map(Station.Output::sensors).toList();
  }
}
