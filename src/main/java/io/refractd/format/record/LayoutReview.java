package io.refractd.format.record;

import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks for what cannot be meant in a layout, since a wrong one gives plausible numbers. */
public final class LayoutReview {
  /**
   * What a field needs in order to be of use, in its standard unit.
   *
   * @param low its least value must be no higher than this
   * @param high its greatest must be no lower than this
   * @param step its step must be under this
   */
  private record Needs(double low, double high, double step) {}

  private LayoutReview() {}

  /** Why a field's range or step cannot be meant. */
  public static Optional<String> mistake(RecordField field, boolean hasFullScale) {
    Needs needs = needs(field);
    if (needs == null || field.type() == FieldType.FLOAT) {
      return Optional.empty();
    }
    boolean isAngle = isAngle(field);
    double spanned = field.most() - field.least();
    // Text may have a decimal point, which makes its step finer than it seems.
    boolean isCoarse =
        field.type() != FieldType.TEXT
            && (field.step() >= needs.step() || (isAngle && field.step() >= 1 && spanned > 720));
    String cause =
        isCoarse
            ? "that step is too coarse to be meant"
            : field.least() > needs.low() || field.most() < needs.high()
                ? "it cannot hold the usual values"
                : isAngle && hasFullScale && spanned > 721 ? "that is over two turns" : null;
    String advice =
        hasFullScale && (field.type() == FieldType.TEXT || field.type() == FieldType.BCD)
            ? "full_scale counts bits and not digits, so give scale"
            : "look at its unit, bits and scale";
    return Optional.ofNullable(cause)
        .map(text -> "%s %s; %s: %s".formatted(field.name(), reach(field), text, advice));
  }

  /** What a field can hold, in the unit of its name. */
  public static String reach(RecordField field) {
    if (field.type() == FieldType.FLOAT) {
      return "is a float of " + field.span().bits() + " bits";
    }
    return field.span().bits() == 1 && field.step() == 1
        ? "is one bit"
        : "runs from %s to %s in steps of %s"
            .formatted(
                brief(field.inOwnUnit(field.least()), 10),
                brief(field.inOwnUnit(field.most()), 10),
                brief(field.inOwnUnit(field.step()) - field.inOwnUnit(0), 6));
  }

  /** What is unusual in a layout, and what damage to its records cannot be found. */
  public static List<String> warnings(RecordLayout layout) {
    List<String> warnings = new ArrayList<>();
    RecordCheck check = layout.check();
    if (check == null && layout.syncBytes() == 0) {
      warnings.add(
          "with no sync and no check, damage cannot be found: a changed bit gives a wrong value,"
              + " and a lost or extra byte may shift all the records that follow");
    } else if (check == null) {
      warnings.add(
          "with no check, a changed bit cannot be found, and gives a wrong value; so may a lost or"
              + " extra byte, in one record");
    } else if (layout.checkBits() < 16) {
      warnings.add(
          "the check is weak: about one damaged record in %d cannot be found"
              .formatted(1 << layout.checkBits()));
    }
    if (check != null && layout.syncBytes() == 0) {
      warnings.add("with no sync, only the check shows where a record starts after damage");
    }
    if (layout.evidenceBits() > 0 && layout.evidenceBits() < RecordJudge.SURE_BITS) {
      warnings.add("noise can pass for a record, so after damage one may wait for those behind it");
    }
    for (RecordField field : layout.fields()) {
      if (check != null && !check.covers(field.span())) {
        warnings.add("the check does not cover " + field.name() + ", so damage there is not found");
      }
      String doubt = doubt(field);
      if (doubt != null) {
        warnings.add(field.name() + " " + reach(field) + "; " + doubt);
      }
    }
    return warnings;
  }

