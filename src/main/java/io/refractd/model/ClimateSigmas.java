package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.air.PlaceTerm;
import io.refractd.air.Sounding;
import io.refractd.air.Vapour;
import java.util.function.ToDoubleFunction;

/**
 * Works out the sigmas of rays through a climate's air, from what the station knows of that air.
 */
final class ClimateSigmas {
  /**
   * A laser depends on temperature and vapour, so its sigma widens with a sounding's age at a rate
   * between them.
   */
  private static final double LASER_MEMORY_H = 38;

  private static final double UNKNOWN_AGE_H = 24;

  /** The share of the climate's variance that a fresh sounding removes; sondes have errors too. */
  private static final double SONDE_SKILL = 0.94;

  /** The same for a weather model. It is assumed to halve the climate's error. */
  private static final double FORECAST_SKILL = 0.75;

  /** Vapour on an ordinary day, for the sigma of a site that the climate does not know. */
  private static final double ORDINARY_VAPOUR_HPA = 12;

  /** The built-in climate errs this many times more around the world than at its soundings. */
  private static final double UNKNOWN_PLACE_FACTOR = 1.4;

  /** The share of a GFS field's gradients for light that the climate's leave. */
  private static final double LEFT_FOR_LIGHT = 0.65;

  /** Measured or forecast gradients are assumed to be wrong by half of a typical one. */
  private static final double LEFT_WHEN_GIVEN = 0.5;

  private final UnmodelledErrors unmodelled;
  private final boolean laser;
  private final boolean placed;
  private final double[] rangesM;
  private final double[] elevationsDeg;

  /** {@code withDelay} says whether a measured zenith delay has set the vapour. */
  ClimateSigmas(SiteFit fit, Conditions conditions, boolean withDelay) {
    unmodelled = fit.unmodelled();
    laser = conditions.isLaser();
    placed = !Double.isNaN(conditions.site().longitudeDeg());
    ErrorCurve curve =
        fit.errors(
            laser
                ? ErrorCurve.Case.RAY_TRACE_LASER
                : withDelay
                    ? ErrorCurve.Case.RAY_TRACE_ZENITH_DELAY
                    : ErrorCurve.Case.RAY_TRACE_RADAR);
    double left = varianceLeft(conditions, withDelay);
    double strangeness = 1 - fit.climate().familiarity(conditions);
    double vapourHpa = Vapour.pressureHpa(conditions.weather());
    PlaceTerm places = fit.places();
    boolean lost = !laser && !withDelay && places != null && !places.appliesTo(conditions);
    // A sounding takes the place of the climate, and so of what the climate does not know.
    double factor = lost ? 1 + left * (UNKNOWN_PLACE_FACTOR - 1) : 1;
    ToDoubleFunction<ErrorCurve.Spread> sigma =
        spread ->
            Math.sqrt(
                left
                    * (Math.pow(factor * spread.sigma(vapourHpa), 2)
                        + strangeness * Math.pow(2 * spread.sigma(ORDINARY_VAPOUR_HPA), 2)));
    rangesM = curve.rangeM().stream().mapToDouble(sigma).toArray();
    elevationsDeg = curve.elevationDeg().stream().mapToDouble(sigma).toArray();
    for (int node = 0; node < rangesM.length; node++) {
      double deg = ErrorCurve.ELEVATIONS_DEG.get(node);
      elevationsDeg[node] = unmodelled.widenElevationDeg(elevationsDeg[node], laser, deg);
      double slantM = UnmodelledErrors.ZENITH_M / Math.sin(Math.toRadians(Math.max(3, deg)));
      rangesM[node] = Math.sqrt(rangesM[node] * rangesM[node] + slantM * slantM);
    }
  }

  /** For a sample with no azimuth. */
  Sigmas inLevelAir() {
    return allowingFor(unmodelled);
  }

  Sigmas withUsualGradients() {
    return allowingFor(unmodelled.leaving(laser && placed ? LEFT_FOR_LIGHT : 1));
  }

  Sigmas withGivenGradients() {
    return allowingFor(unmodelled.leaving(LEFT_WHEN_GIVEN));
  }

  private Sigmas allowingFor(UnmodelledErrors errors) {
    return new Sigmas(
        node -> errors.widenRangeM(rangesM[node], laser, ErrorCurve.ELEVATIONS_DEG.get(node)),
        node -> elevationsDeg[node]);
  }

  /** The share of the climate's variance that a sounding or a forecast leaves. */
  private static double varianceLeft(Conditions conditions, boolean withDelay) {
    boolean laser = conditions.isLaser();
    Sounding sounding = conditions.sounding();
    if (sounding == null || (withDelay && !laser)) {
      return 1;
    }
    double groundHpa = conditions.weather().pressureHpa();
    double vapour = sounding.unmeasuredVapour(groundHpa);
    double unmeasured =
        laser ? Math.max(vapour / 2, sounding.unmeasuredTemperature(groundHpa)) : vapour;
    double ageH =
        Math.max(conditions.soundingAgeH(), conditions.isSoundingAgeKnown() ? 0 : UNKNOWN_AGE_H);
    double memory = Math.exp(-ageH / (laser ? LASER_MEMORY_H : RayTrace.VAPOUR_MEMORY_H));
    double skill = sounding.isForecast() ? FORECAST_SKILL : SONDE_SKILL;
    return 1 - skill * (1 - unmeasured) * memory * memory;
  }
}
