package io.refractd.cli;

import io.refractd.format.csv.HeadingMap;
import io.refractd.model.ModelName;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.station.ElevationKind;
import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.FileCorrection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that {@code correct} and {@code point} share: model, weather and geometry. */
abstract class FileCorrectionCommand extends Subcommand {
  private final AirOptions air = new AirOptions();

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
      names = "--heading",
      paramLabel = "THEIRS=OURS",
      description = "What a CSV heading stands for, as in 'Slant Rng=range_yd'; may be repeated.")
  List<String> headings = new ArrayList<>();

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

  @Option(
      names = "--cpf",
      paramLabel = "FILE",
      description = "An ILRS prediction of the target; may be repeated.")
  List<Path> predictions = new ArrayList<>();

  @Option(
      names = "--stations",
      paramLabel = "FILE",
      description =
          "Station positions: SINEX (repeat for eccentricities), or CSV of pad,x_m,y_m,z_m.")
  private List<Path> stations = new ArrayList<>();

  @Option(
      names = "--pad",
      paramLabel = "ID",
      description = "The station in --stations, if no file names it.")
  String pad = "";

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The most threads to use for a CSV file (default: one for each core).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Override
  CommandLine parser() {
    return air.attachTo(this);
  }

  /** Reads the files that the shared options name. */
  FileCorrection prepare(
      Terminal terminal, CorrectionDirection direction, UnaryOperator<AnglesAlone> anglesAlone)
      throws IOException, StationFileException {
    Double barometerM = weather.isEmpty() ? null : barometerHeightM;
    CorrectionSettings settings =
        air.settings(model, constants, elevation, barometerM, anglesAlone, terminal::say);
    refuseIf(barometerHeightM != null && weather.isEmpty(), "--barometer-height-m needs --weather");

    FileCorrection correction = new FileCorrection(terminal, direction, settings, pad);
    refuseIf(threads < 1, "--threads must be 1 or more");
    correction.useThreads(threads);
    refuseIf(!weatherHeadings.isEmpty() && weather.isEmpty(), "--weather-heading needs --weather");
    correction.mapHeadings(HeadingMap.parse("--heading", headings));
    correction.readWeather(weather, HeadingMap.parse("--weather-heading", weatherHeadings));
    refuseIf(
        stations.isEmpty() && (!predictions.isEmpty() || !pad.isEmpty()),
        (pad.isEmpty() ? "--cpf" : "--pad")
            + " needs --stations: SINEX, or CSV of pad,x_m,y_m,z_m");
    correction.readGeometry(predictions, stations);
    return correction;
  }
}
