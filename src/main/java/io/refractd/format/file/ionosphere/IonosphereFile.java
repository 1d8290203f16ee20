package io.refractd.format.file.ionosphere;

import java.util.Arrays;
import io.refractd.air.BroadcastIonosphere;
import java.util.Comparator;
import io.refractd.support.text.DayTime;
import java.time.Duration;
import io.refractd.air.ElectronContent;
import io.refractd.format.file.Gzip;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.stream.IntStream;
import io.refractd.air.IonosphereMaps;
import io.refractd.support.text.LineReader;
import java.util.stream.Stream;
import io.refractd.support.text.TextDecoding;

/**
 * What one file says of the ionosphere, and for when.
 *
 * @param startNs the first time that it serves, in POSIX time
 * @param endNs the last
 */
public record IonosphereFile(String name, ElectronContent content, long startNs, long endNs) {
  /** Maps are better than the broadcast model. Of two alike, the later is tried first. */
  public static final Comparator<IonosphereFile> BEST_FIRST =
      Comparator.comparing(IonosphereFile::isBroadcast)
          .thenComparing(Comparator.comparingLong(IonosphereFile::startNs).reversed());

  /** The broadcast numbers follow the season and the Sun, and are changed every few days. */
  private static final long BROADCAST_LIFE_NS = 10 * DayTime.NS_PER_DAY;

  private static final int MOST_HEADER_LINES = 10_000;

  /**
   * Reads IONEX, or a RINEX navigation file's header; either may be packed.
   *
   * @throws IllegalArgumentException if it is neither, or is damaged
   */
  public static IonosphereFile read(String name, InputStream bytes) throws IOException {
    LabelledLines lines =
        new LabelledLines(new LineReader(TextDecoding.reader(Gzip.unpacked(bytes))));
    String label = lines.advance() ? lines.label() : "";
    if (label.startsWith("IONEX VERSION")) {
      IonosphereMaps maps = IonexReader.read(lines);
      return new IonosphereFile(name, maps, nanos(maps.start()), nanos(maps.end()));
    }
    if (!label.startsWith("RINEX VERSION")) {
      throw new IllegalArgumentException("it is neither IONEX nor a RINEX navigation file");
    }
    return broadcast(name, lines);
  }

  public boolean isBroadcast() {
    return content instanceof BroadcastIonosphere;
  }

  public boolean covers(long timeNs) {
    return timeNs >= startNs && timeNs <= endNs;
  }

  private static IonosphereFile broadcast(String name, LabelledLines lines) throws IOException {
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
    String[] epoch = (lines.advance() ? lines.text(3, 23) : "").split(" +");
    if (epoch.length < 3 || !(epoch[0] + epoch[1] + epoch[2]).matches("\\d{3,8}")) {
      return new IonosphereFile(name, model, Long.MIN_VALUE, Long.MAX_VALUE);
    }
    int year = Integer.parseInt(epoch[0]);
    long dayNs =
        DayTime.startNs(
            year + (year < 80 ? 2000 : year < 100 ? 1900 : 0),
            Integer.parseInt(epoch[1]),
            Integer.parseInt(epoch[2]));
    return new IonosphereFile(name, model, dayNs - BROADCAST_LIFE_NS, dayNs + BROADCAST_LIFE_NS);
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
