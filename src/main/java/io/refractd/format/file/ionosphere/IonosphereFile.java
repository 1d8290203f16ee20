package io.refractd.format.file.ionosphere;

import io.refractd.air.BroadcastIonosphere;
import io.refractd.air.ElectronContent;
import io.refractd.air.IonosphereMaps;
import io.refractd.format.file.InputFiles;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a file about the ionosphere, whose kind is told by its content. */
public final class IonosphereFile {
  /** The broadcast numbers follow the season and the Sun, and are changed every few days. */
  private static final long BROADCAST_LIFE_NS = 10 * DayTime.NS_PER_DAY;

  /** GPS sends each of the period's numbers in eight bits, whose unit is at most 65,536 s. */
  private static final double MOST_BETA_S = 1e7;

  /** The same for the amplitude's, whose unit is at most 2⁻²⁴ s. */
  private static final double MOST_ALPHA_S = 1e-5;

  private static final int MOST_HEADER_LINES = 10_000;

  private IonosphereFile() {}

  /** Reads a file, and names it in any error. */
  public static IonosphereProduct read(Path file) throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      return read(file.toString(), in);
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
  }

  /**
   * Reads IONEX, or a RINEX navigation file's header.
   *
   * @throws IllegalArgumentException if it is neither, or is damaged
   */
  static IonosphereProduct read(String name, InputStream bytes) throws IOException {
    LabelledLines lines = new LabelledLines(new LineReader(TextDecoding.reader(bytes)));
    String label = lines.advance() ? lines.label() : "";
    if (label.startsWith("IONEX VERSION")) {
      IonosphereMaps maps = IonexReader.read(lines);
      return new IonosphereProduct(name, maps, nanos(maps.start()), nanos(maps.end()));
    }
    if (!label.startsWith("RINEX VERSION")) {
      throw new IllegalArgumentException("it is neither IONEX nor a RINEX navigation file");
    }
    return broadcast(name, lines);
  }

  private static IonosphereProduct broadcast(String name, LabelledLines lines) throws IOException {
    double[] alpha = {};
    double[] beta = {};
    for (int i = 0; i < MOST_HEADER_LINES && !lines.nextLabel().equals("END OF HEADER"); i++) {
      // Version 2 has a label for each, and version 3 names them at the start of the line.
      boolean named = lines.label().equals("IONOSPHERIC CORR");
      switch (named ? lines.text(0, 4) : lines.label()) {
        case "ION ALPHA", "GPSA" -> alpha = four(lines, named ? 5 : 2);
        case "ION BETA", "GPSB" -> beta = four(lines, named ? 5 : 2);
        default -> {}
      }
    }
    // A receiver writes zeros until it has heard the numbers.
    if (Stream.of(alpha, beta).anyMatch(terms -> Arrays.stream(terms).allMatch(x -> x == 0))) {
      throw new IllegalArgumentException("its header lacks GPS's ionosphere numbers");
    }
    ElectronContent model = new BroadcastIonosphere(alpha, beta);
    requirePossible(model, alpha, beta);
    String[] epoch = (lines.advance() ? lines.text(3, 23) : "").split(" +", -1);
    if (epoch.length < 3 || !(epoch[0] + epoch[1] + epoch[2]).matches("\\d{3,8}")) {
      return new IonosphereProduct(name, model, Long.MIN_VALUE, Long.MAX_VALUE);
    }
    int year = Integer.parseInt(epoch[0]);
    long dayNs =
        DayTime.startNs(
            year + (year < 80 ? 2000 : year < 100 ? 1900 : 0),
            Integer.parseInt(epoch[1]),
            Integer.parseInt(epoch[2]));
    return new IonosphereProduct(name, model, dayNs - BROADCAST_LIFE_NS, dayNs + BROADCAST_LIFE_NS);
  }

  /** One wrong digit in an exponent would otherwise add kilometres to a range. */
  private static void requirePossible(ElectronContent model, double[] alpha, double[] beta) {
    boolean possible =
        Arrays.stream(alpha).allMatch(term -> Math.abs(term) < MOST_ALPHA_S)
            && Arrays.stream(beta).allMatch(term -> Math.abs(term) < MOST_BETA_S);
    for (int latitudeDeg = -75; latitudeDeg <= 75; latitudeDeg += 15) {
      // The content peaks at 14:00 local time, and the magnetic poles lean along these meridians.
      for (int longitudeDeg : new int[] {-69, 111}) {
        long peakNs = (14 * 3600 - 240L * longitudeDeg) * DayTime.NS_PER_S;
        possible &= model.verticalTecu(peakNs, latitudeDeg, longitudeDeg) <= IonexReader.MOST_TECU;
      }
    }
    if (!possible) {
      throw new IllegalArgumentException(
          "no ionosphere is as its header's numbers say; is an exponent wrong?");
    }
  }

  private static double[] four(LabelledLines lines, int column) {
    return IntStream.range(0, 4)
        .mapToDouble(i -> lines.number(column + 12 * i, column + 12 * (i + 1)))
        .toArray();
  }

  private static long nanos(Instant time) {
    return Duration.between(Instant.EPOCH, time).toNanos();
  }
}
