package io.refractd.format.wire.vaisala;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.sample.QuantityValues;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line of a PTU200 or PTU300. Its layout is the user's own, so a value is known by its label, or
 * where it has none by its unit.
 */
final class PtuLine {
  /** An optional label, a number or asterisks, and a unit. */
  private static final Pattern VALUE =
      Pattern.compile(
          "(?<![\\w.+*=-])(?:(\\w++) *+= *+)?+([+-]?+ *+\\d++(?:\\.\\d++)?+|\\*[*.]*+) *+"
              + "(%RH|%|['°\ufffd]?+[A-Za-z]++(?:2O)?+)(?![\\w=])",
          Pattern.CASE_INSENSITIVE);

  /** A working sensor can read this low in dry air, if it is not set to clip at zero. */
  private static final double LEAST_HUMIDITY_PCT = -5;

  private static final Map<String, Quantity> LABELS =
      Map.of(
          "P",
          Quantity.PRESSURE,
          "T",
          Quantity.TEMPERATURE,
          "RH",
          Quantity.HUMIDITY,
          "TD",
          Quantity.DEW_POINT);

  private PtuLine() {}

  /**
   * The weather in a line, which is none if the sensor gives asterisks; null if it is not a PTU's.
   *
   * @throws IllegalArgumentException if it could be understood in two ways
   */
  static @Nullable QuantityValues read(String line) {
    QuantityValues reading = new QuantityValues();
    Set<Quantity> seen = EnumSet.noneOf(Quantity.class);
    boolean labelled = line.contains("=");
    for (Matcher value = VALUE.matcher(line.replace('\t', ' ')); value.find(); ) {
      Unit unit = unit(value.group(3).toUpperCase(Locale.ROOT).replaceFirst("^['°\ufffd]", ""));
      String label = Objects.toString(value.group(1), "").toUpperCase(Locale.ROOT);
      Quantity quantity = labelled ? LABELS.get(label) : measuredIn(unit);
      if (quantity == null) {
        continue;
      }
      if (unit == null || !quantity.units().contains(unit)) {
        throw new IllegalArgumentException(
            quote(value.group(3)) + " is no known unit of " + quantity.stem());
      }
      if (!seen.add(quantity)) {
        throw new IllegalArgumentException(
            "two values could be the " + quantity.stem() + "; label them P=, T= and RH= with FORM");
      }
      double number = unit.toStandard(Decimals.parse(value.group(2).replace(" ", "")));
      boolean dry = quantity == Quantity.HUMIDITY && number < 0 && number >= LEAST_HUMIDITY_PCT;
      reading.set(quantity, dry ? 0 : number);
    }
    // With no labels and no pressure this is a line's tail, whose first number may lack digits.
    return (labelled ? seen.isEmpty() : !seen.contains(Quantity.PRESSURE)) ? null : reading;
  }

  private static @Nullable Unit unit(String name) {
    return switch (name) {
      case "HPA", "MBAR", "KPA", "PA", "BAR", "MMHG", "INHG", "PSI", "C", "F", "K" ->
          Unit.valueOf(name);
      case "TORR" -> Unit.MMHG;
      case "PSIA" -> Unit.PSI;
      case "%RH", "%" -> Unit.PCT;
      default -> null;
    };
  }

  private static @Nullable Quantity measuredIn(@Nullable Unit unit) {
    return Quantity.USUAL.stream()
        .filter(quantity -> unit != null && quantity.units().contains(unit))
        .findFirst()
        .orElse(null);
  }
}
