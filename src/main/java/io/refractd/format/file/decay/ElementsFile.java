package io.refractd.format.file.decay;

import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.file.InputFiles;
import io.refractd.format.file.SatelliteChoice;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import io.refractd.support.text.TimeSpelling;
import io.refractd.support.text.Timestamps;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.orekit.propagation.analytical.tle.TLE;

/** Reads one satellite's observed orbits, from CSV, OMM or two-line element sets. */
public final class ElementsFile {
  private static final List<String> SHAPE = List.of("semi_major_axis_km", "eccentricity");
  private static final List<String> HEIGHTS = List.of("perigee_height_km", "apogee_height_km");

  /** A table of our own may list the mean motion too. */
  private static final Pattern OWN_HEADING =
      Pattern.compile("(?i)semi.?major.axis[ _(]+km|perigee.height");

  private ElementsFile() {}

  /**
   * The observations in order of time; there is at least one. An error names the file and the line.
   *
   * @param name a dash for standard input
   * @param satellite a catalogue number, to choose among element sets
   */
  public static List<ObservedOrbit> read(
      String name, InputStream standardInput, @Nullable String satellite) throws IOException {
    return InputFiles.readWhole(name, standardInput, text -> parse(text, satellite));
  }

  /** Whether a text, or its start, holds two-line element sets or OMM. */
  public static boolean hasSets(String text) {
    return TwoLineElements.areIn(unpadded(text)) || OmmReader.isIn(text);
  }

  /** The chosen satellite's sets, in the file's order; there is at least one. */
  public static List<TLE> forSgp4(String text, SatelliteChoice choice) throws IOException {
    List<TLE> sets =
        TwoLineElements.areIn(text)
            ? TwoLineElements.forSgp4(text, choice)
            : OmmReader.forSgp4(text, choice);
    choice.requireOne();
    return sets;
  }

  /** Web pages pad with no-break spaces, and joined files keep their byte-order marks. */
  public static String unpadded(String saved) {
    return saved.replaceAll("[\u00a0\ufeff]", " ");
  }

  /** Reads a time. A date alone means the start of that day in UTC. */
  public static Instant time(String text) {
    return time(text, new TimeSpelling());
  }

  private static Instant time(String text, TimeSpelling spelling) {
    String midnight = text + " 00:00";
    return Instant.EPOCH.plusNanos(
        spelling.parseNs(Timestamps.isSpelling(midnight) ? midnight : text));
  }

  private static List<ObservedOrbit> parse(String saved, @Nullable String satellite)
      throws IOException {
    Map<Instant, ObservedOrbit> byTime = new TreeMap<>();
    String text = unpadded(saved);
    SatelliteChoice choice = new SatelliteChoice(satellite);
    // Archives issue a set again when they correct it, so the later one counts.
    if (TwoLineElements.areIn(text)) {
      TwoLineElements.read(text, choice).forEach(set -> byTime.put(set.time(), set));
    } else if (OmmReader.isIn(text) && !OWN_HEADING.matcher(text).find()) {
      OmmReader.read(text, choice).forEach(set -> byTime.put(set.time(), set));
    } else {
      readRows(text, byTime);
      if (!byTime.isEmpty()) {
        choice.takes("");
      }
    }
    choice.requireOne();
    return List.copyOf(byTime.values());
  }

  private static void readRows(String text, Map<Instant, ObservedOrbit> byTime) throws IOException {
    CsvFile file =
        CsvFile.open(
            new StringReader(text),
            key -> SHAPE.contains(key) || HEIGHTS.contains(key),
            "semi_major_axis_km or perigee_height_km, and there is no OMM or two-line element set");
    ColumnLayout columns = file.columns();
    String time = columns.oneOf(List.of("time", "epoch", "date"));
    boolean heights = columns.indexOf(SHAPE.get(0)) < 0 && columns.indexOf(HEIGHTS.get(0)) >= 0;
    List<String> keys = heights ? HEIGHTS : SHAPE;
    keys.forEach(key -> columns.oneOf(List.of(key)));
    TimeSpelling spelling = new TimeSpelling();
    file.readAll(
        row -> {
          double first = columns.number(row, keys.get(0));
          double second = columns.number(row, keys.get(1));
          ObservedOrbit observed =
              new ObservedOrbit(
                  time(columns.text(row, time), spelling),
                  heights ? Orbit.ofHeights(first, second) : new Orbit(first, second));
          ObservedOrbit earlier = byTime.put(observed.time(), observed);
          if (earlier != null && !earlier.equals(observed)) {
            throw new IllegalArgumentException("there are two orbits for " + observed.time());
          }
        });
  }
}
