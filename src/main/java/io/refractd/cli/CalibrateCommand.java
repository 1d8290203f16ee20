package io.refractd.cli;

import io.refractd.sample.Calibration;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.station.StationFileException;
import io.refractd.support.plot.Chart;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import io.refractd.tool.calibrate.CalibrationReport;
import io.refractd.tool.calibrate.Calibrator;
import io.refractd.tool.correct.Comparisons;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.FileCorrection;
import io.refractd.tool.replay.Replay;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "calibrate",
    description = "Find a sensor's biases and its mount's errors, from passes or surveyed targets.",
    footer = {
      "",
      "The truth is --ephemeris, or else the columns true_range_m, true_azimuth_deg and",
      "true_elevation_deg. Standard output is the table to paste into the station file."
    })
final class CalibrateCommand extends FileCorrectionCommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Anything that correct reads, or a journal's directory.")
  private List<String> files = List.of();

  @Option(
      names = "--terms",
      paramLabel = "KEY",
      split = ",",
      description = "The keys to fit (default: all but beacon_delay_us and time_bias_s).")
  private List<String> terms = List.of();

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw the residuals, before and after, as SVG.")
  private @Nullable Path plot;

  @Mixin private MeasurementOptions reading = new MeasurementOptions();

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    Chart.requireSvg(plot);
    Set<Calibration.Term> wanted =
        terms.isEmpty()
            ? Calibrator.USUAL_TERMS
            : terms.stream().map(CalibrateCommand::term).collect(Collectors.toSet());
    CorrectionSettings settings = settings(null, CalibrateCommand::withStars, terminal);
    Sensor sensor = settings.sensorFor("", Double.NaN);
    if (sensor == null) {
      throw new IllegalArgumentException("calibrate needs --config, with the sensor in it");
    }
    Terminal silent = new Terminal(terminal.in(), OutputStream.nullOutputStream(), terminal.err());
    FileCorrection correction =
        prepare(silent, CorrectionDirection.CORRECT, settings.uncalibrated());
    Calibrator calibrator = new Calibrator(sensor.instrument());
    Comparisons comparisons = correction.compareInstead(sensor, calibrator);
    boolean clean = true;
    for (String file : files) {
      if (Files.isDirectory(Path.of(file))) {
        clean &= readJournal(Path.of(file), sensor, comparisons, silent);
      } else {
        reading.correct(correction, file, "csv");
      }
    }
    comparisons.remarks().forEach(terminal::say);
    CalibrationReport report = calibrator.fit(wanted);
    report.remarks().forEach(terminal::say);
    report.faults().forEach(fault -> terminal.say("warning: " + fault));
    if (plot != null) {
      report.plot(plot);
    }
    terminal.say("put this table after the last key of the [[sensor]] named " + sensor.name());
    report.table().forEach(terminal::println);
    return status(clean && correction.isClean() && report.faults().isEmpty());
  }

  private boolean readJournal(
      Path directory, Sensor sensor, Comparisons comparisons, Terminal terminal)
      throws IOException {
    Replay.Selection all =
        new Replay.Selection(
            Long.MIN_VALUE,
            Long.MAX_VALUE,
            0,
            0,
            Long.MAX_VALUE,
            List.of(Integer.toString(sensor.id())));
    try (Replay replay = new Replay(directory, all, terminal)) {
      return replay.compare(
          recorded -> {
            CorrectionSettings settings =
                settings(recorded, CalibrateCommand::withStars, terminal).uncalibrated();
            readWeather(new FileCorrection(terminal, CorrectionDirection.CORRECT, settings, ""));
            return settings;
          },
          comparisons);
    }
  }

  /** A star has no range. The truth, and not this choice, says how far a target is. */
  private static AnglesAlone withStars(AnglesAlone own) {
    return own.with(AnglesAlone.Choice.FAR_TARGET);
  }

  /** A key may be given without its unit. */
  private static Calibration.Term term(String name) {
    String key = name.strip().replace('-', '_');
    return Stream.of(Calibration.Term.values())
        .filter(
            term -> term.key().equals(key) || term.key().replaceFirst("_[a-z]+$", "").equals(key))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--terms "
                        + MessageWording.quote(name)
                        + " is not one of "
                        + Stream.of(Calibration.Term.values())
                            .map(Calibration.Term::key)
                            .collect(Collectors.joining(", "))));
  }
}
