package io.refractd.format.csv;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.csv.ColumnLayout.Numeric;
import io.refractd.support.unit.Unit;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Checks units that a table repeats, in a row of their own or in each cell, against its header. If
 * the two differ, either could be right, so the rows are refused.
 */
final class StatedUnitCheck {
  /** A data logger puts a row of these below the units, to say how each value was made. */
  private static final Pattern PROCESSING = Pattern.compile("(?i)smp|avg|min|max|med|tot|std|ts");

  private static final Pattern RULE = Pattern.compile("[-=_]{3,}");

  /** Fortran writes the exponent of a double with a D. */
  private static final Pattern CELL =
      Pattern.compile("([-+−]?+[\\d.,]++)(?:[DdEe]([-+]?+\\d++))?+\\h*+(\\D*+)");

  private final ColumnLayout columns;
  private @Nullable String contradiction;

  StatedUnitCheck(ColumnLayout columns) {
    this.columns = columns;
  }

  boolean isContradicted() {
    return contradiction != null;
  }

  /** Forgets an earlier row of units, because the header has come again. */
  void reset() {
    contradiction = null;
  }

  /**
   * Whether a row belongs to the header and can be passed over. A row of units that contradicts the
   * header cannot: {@link #tidy} refuses it and the rows under it.
   */
  boolean isSubheading(RowFields fields, boolean listed) {
    for (int i = 0; i < fields.size(); i++) {
      if (fields.hasDigit(i) && (fields.size() != columns.size() || isValue(i))) {
        return false;
      }
    }
    if (fields.size() != columns.size()) {
      return listed && (isRule(fields) || isListedUnits(fields));
    }
    List<Numeric> stating =
        columns.numerics().stream().filter(n -> !isBlank(fields.get(n.index()))).toList();
    if (stating.stream().allMatch(n -> PROCESSING.matcher(fields.get(n.index())).matches())) {
      return (listed && isRule(fields)) || fields.stream().anyMatch(PROCESSING.asMatchPredicate());
    }
    if (stating.stream().allMatch(n -> ColumnNames.unit(fields.get(n.index())) == null)) {
      return false;
    }
    contradiction =
        stating.stream()
            .filter(n -> !agrees(n, fields.get(n.index())))
            .map(n -> disagreement("the row of units", n, fields.get(n.index())))
            .findFirst()
            .orElse(null);
    return contradiction == null;
  }

  /**
   * Leaves a plain number in each of a row's cells that has a unit, or Fortran's exponent.
   *
   * @throws IllegalArgumentException if a unit, here or above, is not the heading's
   */
  void tidy(RowFields fields) {
    if (contradiction != null) {
      throw new IllegalArgumentException(contradiction);
    }
    for (int i = 0; fields.size() == columns.size() && i < columns.numerics().size(); i++) {
      Numeric numeric = columns.numerics().get(i);
      int index = numeric.index();
      if (fields.hasText(index) && fields.hasDigit(index) && Double.isNaN(fields.number(index))) {
        tidy(fields, numeric);
      }
    }
  }

  private void tidy(RowFields fields, Numeric numeric) {
    Matcher cell = CELL.matcher(fields.get(numeric.index()));
    if (!cell.matches()) {
      return;
    }
    String unit = cell.group(3);
    if (unit.isEmpty() || agrees(numeric, unit)) {
      fields.shorten(
          numeric.index(), cell.group(1) + (cell.group(2) == null ? "" : "E" + cell.group(2)));
    } else if (ColumnNames.unit(unit) != null) {
      throw new IllegalArgumentException(disagreement("this row", numeric, unit));
    }
  }

  /** A listing leaves a gap under a heading that has no unit, so its units are matched by order. */
  private boolean isListedUnits(RowFields words) {
    long units = words.stream().filter(word -> ColumnNames.unit(word) != null).count();
    if (2 * units < words.size() || units < 2) {
      return false;
    }
    int at = 0;
    for (Numeric numeric : columns.numerics()) {
      while (at < words.size() && !agrees(numeric, listedUnit(words, at))) {
        at++;
      }
      if (at++ == words.size()) {
        contradiction =
            "the row of units does not give the unit of " + heading(numeric) + "; mend one of them";
        return false;
      }
    }
    contradiction = null;
    return true;
  }

  /** The first word of {@code deg F} must not pass for a unit by itself. */
  private static String listedUnit(RowFields words, int at) {
    String two = at + 1 < words.size() ? words.get(at) + " " + words.get(at + 1) : "";
    return ColumnNames.unit(two) != null ? two : words.get(at);
  }

  private boolean isValue(int index) {
    return columns.isNumber(index) || ColumnLayout.isKnown(columns.key(index));
  }

  private static boolean isRule(RowFields fields) {
    return fields.stream().anyMatch(RULE.asMatchPredicate())
        && fields.stream().allMatch(StatedUnitCheck::isBlank);
  }

  private static boolean isBlank(String cell) {
    return cell.matches("[-=_+()\\[\\] ]*") || ColumnLayout.PLACEHOLDER.matcher(cell).matches();
  }

  private static boolean agrees(Numeric numeric, String text) {
    Unit stated = ColumnNames.unit(text);
    Unit unit = numeric.unit();
    return stated == unit
        || (stated == Unit.DEG && (unit == Unit.C || unit == Unit.F))
        || (stated == Unit.MBAR && unit == Unit.HPA)
        || (stated == Unit.HPA && unit == Unit.MBAR);
  }

  private String disagreement(String where, Numeric numeric, String unit) {
    return where + " has " + quote(unit) + " under " + heading(numeric) + "; mend one of them";
  }

  private String heading(Numeric numeric) {
    return quote(columns.headings().get(numeric.index()));
  }
}
