package io.refractd.tool.correct;

import io.refractd.air.Conditions;
import io.refractd.air.PressureLevels;
import io.refractd.air.Weather;
import io.refractd.atmosphere.Air;
import io.refractd.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Models for fixed steps of pressure, temperature, humidity and zenith delay, for files whose
 * weather changes too often for each state of it to have its own. Each box between the steps is cut
 * into Kuhn's simplices. It is asked in the order of the rows, so no result depends on the threads.
 */
final class WeatherLattice {
  private static final double STEP_HPA = 8;

  /** A sounding's levels pass the sensor as the pressure changes, and each leaves a kink. */
  static final double FINE_STEP_HPA = 0.25;

  private static final double STEP_K = 2;

  /** Humidity goes in even steps of its root, from 100 % down: warmer is then drier, as by day. */
  private static final int HUMIDITY_STEPS = 16;

  private static final double STEP_WET_M = 0.02;

  /** Each takes about 80 kB. */
  private static final int MOST_MODELS = 128;

  private record Corner(Object instrument, Conditions conditions) {}

  private final Map<Corner, SharedModel> models = new HashMap<>();
  private final Map<List<SharedModel>, LatticeCell> cells = new HashMap<>();
  private final Runnable onClearing;
  private long earnedRows;

  /** Takes what to do when it lets go of all its cells. */
  WeatherLattice(Runnable onClearing) {
    this.onClearing = onClearing;
  }

  /** Notes work that a cell has saved, or would have, as so many traced rows. */
  void earn(int rows) {
    earnedRows = Math.min(earnedRows + rows, 8L * RowPreparer.ROWS_FOR_A_TABLE);
  }

  /**
   * The cell round some air. Null if it has none, or if the tables that it lacks would cost more
   * than they have been worth; so scattered weather is at worst twice as slow for the lattice.
   */
  @Nullable LatticeCell cell(Object instrument, Air air) {
    Model model = air.sensor().model();
    List<Conditions> corners = corners(air.conditions());
    if (models.size() > MOST_MODELS) {
      models.clear();
      cells.clear();
      onClearing.run();
    }
    long costRows = 0;
    for (Conditions corner : corners) {
      costRows +=
          models.containsKey(new Corner(instrument, corner)) ? 0 : RowPreparer.ROWS_FOR_A_TABLE;
    }
    if (corners.isEmpty() || costRows > earnedRows) {
      return null;
    }
    earnedRows -= costRows;
    List<SharedModel> theirs = new ArrayList<>();
    for (Conditions corner : corners) {
      theirs.add(
          models.computeIfAbsent(
              new Corner(instrument, corner), unused -> new SharedModel(model::prepare, corner)));
    }
    return cells.computeIfAbsent(theirs, unused -> new LatticeCell(model, corners, theirs));
  }

  /** None for a bare refractivity, nor at the edge of what weather can be. */
  private static List<Conditions> corners(Conditions conditions) {
    Weather weather = conditions.weather();
    double wetM = weather.zenithDelayM() - PressureLevels.DELAY_M_PER_HPA * weather.pressureHpa();
    double stepHpa = conditions.evidence().columns().isEmpty() ? STEP_HPA : FINE_STEP_HPA;
    double[] place = {
      weather.pressureHpa() / stepHpa,
      weather.temperatureC() / STEP_K,
      HUMIDITY_STEPS * (1 - Math.sqrt(weather.humidityPct() / 100)),
      wetM / STEP_WET_M
    };
    double[] corner = Arrays.stream(place).map(Math::floor).toArray();
    if (!Double.isNaN(weather.refractivityN()) || corner[2] >= HUMIDITY_STEPS - 1) {
      return List.of();
    }
    try {
      List<Conditions> corners = new ArrayList<>(List.of(conditions.with(at(corner, stepHpa))));
      // The path from the box's first corner to its last takes the largest remainder first.
      for (int left = Double.isNaN(wetM) ? 3 : 4; left > 0; left--) {
        int axis = 0;
        for (int i = 1; i < place.length; i++) {
          axis = place[i] - corner[i] > place[axis] - corner[axis] ? i : axis;
        }
        corner[axis]++;
        corners.add(conditions.with(at(corner, stepHpa)));
      }
      return corners;
    } catch (IllegalArgumentException impossible) {
      return List.of();
    }
  }

  private static Weather at(double[] steps, double stepHpa) {
    double hpa = stepHpa * steps[0];
    double root = 1 - steps[2] / HUMIDITY_STEPS;
    return new Weather(
        hpa,
        STEP_K * steps[1],
        100 * root * root,
        Double.NaN,
        STEP_WET_M * steps[3] + PressureLevels.DELAY_M_PER_HPA * hpa);
  }
}
