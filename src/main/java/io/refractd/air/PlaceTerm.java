package io.refractd.air;

import io.refractd.support.math.SeasonalGrid;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a site's place and season say about the air above it. It predicts two means over the
 * column's mass: the temperature, and the logarithm of the mean share of vapour. Each is a
 * regression on the surface weather, plus a yearly cycle from a table of 5° or 10° cells.
 *
 * @param slopes for each mean: a constant, and slopes for °C, ln(vapour in hPa), height in km and
 *     humidity in percent
 * @param cells eastward from longitude 0, in rows from the south. Each has a constant and the
 *     amplitudes of cos a, sin a, cos 2a and sin 2a for the angle a of the year: in 0.1 K, and then
 *     in 0.01 of the logarithm
 */
public record PlaceTerm(List<List<Double>> slopes, List<List<Double>> cells) {
  private static final List<Integer> CELL_COUNTS = List.of(18 * 36, 36 * 72);
  private static final double[] TABLE_SCALES = {10, 100};

  /** The means are taken over these depths, which hold 92 % of the air. */
  private static final double[] MEAN_DEPTHS =
      IntStream.rangeClosed(0, 100).mapToDouble(i -> i / 40.0).toArray();

  /** A change to the air grows over this depth, so that the surface keeps its measured values. */
  private static final double ONSET = 0.1;

  /** A change of temperature ends at about this depth, since the stratosphere does not share it. */
  private static final double TROPOPAUSE = 2;

  // These limit the change for a surface reading that is unlike any in the fit.
  private static final double MOST_CHANGE_K = 20;
  private static final double MOST_VAPOUR_FACTOR = 4;

  /** Refuses a table of the wrong size. */
  public PlaceTerm {
    slopes = slopes.stream().map(List::copyOf).toList();
    cells = cells.stream().map(List::copyOf).toList();
    if (slopes.size() != 2
        || slopes.stream().anyMatch(row -> row.size() != 5)
        || !CELL_COUNTS.contains(cells.size())
        || cells.stream().anyMatch(cell -> cell.size() != 2 * SeasonalGrid.TERMS)) {
      throw new IllegalArgumentException("the climate's table of places is incomplete");
    }
  }

  /** Whether the longitude and the time are known. */
  public boolean appliesTo(Conditions conditions) {
    return conditions.time() != null && !Double.isNaN(conditions.site().longitudeDeg());
  }

  /**
   * The air, warmed and moistened aloft to the predicted means, if the longitude and time are
   * known.
   */
  public AirColumn adjust(AirColumn air, Conditions conditions) {
    if (!appliesTo(conditions)) {
      return air;
    }
    double changeK =
        (predict(0, conditions) - mean(air.temperaturesK(MEAN_DEPTHS))) / mean(shape(MEAN_DEPTHS));
    changeK = Math.max(-MOST_CHANGE_K, Math.min(MOST_CHANGE_K, changeK));
    double[] depths = AirColumn.DEPTHS;
    double[] temperaturesK = shape(depths);
    double[] ownK = air.temperaturesK(depths);
    for (int i = 0; i < depths.length; i++) {
      temperaturesK[i] = ownK[i] + changeK * temperaturesK[i];
    }
    double surfaceHpa = MoistAir.of(conditions.weather()).pressureHpa();
    AirColumn warmed = new AirColumn(surfaceHpa, depths, temperaturesK, air.vapours(depths));
    double now = mean(warmed.vapours(MEAN_DEPTHS));
    double doubled = mean(warmed.withVapourAloft(2).vapours(MEAN_DEPTHS));
    double factor = 1 + (Math.exp(predict(1, conditions)) - now) / (doubled - now);
    return warmed.withVapourAloft(
        Math.max(1 / MOST_VAPOUR_FACTOR, Math.min(MOST_VAPOUR_FACTOR, factor)));
  }

  private double predict(int which, Conditions conditions) {
    Site site = conditions.site();
    double sum =
        new SeasonalGrid(cells)
            .at(which, site.latitudeDeg(), site.longitudeDeg(), conditions.time());
    List<Double> line = slopes.get(which);
    return sum / TABLE_SCALES[which]
        + line.get(0)
        + line.get(1) * conditions.weather().temperatureC()
        + line.get(2) * Math.log(Math.max(1e-3, Vapour.pressureHpa(conditions.weather())))
        + line.get(3) * site.heightM() / 1000
        + line.get(4) * conditions.weather().humidityPct();
  }

  /** The share of a change of temperature that each depth takes. */
  private static double[] shape(double[] depths) {
    double[] shares = new double[depths.length];
    for (int i = 0; i < depths.length; i++) {
      shares[i] = (1 - Math.exp(-depths[i] / ONSET)) / (1 + Math.pow(depths[i] / TROPOPAUSE, 6));
    }
    return shares;
  }

  /** The mean over mass of values at the {@link #MEAN_DEPTHS}. */
  private static double mean(double[] values) {
    double sum = 0;
    double mass = 0;
    for (int i = 0; i < values.length; i++) {
      double weight = i == 0 ? 0.5 : Math.exp(-MEAN_DEPTHS[i]);
      sum += weight * values[i];
      mass += weight;
    }
    return sum / mass;
  }
}
