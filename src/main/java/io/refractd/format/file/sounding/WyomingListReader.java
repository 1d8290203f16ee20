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
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The University of Wyoming's text list, as a web page or with its tags stripped. */
final class WyomingListReader {
  /** The present service names the station after the first word, and the older one before it. */
  private static final Pattern TITLE =
      Pattern.compile(
          "\\s*+(?:Observations for Station )?(\\S++) .*?\\bat (\\d\\d)(?:Z| UTC)( \\d\\d? \\w{3}"
              + " \\d{4})");

  private static final Pattern PLACE = Pattern.compile("\\s*Latitude: *(\\S+) +Longitude: *(\\S+)");
  private static final Pattern NAMES = Pattern.compile("\\s+PRES\\s+HGHT\\s+TEMP\\s+DWPT");
  private static final Pattern ROW = Pattern.compile("[ \\d]{5}\\.\\d[ \\d.-]*");
  private static final Pattern TAG = Pattern.compile("<[^<>]*>");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH d MMM uuuu", Locale.ENGLISH);
  private static final int CELL = 7;

  private final SoundingBuilder builder;
  private final Map<String, Double> facts = new HashMap<>();
  private String station = "";
  private @Nullable Instant time;
  private long start;
  private int humidityCell;

  private WyomingListReader(SoundingBuilder builder) {
    this.builder = builder;
  }

  static boolean isStart(String line) {
    return NAMES.matcher(plain(line)).lookingAt();
  }

  static void read(LineReader lines, SoundingBuilder builder) throws IOException {
    WyomingListReader reader = new WyomingListReader(builder);
    for (String line = lines.next(); line != null; line = lines.next()) {
      reader.take(plain(line), lines.number());
    }
    reader.finish();
  }

  /** A page that was copied from a browser may have no-break spaces. */
  private static String plain(String line) {
    return (line.contains("<") ? TAG.matcher(line).replaceAll("") : line).replace('\u00a0', ' ');
  }

  private void take(String line, long number) {
    Matcher title = TITLE.matcher(line.contains("Observations") ? line : "");
    Matcher place = PLACE.matcher(line);
    if (title.lookingAt()) {
      finish();
      station = title.group(1);
      try {
        time = LocalDateTime.parse(title.group(2) + title.group(3), TIME).toInstant(ZoneOffset.UTC);
      } catch (DateTimeException e) {
        builder.note(number, "the time in this title cannot be read");
      }
    } else if (place.lookingAt()) {
      facts.put("Station latitude", Decimals.parse(place.group(1)));
      facts.put("Station longitude", Decimals.parse(place.group(2)));
    } else if (isStart(line)) {
      if (start > 0) {
        finish();
      }
      start = number;
      humidityCell = line.indexOf("RELH") / CELL;
    } else if (start > 0 && ROW.matcher(line).matches()) {
      row(line, number);
    } else if (line.matches("\\s*Station (latitude|longitude|elevation):.*")) {
      String[] fact = line.split(":", 2);
      facts.put(fact[0].strip(), Decimals.parse(fact[1].strip()));
    }
  }

  private void row(String line, long number) {
    // Cells are right-aligned, so a line that ends inside one was cut off there.
    if (line.stripTrailing().length() % CELL != 0) {
      builder.note(number, "a level is left out: its cells are not " + CELL + " wide");
      return;
    }
    // Levels below the ground come first, and have no temperature.
    if (!builder.hasLevels()) {
      facts.put("first", cell(line, 1));
    }
    builder.level(
        cell(line, 0),
        cell(line, 1),
        cell(line, 2),
        cell(line, 3),
        humidityCell > 0 ? cell(line, humidityCell) : NaN);
  }

  private void finish() {
    if (start > 0) {
      double firstM = fact("first");
      double groundM = fact("Station elevation");
      boolean aloft = groundM > -9000 && firstM - groundM > 50;
      builder.finish(
          start,
          new Sounding.Origin(
              station, fact("Station latitude"), fact("Station longitude"), aloft ? NaN : firstM),
          time,
          !aloft);
      time = null;
    }
    start = 0;
    facts.clear();
  }

  private double fact(String name) {
    return facts.getOrDefault(name, NaN);
  }

  private static double cell(String line, int index) {
    return Decimals.parse(SoundingBuilder.cut(line, CELL * index + 1, CELL * (index + 1)));
  }
}
