package io.refractd.format.file.sinex;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.RecordTokens;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.GroundStation;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads SINEX: the positions and velocities of markers, and the instruments' offsets from them. */
final class SinexFile {
  private static final double NS_PER_YEAR = 365.25 * DayTime.NS_PER_DAY;
  private static final List<String> PARAMETERS =
      List.of("STAX", "STAY", "STAZ", "VELX", "VELY", "VELZ");
  private static final Pattern EPOCH = Pattern.compile("(\\d\\d|\\d{4}):(\\d{3}):(\\d{5})");

  /** An eccentricity's three offsets may fill their nine columns each, and so touch. */
  private static final Pattern OFFSET_COLUMNS =
      Pattern.compile(
          "(.{42}(?:UNE|XYZ))" + "(?= *-?\\d*\\.)([ \\d.-]{8}\\d)".repeat(3) + "( .*)?");

  private record Period(long startNs, long endNs) {
    /** How far a time is outside the period, or 0 if it is inside. */
    double distanceNs(long timeNs) {
      return Math.max(0, Math.max((double) startNs - timeNs, (double) timeNs - endNs));
    }
  }

  private record Eccentricity(String point, Period period, boolean local, EarthFixed offset) {}

  private static final class Solution {
    final double[] values = {NaN, NaN, NaN, 0, 0, 0};
    Period period = new Period(Long.MIN_VALUE, Long.MAX_VALUE);
    long epochNs;
    String point = "";
  }

  private final Map<String, Map<String, Solution>> solutions = new HashMap<>();
  private final Map<String, List<Eccentricity>> eccentricities = new HashMap<>();

  void read(AsciiLines text) throws IOException {
    String block = "";
    for (String line = text.next(); line != null; line = text.next()) {
      try {
        if (line.startsWith("+") || line.startsWith("-")) {
          block = line.startsWith("+") ? line.substring(1).strip() : "";
        } else if (!line.startsWith("*") && !line.isBlank()) {
          take(block, line);
        }
      } catch (IllegalArgumentException e) {
        throw MessageWording.atLine(text.number(), MessageWording.cause(e));
      }
    }
    if (!block.isEmpty()) {
      throw new IllegalArgumentException("the file is cut off inside " + quote(block));
    }
  }

  /** The instrument's position at a time, or null if there is no marker for the pad. */
  @Nullable GroundStation at(String pad, long timeNs, Consumer<String> warnings) {
    Solution solution =
        solutions.getOrDefault(pad, Map.of()).values().stream()
            .filter(s -> !Double.isNaN(s.values[0] + s.values[1] + s.values[2]))
            .min(
                Comparator.<Solution>comparingDouble(s -> s.period.distanceNs(timeNs))
                    .thenComparing(s -> eccentricity(pad, s.point, timeNs) == null))
            .orElse(null);
    if (solution == null) {
      return null;
    }
    if (solution.period.distanceNs(timeNs) > 0) {
      warnings.accept("no solution for pad " + pad + " covers the date; the nearest is used");
    }
    double[] v = solution.values;
    EarthFixed marker =
        new EarthFixed(v[0], v[1], v[2])
            .plus((timeNs - solution.epochNs) / NS_PER_YEAR, new EarthFixed(v[3], v[4], v[5]));
    Eccentricity eccentricity = eccentricity(pad, solution.point, timeNs);
    if (eccentricity == null) {
      warnings.accept(
          "pad "
              + pad
              + " has no eccentricity for the date, so its marker is used, which may be metres from"
              + " the telescope; give that SINEX file with another --stations");
      return new GroundStation(marker);
    }
    EarthFixed offset = eccentricity.offset();
    return eccentricity.local()
        ? new GroundStation(marker).moved(offset.xM(), offset.yM(), offset.zM())
        : new GroundStation(marker.plus(1, offset));
  }

  /** A pad may have several markers, which SINEX calls points, and each has its own offsets. */
  private @Nullable Eccentricity eccentricity(String pad, String point, long timeNs) {
    return eccentricities.getOrDefault(pad, List.of()).stream()
        .filter(e -> e.point().equals(point) && e.period().distanceNs(timeNs) <= DayTime.NS_PER_S)
        .reduce((earlier, later) -> later)
        .orElse(null);
  }

  private void take(String block, String line) {
    switch (block) {
      case "SOLUTION/EPOCHS" -> {
        RecordTokens row = new RecordTokens(line);
        solution(row, 0).period = period(row);
      }
      case "SOLUTION/ESTIMATE" -> estimate(new RecordTokens(line));
      case "SITE/ECCENTRICITY" -> {
        Matcher columns = OFFSET_COLUMNS.matcher(line);
        RecordTokens row =
            new RecordTokens(
                columns.matches()
                    ? columns.replaceFirst("$1 $2 $3 $4")
                    : line.replaceAll("(?<=[\\dEZ])-(?=\\d+\\.)", " -"));
        if (!row.text(6).matches("UNE|XYZ")) {
          throw new IllegalArgumentException(quote(row.text(6)) + " is neither UNE nor XYZ");
        }
        eccentricities
            .computeIfAbsent(row.text(0), unused -> new ArrayList<>())
            .add(
                new Eccentricity(
                    row.text(1),
                    period(row),
                    row.text(6).equals("UNE"),
                    new EarthFixed(row.number(7), row.number(8), row.number(9))));
      }
      default -> {}
    }
  }

  private void estimate(RecordTokens row) {
    int index = PARAMETERS.indexOf(row.text(1));
    if (index >= 0) {
      if (!row.text(6).equals(index < 3 ? "m" : "m/y")) {
        throw new IllegalArgumentException("the unit " + quote(row.text(6)) + " is not m or m/y");
      }
      Solution solution = solution(row, 2);
      solution.point = row.text(3);
      solution.values[index] = row.number(8);
      solution.epochNs = index < 3 ? epochNs(row.text(5), 0) : solution.epochNs;
    }
  }

  /** The solution that three fields name: the site, its point and a number. */
  private Solution solution(RecordTokens row, int first) {
    return solutions
        .computeIfAbsent(row.text(first), unused -> new LinkedHashMap<>())
        .computeIfAbsent(row.text(first + 1) + " " + row.text(first + 2), unused -> new Solution());
  }

  private static Period period(RecordTokens row) {
    return new Period(epochNs(row.text(4), Long.MIN_VALUE), epochNs(row.text(5), Long.MAX_VALUE));
  }

  private static long epochNs(String text, long ifOpenNs) {
    Matcher parts = EPOCH.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(quote(text) + " is not a time such as 16:044:43200");
    }
    if (text.matches("[0:]+")) {
      return ifOpenNs;
    }
    int year = Integer.parseInt(parts.group(1));
    return DayTime.startNs(year > 99 ? year : year + (year > 50 ? 1900 : 2000), 1, 1)
        + (Long.parseLong(parts.group(2)) - 1) * DayTime.NS_PER_DAY
        + Long.parseLong(parts.group(3)) * DayTime.NS_PER_S;
  }
}
