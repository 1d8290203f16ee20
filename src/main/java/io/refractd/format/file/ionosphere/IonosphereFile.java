package io.refractd.format.file.ionosphere;

import io.refractd.air.IonosphereMaps;
import io.refractd.air.Site;
import io.refractd.format.file.InputFiles;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.List;

/** Reads a file about the ionosphere, whose kind is told by its content. */
public final class IonosphereFile {

  private IonosphereFile() {}

  /**
   * Reads a file, and names it in any error.
   *
   * @param sites if there are any, only the part of a map that they can see through is kept
   */
  public static IonosphereProduct read(Path file, Site... sites) throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      return read(file.toString(), in, sites);
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
  }

  /**
   * Reads IONEX, or a RINEX navigation file.
   *
   * @throws IllegalArgumentException if it is neither, or is damaged
   */
  static IonosphereProduct read(String name, InputStream bytes, Site... sites) throws IOException {
    LabelledLines lines = new LabelledLines(new LineReader(TextDecoding.reader(bytes)));
    String label = lines.advance() ? lines.label() : "";
    if (label.startsWith("IONEX VERSION")) {
      IonosphereMaps maps = IonexReader.read(lines, List.of(sites));
      return new IonosphereProduct(name, maps, maps.startNs(), maps.endNs());
    }
    if (!label.startsWith("RINEX VERSION")) {
      throw new IllegalArgumentException("it is neither IONEX nor a RINEX navigation file");
    }
    return new NavigationReader(lines).read(name);
  }
}
