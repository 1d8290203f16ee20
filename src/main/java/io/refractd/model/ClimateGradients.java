package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.air.PressureLevels;
import io.refractd.air.Site;
import io.refractd.support.math.SeasonalGrid;

/**
 * The usual gradients at a place and season. Radio gets the hydrostatic and the wet part, and light
 * only the first.
 *
 * <p>Source: TU Wien's GPT3 (Landskron and Böhm 2018), averaged into cells of 10°. In one global
 * forecast they leave about two thirds of the hydrostatic gradient.
 */
public final class ClimateGradients {
  private static final double M_PER_UNIT = 1e-5;

  // The table has the two hydrostatic gradients first, and then the two wet ones.
  private static final int NORTH = 0;
  private static final int EAST = 1;
  private static final int WET = 2;

  private static final SeasonalGrid GRID =
      new SeasonalGrid(
          SiteFit.resource("built-in.gradients")
              .lines()
              .filter(line -> !line.startsWith("#"))
              .toList());

  private ClimateGradients() {}

  /** They are level if the longitude is unknown. */
  public static Gradients at(Conditions conditions) {
    return Double.isNaN(conditions.site().longitudeDeg())
        ? Gradients.NONE
        : new Gradients(gradientM(NORTH, conditions), gradientM(EAST, conditions));
  }

  private static double gradientM(int direction, Conditions conditions) {
    return new PressureLevels.Tilt(partM(direction, conditions), partM(direction + WET, conditions))
        .gradientM(conditions.wavelengthNm());
  }

  private static double partM(int part, Conditions conditions) {
    Site site = conditions.site();
    return M_PER_UNIT
        * GRID.at(
            part * SeasonalGrid.TERMS, site.latitudeDeg(), site.longitudeDeg(), conditions.time());
  }
}
