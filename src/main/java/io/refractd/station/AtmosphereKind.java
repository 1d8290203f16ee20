package io.refractd.station;

import io.refractd.air.LinkSekera;
import io.refractd.air.Profile;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.file.InputFiles;
import io.refractd.model.RayTrace;
import io.refractd.model.SiteFit;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.support.math.Earth;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The atmospheres that {@code ray-trace} can be told to assume. */
public enum AtmosphereKind {
  SURFACE,
  CRPL,
  LINK_SEKERA_WINTER,
  LINK_SEKERA_SUMMER;

  private static final int MOST_PROFILE_LEVELS = 20_000;

  /**
   * The model for a user's choices, any of which may be absent.
   *
   * @throws IllegalArgumentException if they clash, or a file cannot be used
   */
  public static RayTrace model(
      @Nullable AtmosphereKind kind,
      @Nullable Path climate,
      @Nullable Path profile,
      @Nullable Double earthRadiusM,
      boolean soundings) {
    requireCompatible(kind, climate, profile, earthRadiusM, soundings);
    Path file = profile != null ? profile : climate;
    if (file == null) {
      return switch (kind == null ? SURFACE : kind) {
        case SURFACE -> RayTrace.surface(SiteFit.builtIn());
        case CRPL -> RayTrace.crpl();
        case LINK_SEKERA_WINTER -> RayTrace.through(LinkSekera.WINTER);
        case LINK_SEKERA_SUMMER -> RayTrace.through(LinkSekera.SUMMER);
      };
    }
    try (InputStream in = InputFiles.open(file)) {
      return profile != null
          ? RayTrace.through(profile(in, earthRadiusM == null ? Earth.MEAN_RADIUS_M : earthRadiusM))
          : RayTrace.surface(SiteFit.parse(TextDecoding.read(in, StationFile.LARGEST_FILE_BYTES)));
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + MessageWording.cause(e), e);
    }
  }

  static void requireCompatible(
      @Nullable AtmosphereKind kind,
      @Nullable Path climate,
      @Nullable Path profile,
      @Nullable Double earthRadiusM,
      boolean soundings) {
    if (profile != null && kind != null) {
      throw new IllegalArgumentException("a profile is a whole atmosphere; name no other with it");
    }
    if (profile == null && earthRadiusM != null) {
      throw new IllegalArgumentException("the Earth's radius goes with a profile");
    }
    if ((climate != null || soundings) && (profile != null || (kind != null && kind != SURFACE))) {
      throw new IllegalArgumentException(
          "a climate and soundings go with the 'surface' atmosphere only, as a weather model does");
    }
  }

  static Profile profile(InputStream in, double radiusM) throws IOException {
    CsvFile file = CsvFile.open(TextDecoding.reader(in));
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
        radiusM,
        levels.stream().mapToDouble(level -> level.get(Quantity.ABOVE_STATION)).toArray(),
        levels.stream().mapToDouble(level -> level.get(Quantity.REFRACTIVITY)).toArray());
  }
}
