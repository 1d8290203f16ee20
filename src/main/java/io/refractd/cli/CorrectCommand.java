package io.refractd.cli;

import io.refractd.batch.Settings;
import io.refractd.batch.TableCorrection;
import io.refractd.config.Elevation;
import io.refractd.config.Mistakes;
import io.refractd.config.Station;
import io.refractd.config.StationFile;
import io.refractd.format.csv.CsvFile;
import io.refractd.model.ModelName;
import io.refractd.model.SingleLayer;
import io.refractd.text.TextFiles;
import io.refractd.text.Words;
import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "correct",
    description = "Apply the daemon's corrections to a CSV file.",
    footer = {
      "",
      "The file needs range_m and elevation_deg. Weather and site may be columns too"
          + " (pressure_hpa,",
      "height_m, ...); the options serve rows that lack them. Other units go by suffix, in columns"
          + " and",
      "options alike: range_ft, elevation_mrad, --pressure-inhg, --temperature-f."
    })
final class CorrectCommand implements Callable<Integer> {
  private final Terminal terminal;
  private final QuantityOptions quantities = new QuantityOptions();

  @Parameters(paramLabel = "FILE", description = "The measurements; - is standard input.")
  private String file = "";

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "single-layer (the default for radars), marini-murray (for lasers), berman-rockwell or"
              + " berman-rockwell-abbreviated.")
  private @Nullable ModelName model;

  @Option(
      names = "--constant",
      paramLabel = "kN=VALUE",
      description = "Change one of the single layer's constants, k1 to k10.")
  private Map<String, Double> constants = new LinkedHashMap<>();

  @Option(
      names = "--elevation",
      paramLabel = "KIND",
      description = "apparent (the default), or geometric if the elevations are already true.")
  private @Nullable Elevation elevation;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A station file, for its site, sensors and fallback weather.")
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

  private CorrectCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  static CommandLine create(Terminal terminal) {
    CorrectCommand command = new CorrectCommand(terminal);
    CommandLine line = new CommandLine(command);
    command.quantities.addTo(line.getCommandSpec());
    return line;
  }

  @Override
  public Integer call() throws IOException, Mistakes {
    Settings settings = settings();
    OutputStream out = new BufferedOutputStream(terminal.out(), 1 << 16);
    try (InputStream in = open()) {
      CsvFile table = CsvFile.open(TextFiles.reader(flushingWhenIdle(in, out)));
      boolean clean =
          new TableCorrection(file, table, settings, terminal.err()::println).writeTo(out);
      return clean ? Main.DONE : Main.SOME_REJECTED;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    } finally {
      out.flush();
    }
  }

  private Settings settings() throws Mistakes {
    if (config == null && !sensor.isEmpty()) {
      throw new IllegalArgumentException("--sensor needs --config");
    }
    if (!constants.isEmpty() && model != null && model != ModelName.SINGLE_LAYER) {
      throw new IllegalArgumentException("only single-layer has constants");
    }
    SingleLayer.Constants.PUBLISHED.with(constants); // refuses unknown names before any row
    Station station = config == null ? null : StationFile.readOffline(config);
    return new Settings(
        quantities.values(), station, sensor, model, constants, elevation, standardWeather);
  }

  private InputStream open() throws IOException {
    if (file.equals("-")) {
      return terminal.in();
    }
    try {
      return new FileInputStream(file);
    } catch (FileNotFoundException e) {
      throw new IOException(Words.cause(e).replaceFirst(" \\(([^(]*)\\)$", ": $1"), e);
    }
  }

  /** At the end of a live pipe, each row must come out before the next one comes in. */
  private static InputStream flushingWhenIdle(InputStream source, OutputStream out) {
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
