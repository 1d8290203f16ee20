package io.refractd.tool.assess;

import static java.lang.Double.NaN;

import io.refractd.air.AirColumn;
import io.refractd.air.Conditions;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.model.ErrorCurve;
import io.refractd.model.NearSigmas;
import io.refractd.trace.Ray;
import java.util.List;
import java.util.Objects;

/**
 * One sounding, with the rays through it that stand for the truth.
 *
 * @param place the same for all soundings from one station, under whatever name
 * @param zenithDelayM the true radio delay
 * @param radarUpM the delays straight up to each of {@link NearSigmas#SPANS_M}
 */
record TracedSounding(
    Sounding sounding,
    Site site,
    Weather weather,
    int place,
    AirColumn column,
    double zenithDelayM,
    List<Truth> radar,
    List<Truth> laser,
    List<Double> radarUpM,
    List<Double> laserUpM) {
  private static final double TARGET_HEIGHT_M = 1_000_000;

  /** A ray to the target; NaN if it is ducted. */
  record Truth(double rangeM, double rangeCorrectionM, double elevationCorrectionDeg) {}

  static TracedSounding trace(Sounding sounding, Site site, int place, double wavelengthNm) {
    AirColumn column = AirColumn.of(sounding);
    Profile radio = column.profile(site, NaN);
    Profile light = column.profile(site, wavelengthNm);
    return new TracedSounding(
        sounding,
        site,
        Objects.requireNonNull(sounding.surface()),
        place,
        column,
        radio.zenithDelayM(),
        rays(radio),
        rays(light),
        delaysUpM(radio),
        delaysUpM(light));
  }

  /** What the station knew at the surface. */
  Conditions conditions(double wavelengthNm) {
    return new Conditions(site, weather, wavelengthNm, sounding.time());
  }

  private static List<Truth> rays(Profile profile) {
    Ray ray = new Ray();
    return ErrorCurve.ELEVATIONS_DEG.stream()
        .map(
            deg ->
                ray.launch(profile, 0, deg).toHeight(TARGET_HEIGHT_M)
                    ? new Truth(ray.rangeM(), ray.rangeCorrectionM(), ray.elevationCorrectionDeg())
                    : new Truth(NaN, NaN, NaN))
        .toList();
  }

  private static List<Double> delaysUpM(Profile profile) {
    Ray ray = new Ray();
    return NearSigmas.SPANS_M.stream()
        .map(m -> ray.launch(profile, 0, 90).toRange(m) ? ray.rangeCorrectionM() : NaN)
        .toList();
  }
}
