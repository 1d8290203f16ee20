package io.refractd.format.file.decay;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import io.refractd.support.text.Decimals;
import java.time.Instant;
import java.time.Year;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads NORAD two-line element sets, with or without name lines. The orbit keeps the set's own
 * period, so its semi-major axis is Kepler's, a few km from that of SGP4. B* is not read: it is a
 * term fitted for SGP4's air, not a ballistic coefficient.
 */
final class TwoLineElements {
  private static final int LINE_CHARS = 69;
  private static final int FIRST_YEAR = 1957;
  private static final double S_PER_DAY = 86_400;
  private static final Pattern ELEMENT_LINE = Pattern.compile("[12]\\s+[A-Z]?\\d.*");

  /** This matches an epoch or a mean motion, so it finds a line whose start is damaged. */
  private static final Pattern EIGHT_DECIMALS = Pattern.compile("\\d\\.\\d{8}");

  private TwoLineElements() {}

  /** The sets of the chosen satellite, or of the only one, in the file's order. */
  static List<ObservedOrbit> read(SmallTextFile input, @Nullable String satellite) {
    List<Integer> lineIndexes = lineIndexes(input);
    List<ObservedOrbit> sets = new ArrayList<>();
    String wanted = satellite == null ? null : catalogueNumber(satellite);
    for (int i = 0; i < lineIndexes.size(); i += 2) {
      int index = lineIndexes.get(i);
      if (i + 1 == lineIndexes.size()) {
        throw input.mistake(index + 1, "this line of elements lacks its partner");
      }
      String first = line(input, index, '1');
      String second = line(input, lineIndexes.get(i + 1), '2');
      String number = catalogueNumber(first.substring(2, 7));
      if (!number.equals(catalogueNumber(second.substring(2, 7)))) {
        throw input.mistake(index + 1, "lines 1 and 2 are of different satellites");
      }
      wanted = wanted == null ? number : wanted;
      if (number.equals(wanted)) {
        sets.add(
            new ObservedOrbit(
                input.at(index + 1, () -> epoch(first)),
                input.at(lineIndexes.get(i + 1) + 1, () -> orbit(second))));
      } else if (satellite == null) {
        throw input.mistake(
            index + 1, "satellite " + number + " follows " + wanted + "; choose with --satellite");
      }
    }
    if (satellite != null && sets.isEmpty()) {
      throw input.mistake("it has no elements of satellite " + quote(satellite));
    }
    return sets;
  }

  /** Where the lines of elements are, among names and comments; none in a file of another kind. */
  private static List<Integer> lineIndexes(SmallTextFile input) {
    List<String> lines = input.lines().stream().map(String::strip).toList();
    if (lines.stream().noneMatch(ELEMENT_LINE.asMatchPredicate())) {
      return List.of();
    }
    return IntStream.range(0, lines.size())
        .filter(i -> !lines.get(i).startsWith("#"))
        .filter(
            i ->
                ELEMENT_LINE.matcher(lines.get(i)).matches()
                    || EIGHT_DECIMALS.matcher(lines.get(i)).find())
        .boxed()
        .toList();
  }

  private static String line(SmallTextFile input, int index, char number) {
    String line = input.lines().get(index).strip();
    if (!line.startsWith(number + " ")) {
      throw input.mistake(index + 1, "line " + number + " of an element set should be here");
    }
    if (line.length() != LINE_CHARS) {
      throw input.mistake(
          index + 1,
          "a line of elements has 69 characters in fixed columns, and this has " + line.length());
    }
    int sum =
        line.chars()
            .limit(LINE_CHARS - 1)
            .map(c -> c == '-' ? 1 : c >= '0' && c <= '9' ? c - '0' : 0)
            .sum();
    if (line.charAt(LINE_CHARS - 1) != '0' + sum % 10) {
      throw input.mistake(index + 1, "the checksum is wrong, so the line is damaged");
    }
    return line;
  }

  private static String catalogueNumber(String text) {
    return text.strip().toUpperCase(Locale.ROOT).replaceFirst("^0+(?=.)", "");
  }

  private static Instant epoch(String first) {
    int twoDigits = (int) field(first, 18, 20, "[ \\d]\\d", "year");
    Year year = Year.of(FIRST_YEAR + Math.floorMod(twoDigits - FIRST_YEAR, 100));
    double day = field(first, 20, 32, " *\\d+\\.\\d{8}", "day");
    // Sets issued around New Year sometimes count on from the old year, or back from the new.
    if (day >= year.length() + 2) {
      throw new IllegalArgumentException(year + " has no day " + (int) day);
    }
    return year.atDay(1)
        .atStartOfDay(ZoneOffset.UTC)
        .toInstant()
        .plus(Math.round((day - 1) * S_PER_DAY * 1e6), ChronoUnit.MICROS);
  }

  private static Orbit orbit(String second) {
    double eccentricity = field(second, 26, 33, " *\\d+", "eccentricity") / 1e7;
    double revolutionsPerDay = field(second, 52, 63, " ?\\d+\\.\\d{8}", "mean motion");
    return Orbit.ofPeriod(S_PER_DAY / revolutionsPerDay, eccentricity);
  }

  private static double field(String line, int from, int to, String shape, String name) {
    String text = line.substring(from, to);
    if (!text.matches(shape)) {
      throw new IllegalArgumentException("the " + name + " " + quote(text) + " is malformed");
    }
    return Decimals.parse(text.strip());
  }
}