  /** What the receiver of an output's records cannot be told. */
  public static List<String> outputWarnings(RecordLayout layout, boolean isAnInputs) {
    List<String> warnings = new ArrayList<>();
    boolean hasFlags = layout.has(FieldRole.FLAGS);
    boolean hasBits =
        layout.has(FieldRole.STATE)
            || (layout.has(FieldRole.ANGLES_CORRECTED)
                && (layout.has(FieldRole.RANGE_CORRECTED) || layout.field(Quantity.RANGE) == null));
    if (!hasFlags && !hasBits) {
      warnings.add(
          "with no range_corrected and angles_corrected, or flags, a record that could not be"
              + " corrected looks like one that was");
    } else if (!hasFlags
        && layout.field(Quantity.RANGE_RATE) != null
        && !layout.has(FieldRole.RATE_CORRECTED)) {
      warnings.add(
          "with no rate_corrected or flags, nothing shows that the first rates of a track stay as"
              + " measured");
    }
    if (!hasFlags && !new SampleFields(layout).canDoubt()) {
      warnings.add(
          "with no valid, state or flags, nothing shows that a record was corrected with weather"
              + " that is missing, stale or doubtful");
    }
    if (!isAnInputs && layout.readingFields().length > 0) {
      warnings.add("no input has this layout, so its records are new ones, and hold no weather");
    }
    return warnings;
  }

  private static @Nullable String doubt(RecordField field) {
    Quantity quantity = field.quantity();
    if (field.type() == FieldType.FLOAT) {
      boolean isTime = field.name().startsWith("time_");
      return isTime && field.span().bits() == Float.SIZE
          ? "that is too few digits for a time"
          : null;
    }
    boolean isBinary = field.type() != FieldType.TEXT;
    if (quantity == Quantity.AZIMUTH && field.most() - field.least() + 2 * field.step() < 360) {
      return "that is less than a turn";
    } else if (quantity == Quantity.ELEVATION && field.most() + 2 * field.step() < 90) {
      return "it does not reach the zenith";
    } else if (quantity == Quantity.RANGE && field.most() < 10_000) {
      return "that is under 10 km";
    } else if (isBinary
        && field.step() > (quantity == Quantity.RANGE ? 10 : 0.05)
        && (quantity == Quantity.RANGE || quantity == Quantity.ELEVATION)) {
      return "most corrections are under half of that step, and are lost in rounding";
    } else if (isBinary
        && field.least() >= 0
        && (quantity == Quantity.RANGE_RATE || quantity == Quantity.ELEVATION_RATE)) {
      return "it cannot be negative, so should its type be signed?";
    }
    boolean isOfDay = field.name().equals(FieldRole.TIME_OF_DAY_S.key());
    return isOfDay && isBinary && field.step() == 1 && field.most() > 1e7 && field.most() < 2e9
        ? "that is far more than a day, so does it need a scale?"
        : null;
  }

  private static @Nullable Needs needs(RecordField field) {
    Quantity quantity = field.quantity();
    double any = Double.POSITIVE_INFINITY;
    if (quantity == null) {
      return switch (field.name()) {
        case "time_of_day_s" -> new Needs(any, 86_399, 1.5);
        case "time_of_year_s" -> new Needs(any, 365 * 86_400, 1.5);
        case "time_ns" -> new Needs(any, 1.7e18, 1.5e9);
        case "day_of_year" -> new Needs(1, 366, 1.5);
        case "hour" -> new Needs(0, 23, 1.5);
        case "minute", "second" -> new Needs(0, 59, 1.5);
        case "valid",
            "range_corrected",
            "angles_corrected",
            "rate_corrected",
            "calibrated",
            "flags" ->
            new Needs(0, 1, 1.5);
        default -> null;
      };
    }
    return switch (quantity) {
      case RANGE -> new Needs(1e13, 100, 500);
      case AZIMUTH -> new Needs(360, 40, 6);
      case ELEVATION -> new Needs(80, 10, 6);
      case RANGE_RATE -> new Needs(0, 1, 500);
      case PRESSURE -> new Needs(1000, 600, 9);
      case TEMPERATURE -> new Needs(15, 20, 5);
      case HUMIDITY -> new Needs(50, 90, 20);
      default -> null;
    };
  }

  private static boolean isAngle(RecordField field) {
    return field.quantity() == Quantity.AZIMUTH || field.quantity() == Quantity.ELEVATION;
  }

  /** A number to some significant digits. */
  public static String brief(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Decimals.plain(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    return rounded.scale() > 20 || Math.abs(value) > Math.pow(10, digits + 6)
        ? rounded.toString()
        : rounded.toPlainString();
  }
}
