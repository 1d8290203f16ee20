package io.refractd.air;

import io.refractd.support.math.SeasonalGrid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a site's place and season say about the air above it. It predicts two means over the
 * column's mass: the temperature, and the logarithm of the mean share of vapour. Each is a
 * regression on the surface weather, plus a yearly cycle from a table of 10° cells.
 *
 * @param slopes for each mean: a constant, and slopes for °C, ln(vapour in hPa), height in km and
 *     humidity in percent. Then a slope for the pressure at sea level in hPa, and what land adds to
 *     the constant and to the slopes for °C, ln(vapour) and humidity
 * @param cells eastward from longitude 0, in rows from the south. Each has a constant and the
 *     amplitudes of cos a, sin a, cos 2a and sin 2a for the angle a of the year: in 0.1 K, and then
 *     in 0.01 of the logarithm. The land's mean height in metres follows
 */
public record PlaceTerm(List<List<Double>> slopes, List<List<Double>> cells) {
  private static final int CELLS = 18 * 36;
  private static final int SLOPES = 10;
  private static final int CELL_WIDTH = 2 * SeasonalGrid.TERMS + 1;

  /** Where the land's mean height or its own is well above this, a site counts as wholly inland. */
  private static final double INLAND_M = 100;

  // The sea's slopes are fitted to moist air alone, so dry air counts as having come from land.
  private static final double DRY_PCT = 45;
  private static final double MARINE_PCT = 65;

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

  public PlaceTerm {
    slopes = slopes.stream().map(List::copyOf).toList();
    cells = cells.stream().map(List::copyOf).toList();
    if (slopes.size() != 2
        || slopes.stream().anyMatch(line -> line.size() != SLOPES)
        || cells.size() != CELLS
        || cells.stream().anyMatch(cell -> cell.size() != CELL_WIDTH)) {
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
    double surfaceHpa = conditions.weather().pressureHpa();
    AirColumn warmed = new AirColumn(surfaceHpa, depths, temperaturesK, air.vapours(depths));
    double now = mean(warmed.vapours(MEAN_DEPTHS));
    double doubled = mean(warmed.withVapourAloft(2).vapours(MEAN_DEPTHS));
    double factor = 1 + (Math.exp(predict(1, conditions)) - now) / (doubled - now);
    return warmed.withVapourAloft(
        Math.max(1 / MOST_VAPOUR_FACTOR, Math.min(MOST_VAPOUR_FACTOR, factor)));
  }

  private double predict(int which, Conditions conditions) {
    Site site = conditions.site();
    Weather weather = conditions.weather();
    SeasonalGrid grid = new SeasonalGrid(cells);
    List<Double> line = slopes.get(which);
    double logVapour = Math.log(Math.max(1e-3, Vapour.pressureHpa(weather)));
    double value =
        grid.at(which, site.latitudeDeg(), site.longitudeDeg(), conditions.time())
                / TABLE_SCALES[which]
            + line.get(0)
            + line.get(1) * weather.temperatureC()
            + line.get(2) * logVapour
            + line.get(3) * site.heightM() / 1000
            + line.get(4) * weather.humidityPct();

    // Air sinks and dries over high pressure. The ground heats and cools it more than the sea does.
    double middleK = weather.temperatureK() + 0.00325 * site.heightM();
    double seaLevelHpa = weather.pressureHpa() * Math.exp(site.heightM() / (29.27 * middleK));
    double landM = grid.at(2, site.latitudeDeg(), site.longitudeDeg(), null);
    double low = 1 - Math.tanh(Math.max(landM, site.heightM()) / INLAND_M);
    double moist =
        Math.max(0, Math.min(1, (weather.humidityPct() - DRY_PCT) / (MARINE_PCT - DRY_PCT)));
    return value
        + line.get(5) * seaLevelHpa
        + (1 - low * moist)
            * (line.get(6)
                + line.get(7) * weather.temperatureC()
                + line.get(8) * logVapour
                + line.get(9) * weather.humidityPct());
  }

  /** The share of a change of temperature that each depth takes. */
  private static double[] shape(double[] depths) {
    return Arrays.stream(depths)
        .map(d -> (1 - Math.exp(-d / ONSET)) / (1 + Math.pow(d / TROPOPAUSE, 6)))
        .toArray();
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
