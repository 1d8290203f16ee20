package io.refractd.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import java.io.IOException;
import java.util.regex.Pattern;

/** The target for the station file. It is only parsed, so no link is opened or looked up. */
final class StationFiles {
  /** A slash that could lead out of the scratch folder, or an escape that could make one. */
  private static final Pattern WAY_OUT = Pattern.compile("(?<![\\d:/])/+|\\\\[uUx]|\0");

  interface Parsing<T> {
    T run() throws IOException, StationFileException;
  }

  private StationFiles() {}

  static void station(byte[] bytes, Scratch scratch) throws IOException, StationFileException {
    String text = WAY_OUT.matcher(new String(bytes, ISO_8859_1)).replaceAll("_");
    parse(() -> StationFile.read(scratch.file("station.toml", text.getBytes(ISO_8859_1))));
  }

  /** A daemon that reloads expects only a list of mistakes. */
  static <T> T parse(Parsing<T> parsing) throws IOException, StationFileException {
    try {
      return parsing.run();
    } catch (StationFileException e) {
      Refusals.remark(e.getMessage());
      throw e;
    } catch (RuntimeException e) {
      throw new AssertionError("a reload would not be refused in order", e);
    }
  }
}
