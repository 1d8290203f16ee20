package io.refractd.cli;

import io.refractd.format.csv.HeadingMap;
import io.refractd.model.ModelName;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.station.ElevationKind;
import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.FileCorrection;
import io.refractd.tool.correct.StationSetup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/**
 * The options for the model and the weather logs, shared by {@code correct}, {@code point} and
 * {@code replay}.
 */
final class ModelOptions {
  private final AirOptions air = new AirOptions();
  private final List<OptionSpec> options = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "ray-trace (the default), single-layer, marini-murray, mendes-pavlis, berman-rockwell,"
              + " berman-rockwell-abbreviated, atlas or gemini.")
  private @Nullable ModelName model;

  @Option(
      names = "--constant",
      paramLabel = "kN=VALUE",
      description = "Change one of the single layer's constants, k1 to k10.")
  private Map<String, Double> constants = new LinkedHashMap<>();

  @Option(
      names = "--elevation",
      paramLabel = "KIND",
      description =
          "What the instrument reports: apparent (the default), or geometric if its elevations are"
              + " already true.")
  private @Nullable ElevationKind elevation;

  @Option(
      names = "--weather",
      paramLabel = "FILE",
      description = "Weather over time, as RINEX, SINEX_TRO, TDM or CSV; may be repeated.")
  private List<Path> weather = new ArrayList<>();

  @Option(
      names = "--weather-heading",
      paramLabel = "THEIRS=OURS",
      description = "The same, for the CSV files of --weather.")
  private List<String> weatherHeadings = new ArrayList<>();

  @Option(
      names = "--barometer-height-m",
      paramLabel = "N",
      description =
          "Where --weather's pressure was read, above sea level (default: the instrument).")
  private @Nullable Double barometerHeightM;

  /** Makes the command's parser, with these options and those for the air. */
  CommandLine attachTo(Subcommand command) {
    CommandLine line = new CommandLine(command);
    List<OptionSpec> own = List.copyOf(line.getCommandSpec().options());
    air.addTo(line).addMixin("model", this);
    options.addAll(line.getCommandSpec().options());
    options.removeAll(own);
    return line;
  }

  /** Whether any of them is on the command line. */
  boolean areGiven() {
    return options.stream()
        .anyMatch(
            option ->
                !option.originalStringValues().isEmpty() || Boolean.TRUE.equals(option.getValue()));
  }

  /**
   * The settings, whose weather log is still empty. The rest is as for {@link AirOptions#settings}.
   */
  CorrectionSettings settings(
      String sensor,
      @Nullable StationSetup recorded,
      UnaryOperator<AnglesAlone> anglesAlone,
      Terminal terminal)
      throws IOException, StationFileException {
    Subcommand.refuseIf(
        barometerHeightM != null && weather.isEmpty(), "--barometer-height-m needs --weather");
    Subcommand.refuseIf(
        !weatherHeadings.isEmpty() && weather.isEmpty(), "--weather-heading needs --weather");
    return air.settings(
        new AirOptions.Choices(sensor, model, constants, elevation, barometerHeightM, anglesAlone),
        recorded,
        terminal::say);
  }

  /** Fills the weather log of a correction's settings. */
  void readWeather(FileCorrection correction) throws IOException {
    correction.readWeather(weather, HeadingMap.parse("--weather-heading", weatherHeadings));
  }
}
