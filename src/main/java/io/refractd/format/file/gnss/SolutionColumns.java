package io.refractd.format.file.gnss;

import io.refractd.sample.QuantityValues;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The columns of a SINEX_TRO file's solution, after the station and the epoch. */
record SolutionColumns(List<String> names) {
  private static final double GAP = -999;

  /** A solution that is less sure than this is no better than the surface weather's guess. */
  private static final double MOST_SIGMA_M = 0.02;

  /**
   * The description's names, unless only the heading over the columns has a total. Some files have
   * no description, and the Nevada Geodetic Laboratory's calls the total dry.
   */
  static SolutionColumns of(List<String> described, List<String> heading) {
    boolean byHeading =
        described.isEmpty() || (!described.contains("TROTOT") && heading.contains("TROTOT"));
    return new SolutionColumns(List.copyOf(byHeading ? heading : described));
  }

  /** One epoch's delay and gradients; null if it has no solution, or a poor one. */
  @Nullable QuantityValues read(List<String> cells) {
    String estimated = names.contains("TROTOT") ? "TROTOT" : "TROWET";
    if (cells.size() != names.size()
        || !(names.contains("TROTOT") || names.containsAll(List.of("TRODRY", "TROWET")))) {
      throw new IllegalArgumentException("the columns are not those that were named");
    }
    double total =
        names.contains("TROTOT")
            ? value(cells, "TROTOT")
            : value(cells, "TRODRY") + value(cells, "TROWET");
    double unitM = total > 10 ? 0.001 : 1;
    int next = names.indexOf(estimated) + 1;
    boolean hasSigma = next < names.size() && names.get(next).matches("STDD?EV|_*SIG(MA)?_*");
    if (Double.isNaN(total)
        || (hasSigma && Decimals.require("a field", cells.get(next)) * unitM > MOST_SIGMA_M)) {
      return null;
    }
    return new QuantityValues()
        .set(Quantity.ZENITH_DELAY, total * unitM)
        .set(Quantity.GRADIENT_NORTH, gradient(cells, "TGN") * unitM)
        .set(Quantity.GRADIENT_EAST, gradient(cells, "TGE") * unitM);
  }

  /** A program that assumes no dry gradient calls all that it finds wet. */
  private double gradient(List<String> cells, String stem) {
    return names.contains(stem + "TOT")
        ? value(cells, stem + "TOT")
        : value(cells, stem + "WET")
            + (names.contains(stem + "DRY") ? value(cells, stem + "DRY") : 0);
  }

  private double value(List<String> cells, String name) {
    double value =
        names.contains(name) ? Decimals.require("a field", cells.get(names.indexOf(name))) : GAP;
    return value <= GAP ? Double.NaN : value;
  }
}
