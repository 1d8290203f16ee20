package io.refractd.format.file.sounding;

import static java.lang.Double.NaN;

import io.refractd.air.Sounding;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.LineReader;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;

/** Reads NOAA's Integrated Global Radiosonde Archive, version 2, which has fixed columns. */
final class IgraReader {
  private static final Pattern HEADER = Pattern.compile("#\\w{11} \\d{4} \\d\\d \\d\\d [ \\d]\\d ");
  private static final int HEADER_LENGTH = 71;

  /** A level line must reach the end of its dew-point depression. */
  private static final int LEVEL_LENGTH = 39;

  private IgraReader() {}

  static boolean isHeader(String line) {
    return HEADER.matcher(line).lookingAt();
  }

  static void read(LineReader lines, SoundingBuilder builder) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (isHeader(line)) {
        if (line.stripTrailing().length() > HEADER_LENGTH) {
          throw new IllegalArgumentException(
              "this is IGRA's file of derived parameters; use the one that ends in -data.txt");
        }
        sounding(line, lines, builder);
      }
    }
  }

  private static void sounding(String header, LineReader lines, SoundingBuilder builder)
      throws IOException {
    long start = lines.number();
    double announced = number(header, 33, 36);
    boolean fromGround = false;
    double heightM = NaN;
    for (int read = 0; read < announced; read++) {
      String line = lines.next();
      if (line == null || line.startsWith("#") || line.length() < LEVEL_LENGTH) {
        lines.giveBack(line == null ? List.of() : List.of(line));
        builder.discard(
            start, "it is cut off after " + read + " of its " + (int) announced + " levels");
        return;
      }
      double temperatureC = number(line, 23, 27) / 10;
      if (line.charAt(1) == '1' && !builder.hasLevels() && !Double.isNaN(temperatureC)) {
        fromGround = true;
        heightM = number(line, 17, 21);
      }
      builder.level(
          number(line, 10, 15) / 100,
          number(line, 17, 21),
          temperatureC,
          temperatureC - number(line, 35, 39) / 10,
          number(line, 29, 33) / 10);
    }
    Sounding.Origin origin =
        new Sounding.Origin(
            SoundingBuilder.cut(header, 2, 12),
            number(header, 56, 62) / 1e4,
            number(header, 64, 71) / 1e4,
            heightM);
    try {
      builder.finish(start, origin, time(header), fromGround);
    } catch (DateTimeException e) {
      builder.discard(start, "it has no valid date and hour");
    }
  }

  /** The nominal hour, when the sonde is about halfway up. If it is absent, the release time. */
  private static Instant time(String header) {
    int hour = (int) number(header, 25, 26);
    int minute = 0;
    if (hour == 99) {
      int release = (int) number(header, 28, 31);
      hour = release / 100;
      minute = release % 100 == 99 ? 0 : release % 100;
    }
    return LocalDateTime.of(
            (int) number(header, 14, 17),
            (int) number(header, 19, 20),
            (int) number(header, 22, 23),
            hour,
            minute)
        .toInstant(ZoneOffset.UTC);
  }

  private static double number(String line, int first, int last) {
    double value = Decimals.parse(SoundingBuilder.cut(line, first, last));
    return value == -9999 || value == -8888 ? NaN : value;
  }
}
