package io.refractd.format.csv;

import io.refractd.frame.Values;
import io.refractd.text.Decimals;
import io.refractd.text.Timestamps;
import io.refractd.text.Words;
import io.refractd.unit.Quantity;
import io.refractd.unit.Unit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/** What a table's headings mean. Headings that it does not know are passed over. */
public final class Columns {
  private static final Map<String, Meaning> MEANINGS = meanings();
  private static final List<String> LABELS =
      List.of("time", "time_ns", "sensor", "target", "sample", "state");

  /** A quantity in a unit. */
  public record Meaning(Quantity quantity, Unit unit) {}

  /** A column of numbers. */
  record Numeric(int index, Quantity quantity, Unit unit) {}

  private final List<String> headings;
  private final List<String> keys;
  private final List<Numeric> numerics = new ArrayList<>();

  /**
   * Reads the headings.
   *
   * @throws IllegalArgumentException if they could be understood in two ways
   */
  public Columns(List<String> headings) {
    this.headings = List.copyOf(headings);
    keys = headings.stream().map(Columns::key).toList();
    Map<String, String> seen = new HashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      Meaning meaning = MEANINGS.get(keys.get(i));
      String what = meaning != null ? meaning.quantity().stem() : keys.get(i);
      String other = meaning != null || LABELS.contains(what) ? seen.put(what, heading(i)) : null;
      // A file with true_range_km, once corrected, has true_range_m too; the later one is ours.
      if (other != null && !keys.get(i).matches("true_(range_m|elevation_deg)")) {
        throw new IllegalArgumentException(
            "columns " + other + " and " + heading(i) + " both give " + what + "; keep one");
      }
      if (meaning != null) {
        numerics.add(new Numeric(i, meaning.quantity(), meaning.unit()));
      }
    }
    // Passing over this one would correct a laser as if it were a radar.
    if (!has(Quantity.WAVELENGTH) && keys.contains("wavelength")) {
      throw new IllegalArgumentException("column 'wavelength' needs its unit: wavelength_nm");
    }
  }

  /** Every name of a numeric column, with its meaning. */
  public static Map<String, Meaning> names() {
    return MEANINGS;
  }

  /** The names under which a quantity may be given, for a message. */
  public static String namesOf(Quantity quantity) {
    return MEANINGS.entrySet().stream()
        .filter(entry -> entry.getValue().quantity() == quantity)
        .map(Map.Entry::getKey)
        .collect(Collectors.joining(", "));
  }

  /** A heading as a name: {@code Range (km)} is {@code range_km}. */
  static String key(String heading) {
    return heading
        .toLowerCase(Locale.ROOT)
        .replaceAll("(°|deg ?)(?=[cf]\\b)", " ")
        .replace("°", " deg")
        .replace("%", " pct")
        .replace("deg/s", "dps")
        .replace("m/s", "mps")
        .replaceAll("[µμ]m", "um")
        .replaceAll("[^a-z0-9]+", "_")
        .replaceAll("^_|_$", "");
  }

  public List<String> headings() {
    return headings;
  }

  public int size() {
    return keys.size();
  }

  /** The position of the column with this name, or −1. */
  public int indexOf(String key) {
    return keys.indexOf(key);
  }

  public String key(int index) {
    return keys.get(index);
  }

  public boolean has(Quantity quantity) {
    return numerics.stream().anyMatch(numeric -> numeric.quantity() == quantity);
  }

  public boolean hasWeather() {
    return Quantity.WEATHER.stream().anyMatch(this::has);
  }

  /** Warnings about headings that look meant for a quantity which the table otherwise lacks. */
  public List<String> nearMisses() {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      String key = keys.get(i);
      for (Quantity quantity : Quantity.values()) {
        boolean near =
            key.matches(quantity.stem() + "(_[a-z]+)?") || Words.distance(key, quantity.key()) <= 2;
        if (near && !MEANINGS.containsKey(key) && !has(quantity)) {
          warnings.add(
              "column " + heading(i) + " is not used; did you mean " + quantity.key() + "?");
        }
      }
    }
    return warnings;
  }

  List<Numeric> numerics() {
    return numerics;
  }

  /**
   * The numbers in a row, in standard units.
   *
   * @throws IllegalArgumentException if it has the wrong count of fields, or one is no number
   */
  public Values read(List<String> fields) {
    if (fields.size() != size()) {
      throw new IllegalArgumentException(
          "there are " + size() + " columns, but this row has " + fields.size());
    }
    Values values = new Values();
    for (Numeric numeric : numerics) {
      String text = fields.get(numeric.index()).strip();
      double value = Decimals.parse(text);
      if (Double.isNaN(value) && !isPlaceholder(text)) {
        throw new IllegalArgumentException(
            keys.get(numeric.index()) + " " + Words.quote(text) + " is not a number");
      }
      values.set(numeric.quantity(), standard(numeric, value));
    }
    return values;
  }

  /** The field under a heading, stripped; empty if there is no such column. */
  public String text(List<String> fields, String key) {
    int index = indexOf(key);
    return index < 0 ? "" : fields.get(index).strip();
  }

  /**
   * A whole number from 0 up, which is 0 if it is absent.
   *
   * @throws IllegalArgumentException if the field holds anything else
   */
  public long integer(List<String> fields, String key, long most) {
    String text = text(fields, key);
    long value;
    try {
      value = text.isEmpty() ? 0 : Long.parseLong(text);
    } catch (NumberFormatException e) {
      value = -1;
    }
    if (value < 0 || value > most) {
      throw new IllegalArgumentException(
          key + " " + Words.quote(text) + " is not a whole number from 0 to " + most);
    }
    return value;
  }

  /**
   * A row's time, if it has one.
   *
   * @throws IllegalArgumentException if it cannot be read
   */
  public OptionalLong timeNs(List<String> fields) {
    if (!text(fields, "time_ns").isEmpty()) {
      return OptionalLong.of(integer(fields, "time_ns", Long.MAX_VALUE));
    }
    String time = text(fields, "time");
    return time.isEmpty() ? OptionalLong.empty() : OptionalLong.of(Timestamps.parseNs(time));
  }

  /** Whether these fields name a quantity, and none of them is a number. */
  static boolean isHeader(List<String> fields) {
    for (String field : fields) {
      if (!Double.isNaN(Decimals.parse(field))) {
        return false;
      }
    }
    return fields.stream().map(Columns::key).anyMatch(MEANINGS::containsKey);
  }

  private static double standard(Numeric numeric, double value) {
    double standard = numeric.unit().toStandard(value);
    // The zenith, in radians to a few places, rounds to a hair beyond 90°.
    boolean rounded =
        (numeric.quantity() == Quantity.ELEVATION || numeric.quantity() == Quantity.TRUE_ELEVATION)
            && numeric.unit() != Unit.DEG;
    return rounded && standard > 90 && standard < 90.0003 ? 90 : standard;
  }

  private static boolean isPlaceholder(String text) {
    return text.isEmpty() || text.matches("(?i)-?(nan|na)|#?n/a|null|-|\\*+");
  }

  private String heading(int index) {
    return Words.quote(headings.get(index));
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
