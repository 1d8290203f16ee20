package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.air.AirColumn;
import io.refractd.air.Conditions;
import io.refractd.air.Evidence;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.support.text.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** One source's part in the estimate of the air aloft. The parts of each quantity add up to 1. */
public record SourceShare(String source, double vapour, double temperature) {
  /** The temperature is judged about 3 km up. */
  private static final double DEPTH = 0.35;

  static SourceShare of(Evidence.Column column, Site site, double vapour, double temperature) {
    Sounding sounding = column.sounding();
    double km = sounding.placeNear(site).distanceM(site.place()) / 1000;
    return new SourceShare(
        sounding.credit()
            + (column.isAgeKnown() ? age(column.ageH()) : ", of unknown age")
            + (km < 0.5 ? "" : ", " + Math.round(km) + " km away"),
        vapour,
        temperature);
  }

  static SourceShare ofDelay(double ageH, double vapour) {
    return new SourceShare("the zenith delay" + age(ageH), vapour, 0);
  }

  /**
   * Adds the surface reading, by how closely the climate's air follows it, and then the climate.
   */
  static List<SourceShare> withTheRest(List<SourceShare> some, SiteFit fit, Conditions conditions) {
    Weather read = conditions.weather();
    double hpa = read.pressureHpa();
    double celsius = read.temperatureC();
    Site site = conditions.site();
    Function<Weather, AirColumn> above =
        other -> fit.column(new Conditions(site, other, NaN, conditions.time()));
    ToDoubleFunction<AirColumn> zenithM = air -> air.profile(site, NaN).zenithDelayM();
    double ownM = zenithM.applyAsDouble(above.apply(read));
    double drierM =
        zenithM.applyAsDouble(above.apply(new Weather(hpa, celsius, 0.9 * read.humidityPct())));
    double dryM = zenithM.applyAsDouble(AirColumn.textbook(new Weather(hpa, celsius, 0)));
    double stepK = celsius > 0 ? -1 : 1;
    double changeK =
        above.apply(new Weather(hpa, celsius + stepK, read.humidityPct())).temperatureK(DEPTH)
            - above.apply(read).temperatureK(DEPTH);
    double ofVapour = Math.max(0, Math.min(1, (ownM - drierM) / 0.1 / Math.max(1e-6, ownM - dryM)));
    double ofTemperature = Math.max(0, Math.min(1, changeK / stepK));
    double vapour = 1 - some.stream().mapToDouble(SourceShare::vapour).sum();
    double temperature = 1 - some.stream().mapToDouble(SourceShare::temperature).sum();
    List<SourceShare> all = new ArrayList<>(some);
    all.add(new SourceShare("the surface reading", vapour * ofVapour, temperature * ofTemperature));
    all.add(
        new SourceShare("the climate", vapour * (1 - ofVapour), temperature * (1 - ofTemperature)));
    return all;
  }

  private static String age(double hours) {
    return ", " + Decimals.fixed(Math.abs(hours), 1) + (hours < 0 ? " h later" : " h old");
  }
}
