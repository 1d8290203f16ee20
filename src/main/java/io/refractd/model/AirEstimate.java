package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.air.AirColumn;
import io.refractd.air.ColumnBlend;
import io.refractd.air.Conditions;
import io.refractd.air.Evidence;
import io.refractd.air.Persistence;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Vapour;
import io.refractd.air.Weighing;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The one estimate of a column of air. It starts as the climate's, above the surface reading. A
 * weather model, then soundings, and then a zenith delay each draw it toward themselves, as far as
 * their {@link Weighing} says. What they leave of the climate's variance gives the sigmas.
 */
final class AirEstimate {

  /** A model's levels are too far apart to see much of the lowest air. */
  private static final double FORECAST_SKILL_LOW = 0.2;

  private static final double UNKNOWN_AGE_H = 24;

  /** A delay that no amount of vapour explains means a faulty receiver or barometer. */
  private static final double UNMET_M = 0.02;

  private static final double MOST_VAPOUR_FACTOR = 8;

  /** For this long such a delay is flagged. After that it is not worth a flag, or a weight. */
  private static final double UNMET_FLAGGED_H = 1;

  private final SiteFit fit;
  private final Conditions conditions;
  private final Weighing temperature;
  private final Weighing vapour;
  private final Weighing lowAir;
  private final List<Evidence.Column> columns = new ArrayList<>();
  private final double shapeLeft;
  private final double doubtOfAge;
  private AirColumn column;
  private double delayGain;
  private boolean delayUnmet;

  AirEstimate(SiteFit fit, Conditions conditions) {
    this.fit = fit;
    this.conditions = conditions;
    temperature = new Weighing(Persistence.TEMPERATURE, conditions.site().place());
    vapour = new Weighing(Persistence.VAPOUR, conditions.site().place());
    lowAir = new Weighing(Persistence.LOW_AIR, conditions.site().place());
    column = fit.column(conditions);
    List<Evidence.Column> all = conditions.evidence().columns();
    join(all.stream().filter(one -> one.sounding().isForecast()).toList());
    join(all.stream().filter(one -> !one.sounding().isForecast()).toList());
    shapeLeft = left(vapour, Persistence.VAPOUR);
    doubtOfAge = shapeLeft - vapour.varianceLeft();
    if (!Double.isNaN(conditions.weather().zenithDelayM())) {
      meetDelay();
    }
  }

  AirColumn column() {
    return column;
  }

  boolean isDelayUnmet() {
    return delayUnmet && !conditions.isLaser();
  }

  /** The share of the climate's variance that is left in the amount of vapour. */
  double vapourLeft() {
    return delayUnmet ? shapeLeft : vapour.varianceLeft() + doubtOfAge * Math.pow(1 - delayGain, 2);
  }

  /** The same for how the vapour is spread in height, of which a zenith delay says nothing. */
  double shapeLeft() {
    return shapeLeft;
  }

  double temperatureLeft() {
    return left(temperature, Persistence.TEMPERATURE);
  }

  /** The same for the lowest few hundred metres. */
  double lowAirVarianceLeft() {
    return left(lowAir, Persistence.LOW_AIR);
  }

  /** How far the estimate follows the zenith delay, and so takes up the receiver's own error. */
  double delayGain() {
    return delayUnmet ? 0 : delayGain;
  }

  /** Each source's share. The surface reading and the climate part what the others leave. */
  List<SourceShare> shares() {
    List<SourceShare> shares = new ArrayList<>();
    List<Double> ofVapour = vapour.weights();
    for (int i = 0; i < columns.size(); i++) {
      shares.add(
          SourceShare.of(
              columns.get(i), conditions.site(), ofVapour.get(i), temperature.weights().get(i)));
    }
    if (ofVapour.size() > columns.size()) {
      shares.add(SourceShare.ofDelay(conditions.evidence().delayAgeH(), delayGain));
    }
    return SourceShare.withTheRest(shares, fit, conditions);
  }

  private void join(List<Evidence.Column> more) {
    double groundHpa = conditions.weather().pressureHpa();
    double[] forTemperature =
        temperature.add(
            sources(more, Weighing.FORECAST_SKILL, one -> one.unmeasuredTemperature(groundHpa)));
    double[] forVapour =
        vapour.add(sources(more, Weighing.FORECAST_SKILL, one -> one.unmeasuredVapour(groundHpa)));
    double[] forLowAir =
        lowAir.add(
            sources(
                more,
                FORECAST_SKILL_LOW,
                one -> one.isForecast() ? 0 : ColumnBlend.unmeasuredLowAir(one, groundHpa)));
    column =
        ColumnBlend.of(
            column,
            IntStream.range(0, more.size())
                .mapToObj(
                    i ->
                        new ColumnBlend.Weighed(
                            more.get(i).sounding(), forTemperature[i], forVapour[i], forLowAir[i]))
                .toList());
    columns.addAll(more);
  }

  private List<Weighing.Source> sources(
      List<Evidence.Column> of, double forecastSkill, ToDoubleFunction<Sounding> unmeasured) {
    return of.stream()
        .map(
            one ->
                new Weighing.Source(
                    one.isAgeKnown() || isUndated()
                        ? one.ageH()
                        : Math.max(one.ageH(), UNKNOWN_AGE_H),
                    one.sounding().placeNear(conditions.site()),
                    one.sounding().isForecast() ? forecastSkill : Weighing.SONDE_SKILL,
                    0,
                    unmeasured.applyAsDouble(one.sounding())))
        .toList();
  }

  /** The delay is linear in the vapour, to well within a receiver's noise. */
  private void meetDelay() {
    Site site = conditions.site();
    Evidence evidence = conditions.evidence();
    double nowM = column.profile(site, NaN).zenithDelayM();
    double perFactorM = column.withVapourAloft(2).profile(site, NaN).zenithDelayM() - nowM;
    double wanted = (conditions.weather().zenithDelayM() - nowM) / perFactorM;
    double possible = Math.max(-1, Math.min(MOST_VAPOUR_FACTOR - 1, wanted));
    boolean unmet = Math.abs(wanted - possible) * perFactorM > UNMET_M;
    if (unmet && evidence.delayAgeH() >= UNMET_FLAGGED_H) {
      return;
    }
    delayUnmet = unmet;
    List<ErrorCurve.Spread> errors = fit.errors(ErrorCurve.Case.RAY_TRACE_RADAR).rangeM();
    double climateM = errors.get(errors.size() - 1).sigma(Vapour.pressureHpa(conditions.weather()));
    double noise = Math.pow(evidence.delayErrorM() / climateM, 2);
    delayGain =
        vapour
            .add(List.of(new Weighing.Source(evidence.delayAgeH(), site.place(), 1, noise, 0)))[0];
    column = column.withVapourAloft(1 + delayGain * possible);
  }

  /** A sounding of unknown age counts in full if there is no other, but its sigma does not. */
  private boolean isUndated() {
    List<Evidence.Column> all = conditions.evidence().columns();
    return !all.isEmpty() && all.stream().noneMatch(Evidence.Column::isAgeKnown);
  }

  private double left(Weighing weighing, Persistence persistence) {
    double mostRemoved =
        isUndated()
            ? Weighing.SONDE_SKILL * Math.pow(persistence.correlation(UNKNOWN_AGE_H, 0), 2)
            : 1;
    return Math.max(weighing.varianceLeft(), 1 - mostRemoved);
  }
}
