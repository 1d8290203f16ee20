package io.refractd.format.file.decay;

import static io.refractd.support.text.MessageWording.atLine;

import io.refractd.format.file.SatelliteChoice;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.OrekitTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.orekit.errors.OrekitException;
import org.orekit.propagation.analytical.tle.TLE;
import org.orekit.time.AbsoluteDate;

/**
 * Reads NORAD two-line element sets, with or without name lines. The orbit keeps the set's own
 * period, so its semi-major axis is Kepler's, a few km from that of SGP4. B* is not read: it is a
 * term fitted for SGP4's air, not a ballistic coefficient.
 */
final class TwoLineElements {
  private static final Pattern SOUND_LINE =
      Pattern.compile("(?m)^\\h*[12]\\h+\\w+\\h[^,;\\t\\n]*\\d\\.\\d{8}");

  /** An epoch or a mean motion has eight decimals, which find a line whose start is damaged. */
  private static final Pattern ANY_LINE = Pattern.compile("^[12]\\s+[A-Z]?\\d|\\d\\.\\d{8}");

  private TwoLineElements() {}

  static boolean areIn(String text) {
    return SOUND_LINE.matcher(text).find();
  }

  /** The sets of the chosen satellite, in the file's order. */
  static List<ObservedOrbit> read(String text, SatelliteChoice choice) {
    return read(
        text,
        choice,
        (set, epoch) ->
            new ObservedOrbit(
                epoch, Orbit.ofPeriod(2 * Math.PI / set.getMeanMotion(), set.getE())));
  }

  private static <T> List<T> read(
      String text, SatelliteChoice choice, BiFunction<TLE, Instant, T> making) {
    List<String> lines = text.lines().map(String::strip).toList();
    int[] at =
        IntStream.range(0, lines.size())
            .filter(i -> !lines.get(i).startsWith("#") && ANY_LINE.matcher(lines.get(i)).find())
            .toArray();
    List<T> sets = new ArrayList<>();

    for (int i = 0; i < at.length; i += 2) {
      try {
        String first = lines.get(at[i]);
        TLE set = parse(first, i + 1 < at.length ? lines.get(at[i + 1]) : "");
        if (choice.takes(first.substring(2, 7))) {
          sets.add(making.apply(set, epoch(set, first)));
        }
      } catch (NumberFormatException e) {
        throw atLine(at[i] + 1, "a number in this element set is malformed");
      } catch (IllegalArgumentException | OrekitException e) {
        throw atLine(at[i] + 1, MessageWording.cause(e));
      }
    }

    return sets;
  }

  /** The same sets, whole. */
  static List<TLE> forSgp4(String text, SatelliteChoice choice) {
    return read(
        text,
        choice,
        (set, epoch) ->
            new TLE(
                0,
                'U',
                0,
                0,
                "",
                set.getEphemerisType(),
                0,
                new AbsoluteDate(epoch, OrekitTime.utc()),
                set.getMeanMotion(),
                0,
                0,
                set.getE(),
                set.getI(),
                set.getPerigeeArgument(),
                set.getRaan(),
                set.getMeanAnomaly(),
                0,
                set.getBStar(),
                OrekitTime.utc()));
  }

  /** Orekit gets the year's first day, since sets near New Year may have day 0, or one too many. */
  private static TLE parse(String first, String second) {
    // Old sets leave the sign of a zero exponent blank.
    if (!TLE.isFormatOK(first.replace("00000 0 ", "00000+0 "), second)) {
      throw new IllegalArgumentException(
          "this line and its partner should be lines 1 and 2 of an element set, each of 69"
              + " characters in fixed columns");
    }
    return new TLE(first.substring(0, 20) + "001" + first.substring(23), second, OrekitTime.utc());
  }

  private static Instant epoch(TLE set, String first) {
    int day = Integer.parseInt(first.substring(20, 23).strip());
    if (day > 367) {
      throw new IllegalArgumentException("no year has a day " + day);
    }
    return OrekitTime.instant(set.getDate()).plus(Duration.ofDays(day - 1));
  }
}
