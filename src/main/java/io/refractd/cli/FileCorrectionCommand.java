package io.refractd.cli;

import io.refractd.format.csv.HeadingMap;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.FileCorrection;
import io.refractd.tool.correct.StationSetup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code correct} and {@code point} share: model, weather and geometry. */
abstract class FileCorrectionCommand extends Subcommand {
  private final ModelOptions air = new ModelOptions();

  @Mixin private SensorOption sensor = new SensorOption();

  @Option(
      names = "--heading",
      paramLabel = "THEIRS=OURS",
      description = "What a CSV heading stands for, as in 'Slant Rng=range_yd'; may be repeated.")
  List<String> headings = new ArrayList<>();

  @Option(
      names = {"--ephemeris", "--cpf"},
      paramLabel = "FILE",
      description = "Where the target is: CPF, OEM, SP3, TLE, OMM or CSV; may be repeated.")
  List<Path> predictions = new ArrayList<>();

  @Option(
      names = "--satellite",
      paramLabel = "ID",
      description = "Which one, if an ephemeris has several.")
  private @Nullable String satellite;

  @Option(
      names = "--stations",
      paramLabel = "FILE",
      description =
          "Station positions: SINEX (repeat for eccentricities), or CSV of pad,x_m,y_m,z_m.")
  List<Path> stations = new ArrayList<>();

  @Option(
      names = "--pad",
      paramLabel = "ID",
      description = "The station in --stations, if no file names it.")
  String pad = "";

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The most threads to use for a file (default: one for each core).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Override
  CommandLine parser() {
    return air.attachTo(this);
  }

  /** Reads the files that the shared options name. */
  FileCorrection prepare(
      Terminal terminal, CorrectionDirection direction, UnaryOperator<AnglesAlone> anglesAlone)
      throws IOException, StationFileException {
    return prepare(terminal, direction, settings(null, anglesAlone, terminal));
  }

  /** Takes what a journal knew of its station, or null for a file. */
  CorrectionSettings settings(
      @Nullable StationSetup recorded, UnaryOperator<AnglesAlone> anglesAlone, Terminal terminal)
      throws IOException, StationFileException {
    return air.settings(sensor.name, recorded, anglesAlone, terminal);
  }

  void readWeather(FileCorrection correction) throws IOException {
    air.readWeather(correction);
  }

  FileCorrection prepare(
      Terminal terminal, CorrectionDirection direction, CorrectionSettings settings)
      throws IOException {

    FileCorrection correction = new FileCorrection(terminal, direction, settings, pad);
    refuseIf(threads < 1, "--threads must be 1 or more");
    correction.useThreads(threads);

    correction.mapHeadings(HeadingMap.parse("--heading", headings));
    air.readWeather(correction);
    refuseIf(
        stations.isEmpty() && !pad.isEmpty(),
        "--pad needs --stations: SINEX, or CSV of pad,x_m,y_m,z_m");
    refuseIf(satellite != null && predictions.isEmpty(), "--satellite goes with --ephemeris");
    correction.readGeometry(predictions, satellite, stations);
    return correction;
  }
}
