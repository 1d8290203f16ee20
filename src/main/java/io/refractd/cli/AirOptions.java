package io.refractd.cli;

import static io.refractd.cli.Subcommand.refuseIf;
import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.format.file.gnss.GnssRequest;
import io.refractd.format.file.sounding.SoundingCatalogue;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.model.ModelName;
import io.refractd.model.RayTrace;
import io.refractd.model.SingleLayer;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.AtmosphereKind;
import io.refractd.station.ElevationKind;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.WeatherLog;
import io.refractd.tool.correct.WeatherModels;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * The options that say what the air is like, shared by {@code correct}, {@code point} and {@code
 * trace}.
 */
final class AirOptions {
  private final QuantityOptions quantities = new QuantityOptions();

  @Option(
      names = "--atmosphere",
      paramLabel = "NAME",
      description =
          "For ray-trace: surface (the default), crpl, link-sekera-winter or link-sekera-summer.")
  private @Nullable AtmosphereKind atmosphere;

  @Option(
      names = "--sounding",
      paramLabel = "FILE",
      description = "Radiosonde soundings, or a folder of them; may be repeated.")
  private List<Path> soundings = new ArrayList<>();

  @Option(
      names = "--weather-model",
      paramLabel = "FILE",
      description = "GRIB on pressure levels, or Open-Meteo's JSON; may be repeated.")
  private List<Path> weatherModels = new ArrayList<>();

  @Option(
      names = "--ionosphere",
      paramLabel = "FILE",
      description = "IONEX maps, or a RINEX navigation file; may be repeated.")
  private List<Path> ionosphere = new ArrayList<>();

  @Option(
      names = "--gnss-station",
      paramLabel = "NAME",
      description = "Whose delays to take from a SINEX_TRO file that is given as --weather.")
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
      names = "--sensor",
      paramLabel = "ID",
      description = "The station's sensor for rows that name none, by id or name.")
  private String sensor = "";

  @Option(
      names = "--standard-weather",
      description = "Use the standard atmosphere where there is no weather.")
  private boolean standardWeather;

  @Option(
      names = "--accuracy",
      paramLabel = "NAME=N",
      split = ",",
      description =
          "A weather sensor's own error, to add to the sigmas: pressure_hpa, temperature_c or"
              + " humidity_pct; may be repeated.")
  private Map<String, Double> accuracy = new LinkedHashMap<>();

  /** Makes the command's parser, with an option for each weather and site quantity too. */
  CommandLine attachTo(Subcommand command) {
    CommandLine line = new CommandLine(command);
    line.addMixin("air", this);
    quantities.addTo(line.getCommandSpec());
    return line;
  }

  boolean isLinkSekera() {
    return atmosphere == AtmosphereKind.LINK_SEKERA_WINTER
        || atmosphere == AtmosphereKind.LINK_SEKERA_SUMMER;
  }

  CorrectionSettings settings(
      @Nullable ModelName model,
      Map<String, Double> constants,
      @Nullable ElevationKind elevation,
      @Nullable Double barometerHeightM,
      UnaryOperator<AnglesAlone> anglesAlone,
      Consumer<String> notes)
      throws IOException, StationFileException {
    refuseIf(config == null && !sensor.isEmpty(), "--sensor needs --config");
    refuseIf(
        !constants.isEmpty()
            && model != ModelName.SINGLE_LAYER
            && (model != null || config == null),
        "--constant needs --model single-layer");
    SingleLayer.Constants.PUBLISHED.with(constants); // This refuses unknown names before any row.
    Station station = config == null ? null : StationFile.readOffline(config);
    boolean chosen =
        atmosphere != null || climate != null || profile != null || earthRadiusM != null;
    boolean aloft = !soundings.isEmpty() || !weatherModels.isEmpty();
    boolean traced = chosen || aloft;
    refuseIf(
        traced && model != null && model != ModelName.RAY_TRACE,
        "only ray-trace takes an atmosphere, a sounding or a profile"
            + (weatherModels.isEmpty() ? "" : ", or a weather model"));
    RayTrace tracer =
        chosen || station == null
            ? AtmosphereKind.model(atmosphere, climate, profile, earthRadiusM, aloft)
            : station.tracer();
    refuseIf(
        !weatherModels.isEmpty() && !tracer.usesSoundings(),
        "a weather model goes with the 'surface' atmosphere only");
    Path forecasts = station == null || !weatherModels.isEmpty() ? null : station.weatherModel();
    Path folder = station == null || !tracer.usesSoundings() ? null : station.soundings();
    List<Path> files = soundings.isEmpty() && folder != null ? List.of(folder) : soundings;
    List<Sounding> found = SoundingFiles.readAll(files, notes);
    ModelName name = model == null && traced ? ModelName.RAY_TRACE : model;

    QuantityValues given = quantities.values();
    WeatherPolicy policy =
        withAccuracy(station == null ? WeatherPolicy.DEFAULT : station.weather());
    double heightM = given.get(Quantity.HEIGHT, station == null ? NaN : station.site().heightM());
    return new CorrectionSettings(
        given,
        station,
        sensor,
        name,
        constants,
        tracer,
        new SoundingCatalogue(found),
        new WeatherModels(forecasts == null ? weatherModels : List.of(forecasts), notes),
        CorrectionSettings.readIonosphere(ionosphere, station, notes),
        elevation,
        standardWeather,
        policy,
        WeatherLog.empty(policy, heightM, barometerHeightM, gnss(given, station)),
        anglesAlone);
  }

  private GnssRequest gnss(QuantityValues given, @Nullable Station station) {
    Site site = station == null ? null : station.site();
    Station.Gnss configured = station == null ? null : station.gnss();
    return new GnssRequest(
        gnssStation.isEmpty() && configured != null ? configured.station() : gnssStation,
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
