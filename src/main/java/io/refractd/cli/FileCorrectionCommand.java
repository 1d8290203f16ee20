package io.refractd.cli;

import io.refractd.format.csv.CsvFile;
import io.refractd.format.file.Gzip;
import io.refractd.format.file.RereadableInput;
import io.refractd.model.ModelName;
import io.refractd.station.ElevationKind;
import io.refractd.station.StationFileException;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectedCsvWriter;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.CsvCorrection;
import io.refractd.tool.correct.FileDiagnostics;
import io.refractd.tool.correct.PassGeometry;
import io.refractd.tool.correct.WeatherLog;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * What {@code correct} and {@code point} share: the model, the air, the geometry and the streams.
 */
abstract class FileCorrectionCommand implements Callable<Integer> {
  /** Reads a file that an option names. */
  private interface Reading {
    void read(RereadableInput input, FileDiagnostics messages) throws IOException;
  }

  /** Does a command's work, with what the options gave. */
  record Job(
      CorrectionSettings settings,
      PassGeometry geometry,
      FileDiagnostics messages,
      CorrectedCsvWriter table) {}

  private final Terminal terminal;
  private final CorrectionDirection direction;
  private final AirOptions air = new AirOptions();
  private boolean clean = true;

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
      description = "Weather over time, as RINEX, TDM or CSV; may be repeated.")
  private List<Path> weather = new ArrayList<>();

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
  private List<Path> predictions = new ArrayList<>();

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
  private String pad = "";

  FileCorrectionCommand(Terminal terminal, CorrectionDirection direction) {
    this.terminal = terminal;
    this.direction = direction;
  }

  /** Checks the command's own options, and gives the name of the file that messages are about. */
  abstract String subject();

  abstract void run(Job job) throws IOException;

  CommandLine line() {
    return air.attachTo(this);
  }

  @Override
  public Integer call() throws IOException, StationFileException {
    String name = subject();
    CorrectionSettings settings =
        withWeather(air.settings(model, constants, elevation, terminal.err()::println));
    PassGeometry geometry = geometry();
    CorrectedCsvWriter table = new CorrectedCsvWriter(terminal.out(), direction);
    try (FileDiagnostics messages = new FileDiagnostics(name, terminal.err(), showsProgress())) {
      run(new Job(settings, geometry, messages, table));
      return clean && messages.isClean() ? Main.DONE : Main.SOME_REJECTED;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
    } finally {
      table.flush();
    }
  }

  Terminal terminal() {
    return terminal;
  }

  List<Path> predictions() {
    return predictions;
  }

  boolean hasPad() {
    return !pad.isEmpty();
  }

  /** A file, or standard input, unpacked and ready to have its kind told. */
  InputStream open(String file, Job job) throws IOException {
    InputStream source;
    try {
      source = file.equals("-") ? terminal.in() : new FileInputStream(file);
    } catch (FileNotFoundException e) {
      throw new IOException(MessageWording.cause(e).replaceFirst(" \\(([^(]*)\\)$", ": $1"), e);
    }
    InputStream in = Gzip.unpacked(flushingWhenIdle(source, job.table()));
    return in.markSupported() ? in : new BufferedInputStream(in);
  }

  void runTable(InputStream in, Job job) throws IOException {
    if (!stations.isEmpty()) {
      throw new IllegalArgumentException(
          "this is a table, which gives its own angles and site; --cpf and --stations are not for"
              + " it");
    }
    new CsvCorrection(
            CsvFile.open(TextDecoding.reader(in)), direction, job.settings(), job.messages())
        .writeTo(job.table());
  }

  private CorrectionSettings withWeather(CorrectionSettings settings) throws IOException {
    if (barometerHeightM != null && weather.isEmpty()) {
      throw new IllegalArgumentException("--barometer-height-m needs --weather");
    }
    WeatherLog log = WeatherLog.empty(settings, barometerHeightM);
    readEach(weather, log::read);
    return settings.with(log);
  }

  private PassGeometry geometry() throws IOException {
    if (stations.isEmpty() && (!predictions.isEmpty() || hasPad())) {
      throw new IllegalArgumentException(
          (hasPad() ? "--pad" : "--cpf") + " needs --stations: SINEX, or CSV of pad,x_m,y_m,z_m");
    }
    PassGeometry geometry = new PassGeometry(pad);
    readEach(predictions, geometry::readPrediction);
    readEach(stations, (input, messages) -> geometry.readStations(input));
    return geometry;
  }

  private void readEach(List<Path> files, Reading reading) throws IOException {
    for (Path file : files) {
      try (RereadableInput input = RereadableInput.of(file);
          FileDiagnostics messages = new FileDiagnostics(file.toString(), terminal.err(), false)) {
        reading.read(input, messages);
        clean &= messages.isClean();
      } catch (IOException | IllegalArgumentException e) {
        throw new IOException(file + ": " + MessageWording.cause(e), e);
      }
    }
  }

  /** Not where the rows themselves go to the terminal, and show it. */
  private static boolean showsProgress() {
    return isTerminal(2) && !isTerminal(1);
  }

  /** Java 17 can tell this only of standard input and output together. */
  private static boolean isTerminal(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return false;
    }
  }

  /** At the end of a live pipe, each row must come out before the next one comes in. */
  private static InputStream flushingWhenIdle(InputStream source, Flushable out) {
    return new FilterInputStream(source) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        if (available() == 0) {
          out.flush();
        }
        return super.read(bytes, offset, length);
      }
    };
  }
}
