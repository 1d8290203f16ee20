package io.refractd.format.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;

/** Runs a program of ECMWF's ecCodes, which knows every grid, packing and table of the WMO's. */
public final class EcCodesTool {
  private static final long LONGEST_S = 120;

  private EcCodesTool() {}

  /** Parses what a command prints. It gives null if a place that was asked for is off the grid. */
  public static <T> @Nullable T run(IOFunction<Path, T> parser, String... command)
      throws IOException {
    Path out = Files.createTempFile("refractd-eccodes", ".out");
    Path err = Files.createTempFile("refractd-eccodes", ".err");
    try {
      int status =
          run(new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile()));
      String complaint;
      try (InputStream in = Files.newInputStream(err)) {
        complaint = new String(in.readNBytes(300), ISO_8859_1).strip();
      }
      if (complaint.contains("out of the grid area")) {
        return null;
      }
      if (complaint.contains("not supported for grid type")) {
        throw new IOException(
            "ecCodes cannot find a place on its kind of grid, such as ICON's own;"
                + " fetch the model on a grid of latitudes and longitudes");
      }
      if (status != 0 || complaint.contains("ERROR")) {
        throw new IOException(
            "it is cut off or damaged; ecCodes ended with status "
                + status
                + complaint.lines().findFirst().map(line -> ": " + line).orElse(""));
      }
      return parser.apply(out);
    } finally {
      Files.deleteIfExists(out);
      Files.deleteIfExists(err);
    }
  }

  private static int run(ProcessBuilder command) throws IOException {
    Process process;
    try {
      process = command.start();
    } catch (IOException e) {
      throw new IOException(
          "GRIB and BUFR need ecCodes, and its %s cannot be run; install libeccodes-tools"
              .formatted(command.command().get(0)),
          e);
    }
    try {
      if (!process.waitFor(LONGEST_S, TimeUnit.SECONDS)) {
        throw new IOException("ecCodes took over " + LONGEST_S + " s; fetch a smaller area");
      }
      return process.exitValue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the reading was stopped");
    } finally {
      process.destroyForcibly();
    }
  }
}
