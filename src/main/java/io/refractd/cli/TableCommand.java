package io.refractd.cli;

import io.refractd.batch.Direction;
import io.refractd.batch.Settings;
import io.refractd.batch.TableCorrection;
import io.refractd.config.Elevation;
import io.refractd.config.Mistakes;
import io.refractd.format.csv.CsvFile;
import io.refractd.model.ModelName;
import io.refractd.text.TextFiles;
import io.refractd.text.Words;
import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code correct} and {@code point} share: all but their direction. */
abstract class TableCommand implements Callable<Integer> {
  private final Terminal terminal;
  private final Direction direction;
  private final AirOptions air = new AirOptions();

  @Parameters(paramLabel = "FILE", description = "The CSV file; - is standard input.")
  private String file = "";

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
  private @Nullable Elevation elevation;

  TableCommand(Terminal terminal, Direction direction) {
    this.terminal = terminal;
    this.direction = direction;
  }

  CommandLine line() {
    return air.attachTo(this);
  }

  @Override
  public Integer call() throws IOException, Mistakes {
    Settings settings = air.settings(model, constants, elevation, terminal.err()::println);
    OutputStream out = new BufferedOutputStream(terminal.out(), 1 << 16);
    try (InputStream in = open()) {
      CsvFile table = CsvFile.open(TextFiles.reader(flushingWhenIdle(in, out)));
      boolean clean =
          new TableCorrection(file, table, direction, settings, terminal.err()::println)
              .writeTo(out);
      return clean ? Main.DONE : Main.SOME_REJECTED;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    } finally {
      out.flush();
    }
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
