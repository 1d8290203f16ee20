package io.refractd.orbit;

import io.refractd.support.text.Decimals;

/**
 * Cowley (1966), chapters III and IV: how air drag shrinks and rounds an orbit, revolution by
 * revolution, about a spherical Earth in air that neither turns nor changes.
 *
 * <p>Lengths are in km; a satellite that comes sooner has a positive {@code earlyS}. Valid from
 * circular orbits to e = 0.9, with perigee among the density table's heights. It is within 0.4 % of
 * the fall that the equations of motion give for the same density. The real air is the far greater
 * error: see {@link BallisticFit}.
 *
 * @param theory how each revolution's drag changes the orbit
 * @param density the density of the upper air
 * @param ballisticM2PerKg the drag coefficient times the area, over the mass, in m²/kg
 */
public record Decay(Theory theory, Density density, double ballisticM2PerKg) {
  /** Above this eccentricity a forecast is flagged as outside the model. */
  public static final double MOST_ECCENTRICITY = 0.9;

  static final double S_PER_DAY = 86_400;
  static final double LEAST_BALLISTIC_M2_PER_KG = 1e-7;
  static final double MOST_BALLISTIC_M2_PER_KG = 1e3;

  /** Refuses a ballistic coefficient that no object has. */
  public Decay {
    if (!(ballisticM2PerKg >= LEAST_BALLISTIC_M2_PER_KG
        && ballisticM2PerKg <= MOST_BALLISTIC_M2_PER_KG)) {
      throw new IllegalArgumentException(
          "the ballistic coefficient must be from 0.0000001 to 1000 m2/kg, not "
              + Decimals.plain(ballisticM2PerKg));
    }
  }

  /** The same theory and air, for another ballistic coefficient. */
  Decay with(double otherM2PerKg) {
    return new Decay(theory, density, otherM2PerKg);
  }

  /**
   * Runs for a count of revolutions, or until the satellite is down.
   *
   * @throws IllegalArgumentException here and in the other forecasts, if perigee starts below 100
   *     km or below the density's floor
   */
  public Forecast forRevolutions(Orbit start, long revolutions) {
    if (revolutions < 0) {
      throw new IllegalArgumentException("the count of revolutions cannot be negative");
    }
    return new DecayRun(this, start).run(revolutions, Double.POSITIVE_INFINITY);
  }

  /** Runs to the end of the revolution in which the time is up, or until the satellite is down. */
  public Forecast forDays(Orbit start, double days) {
    if (!(days >= 0)) {
      throw new IllegalArgumentException("the count of days cannot be negative");
    }
    return new DecayRun(this, start).run(Long.MAX_VALUE, days);
  }

  /** Runs until the satellite is down. The forecast's ending says whether it got that far. */
  public Forecast toReentry(Orbit start) {
    return forDays(start, Double.POSITIVE_INFINITY);
  }
}
