package io.refractd.format.csv;

import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The names that a column may have, and the ways in which people spell them and their units. */
public final class ColumnNames {
  private static final Map<String, Meaning> MEANINGS = meanings();

  /** The names without underscores, so that a heading such as {@code rangeKm} is found. */
  private static final Map<String, String> BY_LETTERS =
      MEANINGS.keySet().stream().collect(Collectors.toMap(key -> key.replace("_", ""), key -> key));

  private static final Map<String, Unit> UNITS = units();

  /** What a unit may look like. Without it, line noise would often pass for a one-letter unit. */
  private static final Pattern UNIT_TEXT =
      Pattern.compile("[(\\[]?[A-Za-z°ºµμ%][\\h\\w°º%/.-]*[)\\]]?");

  private static final int MOST_TYPING_ERRORS = 2;

  /** A quantity in a unit. */
  public record Meaning(Quantity quantity, Unit unit) {}

  private ColumnNames() {}

  /** Every name of a numeric column, with its meaning. */
  public static Map<String, Meaning> all() {
    return MEANINGS;
  }

  /** The names under which a quantity may be given, for a message. */
  public static String of(Quantity quantity) {
    return MEANINGS.entrySet().stream()
        .filter(entry -> entry.getValue().quantity() == quantity)
        .map(Map.Entry::getKey)
        .collect(Collectors.joining(", "));
  }

  static boolean isQuantity(String key) {
    return MEANINGS.containsKey(key);
  }

  /** A heading as a name: {@code Range (km)} is {@code range_km}. */
  static String key(String heading) {
    // A zone's offset says how to read a time, and is no part of its name.
    Matcher zone = HeadingClock.OFFSET.matcher(heading);
    String key = zone.find() ? words(zone.replaceAll(" utc ")) : words(heading);
    int last = key.lastIndexOf('_') + 1;
    Unit unit = UNITS.get(key.substring(last));
    key = unit == null ? key : key.substring(0, last) + unit.suffix();
    return BY_LETTERS.getOrDefault(key.replace("_", ""), key);
  }

  /** The unit that some text spells, such as {@code Deg C} or {@code [yds]}; null if none. */
  static @Nullable Unit unit(String text) {
    return UNIT_TEXT.matcher(text).matches() ? UNITS.get(words(text).replace("_", "")) : null;
  }

  /**
   * Advice on an unknown name that looks meant for a quantity; otherwise null. It keeps the unit
   * that the name has, since a column that is renamed into another unit would be read wrongly.
   */
  static @Nullable String advice(String key, Quantity quantity) {
    for (Unit unit : quantity.units()) {
      String meant = quantity.stem() + "_" + unit.suffix();
      if (key.endsWith("_" + unit.suffix())
          && MessageWording.distance(key, meant) <= MOST_TYPING_ERRORS) {
        return "did you mean " + meant + "?";
      }
    }
    boolean near =
        key.matches(quantity.stem() + "(_[a-z]+)?")
            || MessageWording.distance(key, quantity.key()) <= MOST_TYPING_ERRORS;
    return near
        ? "if it is the "
            + quantity.stem()
            + ", its name must end in the unit that its values are in: "
            + quantity.units().stream().map(u -> "_" + u.suffix()).collect(Collectors.joining(", "))
        : null;
  }

  /** Text as lower-case words joined by underscores, with signs spelt out. */
  private static String words(String text) {
    return text.toLowerCase(Locale.ROOT)
        .replaceAll(
            "([°º\ufffd]|(?<![a-z])deg(rees?)?[ _]?|deg ?)(?=([cfk]|celsius|fahrenheit)\\b)", " ")
        .replaceAll("[°º]", " deg")
        .replaceAll("% ?rh\\b|%", " pct")
        .replaceAll("deg/s(ec)?", "dps")
        .replaceAll("(m|ft|yds?|mils?|m?rad)/s(ec)?", "$1ps")
        .replaceAll("[µμ]m", "um")
        .replace('³', '3')
        .replace(TextDecoding.UNREADABLE, 'x') // If it were dropped, µs would pass for s.
        .replace("µ", "u")
        .replace("μ", "u")
        .replaceAll("[^a-z0-9]+", "_")
        .replaceAll("^_|_$", "");
  }

  private static Map<String, Unit> units() {
    Map<String, Unit> units = new LinkedHashMap<>();
    for (Unit unit : Unit.values()) {
      unit.spellings().forEach(spelling -> units.put(spelling, unit));
    }
    return units;
  }

  private static Map<String, Meaning> meanings() {
    Map<String, Meaning> meanings = new LinkedHashMap<>();
    for (Quantity quantity : Quantity.values()) {
      for (Unit unit : quantity.units()) {
        meanings.put(quantity.stem() + "_" + unit.suffix(), new Meaning(quantity, unit));
      }
    }
    meanings.put("time_of_flight_s", new Meaning(Quantity.RANGE, Unit.TWO_WAY_S));
    return Collections.unmodifiableMap(meanings);
  }
}
