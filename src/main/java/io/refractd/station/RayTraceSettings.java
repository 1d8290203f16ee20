package io.refractd.station;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.air.LinkSekera;
import io.refractd.air.Profile;
import io.refractd.atmosphere.source.SourceKind;
import io.refractd.atmosphere.source.SourceKinds;
import io.refractd.format.csv.CsvFile;
import io.refractd.model.RayTrace;
import io.refractd.model.SiteFit;
import io.refractd.sample.QuantityValues;
import io.refractd.support.math.Earth;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.unit.Quantity;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A station's atmosphere for {@code ray-trace}. It holds its files' text for the journal.
 *
 * @param climate a climate file's text; empty unless the kind is {@code surface}
 * @param profile a profile's text, which outranks the kind; or empty
 */
public record RayTraceSettings(
    AtmosphereKind kind, String climate, String profile, double earthRadiusM) {
  private static final int MOST_PROFILE_LEVELS = 20_000;

  static RayTraceSettings builtIn() {
    return new RayTraceSettings(AtmosphereKind.SURFACE, SiteFit.builtInText(), "", NaN);
  }

  /** Reads the {@code [atmosphere]} table. */
  static Optional<RayTraceSettings> read(TomlSection section, Path file) {
    section.expect(
        List.of(),
        Stream.concat(
                Stream.of("kind", "climate", "gnss_station", "profile", "earth_radius_m"),
                SourceKinds.ALL.stream().map(SourceKind::key))
            .toList());
    AtmosphereKind kind = section.choice("kind", AtmosphereKind.class).orElse(null);
    Path climate = section.path("climate", file).orElse(null);
    Path profile = section.path("profile", file).orElse(null);
    Double radiusM = section.number("earth_radius_m").orElse(null);
    String blamed =
        Stream.of("profile", "climate", "earth_radius_m")
            .filter(section::has)
            .findFirst()
            .orElse("kind");
    boolean aloft = section.has("soundings") || section.has("weather_model");
    return section.attempt(blamed, () -> of(kind, climate, profile, radiusM, aloft));
  }

  /**
   * The settings for a user's choices, any of which may be absent.
   *
   * @param aloft whether there are soundings or a weather model
   * @throws IllegalArgumentException if they clash, or a file cannot be used
   */
  public static RayTraceSettings of(
      @Nullable AtmosphereKind kind,
      @Nullable Path climate,
      @Nullable Path profile,
      @Nullable Double earthRadiusM,
      boolean aloft) {
    if (profile != null && kind != null) {
      throw new IllegalArgumentException("a profile is a whole atmosphere; name no other with it");
    }
    if (profile == null && earthRadiusM != null) {
      throw new IllegalArgumentException("the Earth's radius goes with a profile");
    }
    AtmosphereKind chosen = Objects.requireNonNullElse(kind, AtmosphereKind.SURFACE);
    if ((climate != null || aloft) && (profile != null || chosen != AtmosphereKind.SURFACE)) {
      throw new IllegalArgumentException(
          "a climate and soundings go with the 'surface' atmosphere only, as a weather model does");
    }
    return load(
        chosen, climate, profile, Objects.requireNonNullElse(earthRadiusM, Earth.MEAN_RADIUS_M));
  }

  /** Reads the climate or profile file once, so the text that is checked is the text in use. */
  private static RayTraceSettings load(
      AtmosphereKind kind, @Nullable Path climate, @Nullable Path profile, double radiusM) {
    Path file = profile != null ? profile : climate;
    if (file == null) {
      String builtIn = kind == AtmosphereKind.SURFACE ? SiteFit.builtInText() : "";
      return new RayTraceSettings(kind, builtIn, "", radiusM);
    }
    try {
      String text = StationFile.text(file);
      RayTraceSettings settings =
          new RayTraceSettings(
              kind, profile == null ? text : "", profile == null ? "" : text, radiusM);
      settings.model(); // This throws if the text is not a valid climate or profile.
      return settings;
    } catch (StationFileException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + MessageWording.cause(e), e);
    }
  }

  public RayTrace model() {
    if (!profile.isEmpty()) {
      try {
        return RayTrace.through(readProfile());
      } catch (IOException e) {
        throw new IllegalArgumentException(MessageWording.cause(e), e);
      }
    }
    return switch (kind) {
      case SURFACE ->
          RayTrace.surface(
              climate.isEmpty() || climate.equals(SiteFit.builtInText())
                  ? SiteFit.builtIn()
                  : SiteFit.parse(climate));
      case CRPL -> RayTrace.crpl();
      case LINK_SEKERA_WINTER -> RayTrace.through(LinkSekera.WINTER);
      case LINK_SEKERA_SUMMER -> RayTrace.through(LinkSekera.SUMMER);
    };
  }

  private Profile readProfile() throws IOException {
    InputStream in = new ByteArrayInputStream(profile.getBytes(UTF_8));
    CsvFile file = CsvFile.open(new LineReader(TextDecoding.reader(in)));
    if (!file.columns().has(Quantity.ABOVE_STATION) || !file.columns().has(Quantity.REFRACTIVITY)) {
      throw new IllegalArgumentException("a profile needs above_station_m and refractivity_n");
    }
    List<QuantityValues> levels = new ArrayList<>();
    for (CsvFile.Row row = file.next(); row != null; row = file.next()) {
      if (levels.size() == MOST_PROFILE_LEVELS) {
        throw new IllegalArgumentException("a profile may have " + MOST_PROFILE_LEVELS + " levels");
      }
      try {
        levels.add(file.read(row));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("line " + row.line() + ": " + e.getMessage(), e);
      }
    }
    return Profile.of(
        earthRadiusM,
        levels.stream().mapToDouble(level -> level.get(Quantity.ABOVE_STATION)).toArray(),
        levels.stream().mapToDouble(level -> level.get(Quantity.REFRACTIVITY)).toArray());
  }
}
