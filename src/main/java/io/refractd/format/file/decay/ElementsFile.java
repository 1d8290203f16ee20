package io.refractd.format.file.decay;

import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import io.refractd.support.text.Timestamps;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads one satellite's observed orbits, from CSV or from two-line element sets. */
public final class ElementsFile {
  private static final String AXIS = "semi_major_axis_km";
  private static final String PERIGEE = "perigee_height_km";

  private ElementsFile() {}

  /**
   * The observations in order of time; there is at least one.
   *
   * @param satellite a catalogue number, to choose among two-line element sets
   * @throws IllegalArgumentException with the file, the line and the cause
   */
  public static List<ObservedOrbit> read(SmallTextFile input, @Nullable String satellite) {
    Optional<NumberTable> table = NumberTable.open(input, List.of(AXIS, PERIGEE));
    if (table.isPresent() && satellite != null) {
      throw input.mistake("--satellite chooses among two-line element sets, and this is CSV");
    }
    NavigableMap<Instant, ObservedOrbit> byTime = new TreeMap<>();
    if (table.isPresent()) {
      readRows(table.get(), byTime);
    } else {
      // Archives issue a set again when they correct it, so the later one counts.
      TwoLineElements.read(input, satellite).forEach(set -> byTime.put(set.time(), set));
    }
    if (byTime.isEmpty()) {
      throw input.mistake(
          "it has no two-line element set, and no rows under a header such as"
              + " time,semi_major_axis_km,eccentricity");
    }
    return List.copyOf(byTime.values());
  }

  /** Reads a time in ISO 8601. A date alone means the start of that day in UTC. */
  public static Instant time(String text) {
    if (!text.matches("\\d{4}-\\d\\d-\\d\\d")) {
      return Instant.EPOCH.plusNanos(Timestamps.parseNs(text));
    }
    try {
      return LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("there is no such date as " + text, e);
    }
  }

  private static void readRows(NumberTable table, Map<Instant, ObservedOrbit> byTime) {
    String time = table.column(List.of("time", "epoch", "date"));
    boolean heights = !table.has(AXIS);
    String first = table.column(List.of(heights ? PERIGEE : AXIS));
    String second = table.column(List.of(heights ? "apogee_height_km" : "eccentricity"));
    table.read(
        row -> {
          ObservedOrbit observed =
              new ObservedOrbit(
                  time(row.text(time)),
                  heights
                      ? Orbit.ofHeights(row.number(first), row.number(second))
                      : new Orbit(row.number(first), row.number(second)));
          ObservedOrbit earlier = byTime.put(observed.time(), observed);
          if (earlier != null && !earlier.equals(observed)) {
            throw new IllegalArgumentException("there are two orbits for " + observed.time());
          }
          return observed;
        });
  }
}
