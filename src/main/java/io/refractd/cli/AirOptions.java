package io.refractd.cli;

import static io.refractd.cli.Subcommand.refuseIf;

import io.refractd.air.Site;
import io.refractd.atmosphere.AirResolver;
import io.refractd.atmosphere.AirSource;
import io.refractd.atmosphere.source.SourceKind;
import io.refractd.atmosphere.source.SourceKinds;
import io.refractd.format.file.gnss.GnssRequest;
import io.refractd.model.ModelName;
import io.refractd.model.RayTrace;
import io.refractd.model.SingleLayer;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.AtmosphereKind;
import io.refractd.station.ElevationKind;
import io.refractd.station.RayTraceSettings;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.StationSetup;
import io.refractd.tool.correct.WeatherLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The options that say what the air is like, shared by every command that needs it. */
final class AirOptions {
  private final QuantityOptions quantities = new QuantityOptions();
  private final Map<String, OptionSpec> sources = new HashMap<>();

  /** What a command's other options choose, of which null is no choice. */
  record Choices(
      String sensor,
      @Nullable ModelName model,
      Map<String, Double> constants,
      @Nullable ElevationKind elevation,
      @Nullable Double barometerHeightM,
      UnaryOperator<AnglesAlone> anglesAlone) {}

  @Option(
      names = "--atmosphere",
      paramLabel = "NAME",
      description =
          "For ray-trace: surface (the default), crpl, link-sekera-winter or link-sekera-summer.")
  private @Nullable AtmosphereKind atmosphere;

  @Option(
      names = "--gnss-station",
      paramLabel = "NAME",
      description = "Whose delays to take from a SINEX_TRO file.")
  private String gnssStation = "";

  @Option(
      names = "--climate",
      paramLabel = "FILE",
      description = "A site's own climate, from assess.")
  private @Nullable Path climate;

  @Option(
      names = "--profile",
      paramLabel = "FILE",
      description = "A whole atmosphere: CSV of above_station_m and refractivity_n.")
  private @Nullable Path profile;

  @Option(
      names = "--earth-radius-m",
      paramLabel = "N",
      description = "With a profile: the station's distance from the centre (default: 6371000).")
  private @Nullable Double earthRadiusM;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A station file, for its site, sensors, atmosphere and fallback weather.")
  private @Nullable Path config;

  @Option(
      names = "--standard-weather",
      description = "Use the standard atmosphere where there is no weather.")
  private boolean standardWeather;

  @Option(
      names = "--accuracy",
      paramLabel = "NAME=N",
      split = ",",
      description =
          "A weather sensor's own error, which is in the sigmas: pressure_hpa (0.3 by default),"
              + " temperature_c (0.3) or humidity_pct (3); may be repeated.")
  private Map<String, Double> accuracy = new LinkedHashMap<>();

  /** Adds these to a command's parser, with an option for each source, and each quantity, too. */
  CommandLine addTo(CommandLine line) {
    line.addMixin("air", this);
    for (SourceKind<?> kind : SourceKinds.ALL) {
      OptionSpec option =
          OptionSpec.builder(kind.option())
              .type(List.class)
              .auxiliaryTypes(Path.class)
              .paramLabel("FILE")
              .description(kind.help() + ", or a folder of them; may be repeated.")
              .build();
      line.getCommandSpec().addOption(option);
      sources.put(kind.key(), option);
    }
    quantities.addTo(line.getCommandSpec());
    return line;
  }

  boolean isLinkSekera() {
    return atmosphere == AtmosphereKind.LINK_SEKERA_WINTER
        || atmosphere == AtmosphereKind.LINK_SEKERA_SUMMER;
  }

  /**
   * Reads the files that the options name.
   *
   * @param recorded a journal's station, which serves unless there is a station file
   */
  CorrectionSettings settings(
      Choices choices, @Nullable StationSetup recorded, Consumer<String> notes)
      throws IOException, StationFileException {
    ModelName model = choices.model();
    refuseIf(
        config == null && recorded == null && !choices.sensor().isEmpty(),
        "--sensor needs --config");
    Station file = config == null ? null : StationFile.readOffline(config);
    StationSetup station = file == null ? recorded : StationSetup.of(file);
    refuseIf(
        !choices.constants().isEmpty()
            && model != ModelName.SINGLE_LAYER
            && (model != null || station == null),
        "--constant needs --model single-layer");
    SingleLayer.Constants.PUBLISHED.with(
        choices.constants()); // This refuses unknown names before any row.

    boolean chosen =
        atmosphere != null || climate != null || profile != null || earthRadiusM != null;
    boolean forecast = !named("weather_model").isEmpty();
    boolean aloft = forecast || !named("soundings").isEmpty();
    refuseIf(
        (chosen || aloft) && model != null && model != ModelName.RAY_TRACE,
        "only ray-trace takes an atmosphere, a sounding or a profile"
            + (forecast ? ", or a weather model" : ""));
    RayTrace tracer =
        chosen || station == null
            ? RayTraceSettings.of(atmosphere, climate, profile, earthRadiusM, aloft).model()
            : station.tracer();
    refuseIf(
        aloft && !tracer.usesSoundings(),
        "a sounding or a weather model goes with the 'surface' atmosphere only");

    QuantityValues given = quantities.values();
    WeatherPolicy policy =
        withAccuracy(station == null ? WeatherPolicy.DEFAULT : station.weather());
    GnssRequest gnss = gnss(given, station == null ? null : station.site(), file);
    return new CorrectionSettings(
        given,
        station,
        choices.sensor(),
        model == null && (chosen || aloft) ? ModelName.RAY_TRACE : model,
        choices.constants(),
        tracer,
        resolver(file == null ? Map.of() : file.folders(), gnss, notes),
        choices.elevation(),
        standardWeather,
        policy,
        WeatherLog.empty(policy, station, choices.sensor(), choices.barometerHeightM(), gnss),
        choices.anglesAlone());
  }

  private List<Path> named(String source) {
    return Objects.requireNonNullElse(
        Objects.requireNonNull(sources.get(source)).getValue(), List.of());
  }

  /** Each source's option replaces the station's folder. */
  private AirResolver resolver(Map<String, Path> folders, GnssRequest gnss, Consumer<String> notes)
      throws IOException {
    Map<String, AirSource> read = new TreeMap<>();
    for (SourceKind<?> kind : SourceKinds.ALL) {
      Path folder = named(kind.key()).isEmpty() ? folders.get(kind.key()) : null;
      List<Path> paths = folder == null ? named(kind.key()) : List.of(folder);
      if (!paths.isEmpty()) {
        read.put(
            kind.key(),
            kind.read(paths, new SourceKind.Scope(gnss, null, List.of(), folder != null), notes));
      }
    }
    return new AirResolver(read);
  }

  private GnssRequest gnss(QuantityValues given, @Nullable Site site, @Nullable Station file) {
    return new GnssRequest(
        gnssStation.isEmpty() && file != null ? file.gnssStation() : gnssStation,
        given.get(Quantity.LATITUDE, site == null ? Double.NaN : site.latitudeDeg()),
        given.get(Quantity.LONGITUDE, site == null ? Double.NaN : site.longitudeDeg()),
        given.get(Quantity.HEIGHT, site == null ? Double.NaN : site.heightM()));
  }

  private WeatherPolicy withAccuracy(WeatherPolicy policy) {
    try {
      return policy.withAccuracy(policy.accuracy().with(accuracy));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("--accuracy: " + e.getMessage(), e);
    }
  }
}
