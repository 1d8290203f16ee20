package io.refractd.format.file.sounding;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.air.Sounding;
import io.refractd.format.file.EcCodesTool;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.LineReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;

/** Reads the WMO's BUFR soundings, from the keys and values that {@code bufr_dump} prints. */
final class BufrReader {
  /** A bulletin's heading may come first. The fourth byte after the word is the edition. */
  private static final Pattern START = Pattern.compile("(?s)BUFR...[\\x02-\\x04]");

  private static final Pattern LINE = Pattern.compile("(?:#\\d+#)?(\\w+)=(.*)");
  private static final int MOST_BYTES = 8 << 20;
  private static final double ZERO_C_IN_K = 273.15;

  /** The first bits of flag tables 0 08 042 and 0 08 001 that mean the surface. */
  private static final int SURFACE = 1 << 17;

  private static final int OLD_SURFACE = 1 << 6;

  private final SoundingBuilder builder;
  private final Map<String, Double> launch = new HashMap<>();
  private final Map<String, Double> level = new HashMap<>();
  private boolean fromGround;
  private double groundM = NaN;
  private long message;

  private BufrReader(SoundingBuilder builder) {
    this.builder = builder;
  }

  static boolean isStart(String head) {
    return START.matcher(head).find();
  }

  /** ecCodes needs a file, and the stream may be from a pipe or a packed one. */
  static void read(InputStream in, SoundingBuilder builder) throws IOException {
    Path copy = Files.createTempFile("refractd-sounding", ".bufr");
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        if (IOUtils.copyLarge(in, out, 0, MOST_BYTES + 1) > MOST_BYTES) {
          throw new IOException("a BUFR file may have 8 MiB; fetch fewer stations");
        }
      }
      EcCodesTool.run(dump -> parse(dump, builder), "bufr_dump", "-p", copy.toString());
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  /** Reads what {@code bufr_dump -p} printed, and gives the number of messages. */
  static long parse(Path dump, SoundingBuilder builder) throws IOException {
    BufrReader reader = new BufrReader(builder);
    try (Reader text = Files.newBufferedReader(dump, ISO_8859_1)) {
      LineReader lines = new LineReader(text);
      for (String line = lines.next(); line != null; line = lines.next()) {
        Matcher pair = LINE.matcher(line);
        if (pair.matches()) {
          reader.take(pair.group(1), Decimals.parse(pair.group(2).strip()));
        }
      }
    }
    reader.finish();
    return reader.message;
  }

  private void take(String key, double value) {
    switch (key) {
      case "edition", "subsetNumber" -> {
        finish();
        message += key.equals("edition") ? 1 : 0;
      }
      case "blockNumber",
          "stationNumber",
          "latitude",
          "longitude",
          "year",
          "month",
          "day",
          "hour",
          "minute",
          "heightOfStationGroundAboveMeanSeaLevel",
          "heightOfStation" ->
          launch.putIfAbsent(key, value);
      case "pressure",
          "extendedVerticalSoundingSignificance",
          "verticalSoundingSignificance",
          "nonCoordinateGeopotentialHeight",
          "airTemperature",
          "dewpointTemperature",
          "relativeHumidity" -> {
        // Templates differ in which key opens a level, but none comes twice in one.
        if (level.containsKey(key)) {
          endLevel();
        }
        level.put(key, value);
      }
      default -> {}
    }
  }

  private void endLevel() {
    double temperatureC = value(level, "airTemperature") - ZERO_C_IN_K;
    double heightM = value(level, "nonCoordinateGeopotentialHeight");
    if (!builder.hasLevels()) {
      fromGround =
          ((int) value(level, "extendedVerticalSoundingSignificance") & SURFACE) != 0
              || ((int) value(level, "verticalSoundingSignificance") & OLD_SURFACE) != 0;
      groundM =
          launch.getOrDefault(
              "heightOfStationGroundAboveMeanSeaLevel",
              launch.getOrDefault("heightOfStation", heightM));
    }
    builder.level(
        value(level, "pressure") / 100,
        heightM,
        temperatureC,
        value(level, "dewpointTemperature") - ZERO_C_IN_K,
        value(level, "relativeHumidity"));
    level.clear();
  }

  private void finish() {
    endLevel();
    if (builder.hasLevels()) {
      double number = 1000 * value(launch, "blockNumber") + value(launch, "stationNumber");
      Sounding.Origin origin =
          new Sounding.Origin(
              number > 0 ? String.format(Locale.ROOT, "%05.0f", number) : "",
              value(launch, "latitude"),
              value(launch, "longitude"),
              fromGround ? groundM : NaN);
      try {
        LocalDateTime time =
            LocalDateTime.of(
                whole("year"), whole("month"), whole("day"), whole("hour"), whole("minute"));
        builder.finish(message, origin, time.toInstant(ZoneOffset.UTC), fromGround);
      } catch (DateTimeException e) {
        builder.discard(message, "it has no valid date and hour");
      }
    }
    launch.clear();
  }

  private int whole(String key) {
    return (int) value(launch, key);
  }

  private static double value(Map<String, Double> values, String key) {
    return values.getOrDefault(key, NaN);
  }
}
