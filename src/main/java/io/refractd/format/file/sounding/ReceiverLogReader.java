package io.refractd.format.file.sounding;

import static java.lang.Double.NaN;

import io.refractd.air.Sounding;
import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFile;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one flight as radiosonde_auto_rx logs it, or as radiosonde-datacollector writes it. Their
 * headings have no units, so only these two layouts are taken.
 */
final class ReceiverLogReader {
  private static final Pattern HEADER =
      Pattern.compile("(?i)(?=.*\\btemp\\b)(?=.*\\bpressure\\b).*\\b(gpheight|serial)\\b");
  private static final List<String> NUMBERS =
      List.of("lat", "lon", "alt", "gpheight", "pressure", "temp", "dewpoint", "humidity");
  private static final double ZERO_C_IN_K = 273.15;
  private static final double SCALE_HEIGHT_M_PER_K = 29.3;
  private static final double TROPOPAUSE_M = 11_000;

  private final ColumnLayout columns;
  private final SoundingBuilder builder;

  /** A receiver hears a sonde only once it is over the horizon, and logs GPS heights. */
  private final boolean heard;

  private Sounding.@Nullable Origin origin;
  private @Nullable Instant time;
  private boolean fromGround;
  private long start;
  private double lastHpa;
  private double lastM;

  private ReceiverLogReader(ColumnLayout columns, SoundingBuilder builder) {
    this.columns = columns;
    this.builder = builder;
    heard = columns.indexOf("serial") >= 0;
    fromGround = !heard;
  }

  static boolean isHeader(String line) {
    return line.length() < 1000 && HEADER.matcher(line).lookingAt();
  }

  static void read(LineReader lines, SoundingBuilder builder) throws IOException {
    CsvFile file = CsvFile.open(lines, NUMBERS::contains, "temp");
    ReceiverLogReader reader = new ReceiverLogReader(file.columns(), builder);
    for (CsvFile.Row row = file.next(); row != null; row = file.next()) {
      try {
        file.read(row);
        reader.take(row.line(), row.fields());
      } catch (IllegalArgumentException e) {
        // A row of units has no digit, and is not the ground.
        reader.fromGround &=
            reader.origin != null
                || String.join("", row.fields()).chars().noneMatch(Character::isDigit);
        builder.note(row.line(), "a level is left out: " + MessageWording.cause(e));
      }
    }
    reader.finish();
  }

  private void take(long line, List<String> fields) {
    double heightM = number(fields, heard ? "alt" : "gpheight");
    double temperatureC = number(fields, "temp");
    // Until a sonde has sent its calibration, the log has −273 and −1.
    if (!(temperatureC > -200 && Math.abs(heightM) < 60_000)) {
      fromGround &= origin != null;
      return;
    }
    String serial = columns.text(fields, "serial");
    if (origin == null || !origin.station().equals(serial)) {
      finish();
      time =
          Instant.EPOCH.plusNanos(
              columns
                  .timeNs(fields)
                  .orElseThrow(() -> new IllegalArgumentException("it has no time")));
      origin =
          new Sounding.Origin(
              serial, number(fields, "lat"), number(fields, "lon"), fromGround ? heightM : NaN);
      start = line;
      // Most sondes have no barometer. Their pressures are built up from a usual one at sea level.
      lastM = Math.min(heightM, TROPOPAUSE_M);
      lastHpa = 1013.25 * fall(lastM, temperatureC + 0.0065 * lastM / 2);
    }
    double measuredHpa = number(fields, "pressure");
    fromGround &= measuredHpa > 0 || builder.hasLevels();
    lastHpa = measuredHpa > 0 ? measuredHpa : lastHpa * fall(heightM - lastM, temperatureC);
    lastM = heightM;
    builder.level(
        lastHpa, heightM, temperatureC, number(fields, "dewpoint"), number(fields, "humidity"));
  }

  /** The factor by which pressure falls over a layer. */
  private static double fall(double thicknessM, double meanC) {
    return Math.exp(-thicknessM / (SCALE_HEIGHT_M_PER_K * (meanC + ZERO_C_IN_K)));
  }

  private void finish() {
    if (origin != null) {
      builder.finish(start, origin, time, fromGround);
      origin = null;
    }
  }

  private double number(List<String> fields, String name) {
    String text = columns.text(fields, name).replace(',', '.');
    return text.isEmpty() ? NaN : Decimals.require(name + " ", text);
  }
}
