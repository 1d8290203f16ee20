package io.refractd.station;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.model.RayTrace;
import io.refractd.model.SiteFit;
import io.refractd.support.math.Earth;
import io.refractd.support.text.MessageWording;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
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

  static RayTraceSettings builtIn() {
    return new RayTraceSettings(AtmosphereKind.SURFACE, SiteFit.builtInText(), "", NaN);
  }

  /** Reads the {@code [atmosphere]} table. */
  static Optional<RayTraceSettings> read(TomlSection section, Path file) {
    section.expect(
        List.of(),
        List.of(
            "kind",
            "climate",
            "soundings",
            "weather_model",
            "ionosphere",
            "gnss",
            "gnss_station",
            "profile",
            "earth_radius_m"));
    AtmosphereKind kind = section.choice("kind", AtmosphereKind.class).orElse(null);
    Path climate = section.path("climate", file).orElse(null);
    Path profile = section.path("profile", file).orElse(null);
    Double radiusM = section.number("earth_radius_m").orElse(null);
    String blamed =
        Stream.of("profile", "climate", "earth_radius_m")
            .filter(section::has)
            .findFirst()
            .orElse("kind");
    return section.attempt(
        blamed,
        () -> {
          AtmosphereKind.requireCompatible(
              kind,
              climate,
              profile,
              radiusM,
              section.has("soundings") || section.has("weather_model"));
          return load(
              Objects.requireNonNullElse(kind, AtmosphereKind.SURFACE),
              climate,
              profile,
              Objects.requireNonNullElse(radiusM, Earth.MEAN_RADIUS_M));
        });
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
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + MessageWording.cause(e), e);
    }
  }

  public RayTrace model() {
    if (!profile.isEmpty()) {
      try {
        return RayTrace.through(
            AtmosphereKind.profile(
                new ByteArrayInputStream(profile.getBytes(UTF_8)), earthRadiusM));
      } catch (IOException e) {
        throw new IllegalArgumentException(MessageWording.cause(e), e);
      }
    }
    if (climate.isEmpty() || climate.equals(SiteFit.builtInText())) {
      return AtmosphereKind.model(kind, null, null, null, false);
    }
    return RayTrace.surface(SiteFit.parse(climate));
  }
}
