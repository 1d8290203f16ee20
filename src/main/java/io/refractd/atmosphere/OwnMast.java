package io.refractd.atmosphere;

import io.refractd.air.Persistence;
import io.refractd.air.PressureLevels;
import io.refractd.air.Site;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.atmosphere.surface.WeatherTransfer;
import io.refractd.sample.Sensor;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.List;

/** What is known of the air at a sensor that has a weather mast of its own. */
final class OwnMast {
  private OwnMast() {}

  /**
   * Moves the station's knowledge to the sensor. Columns stay, since each is weighed by its
   * distance. What holds only on the spot serves within the reach of the station's weather.
   */
  static Knowledge of(Knowledge station, Sensor sensor) {
    Occasion then = station.occasion();
    Site site = sensor.siteAt(then.site());
    WeatherTransfer transfer = new WeatherTransfer(then.site(), site);
    WeatherPolicy policy = station.measured().policy().atMast(site);
    SelectedWeather own =
        new SelectedWeather(station.masts().getOrDefault(sensor.id(), List.of()), policy);
    if (transfer.isInReach()
        && !isLive(own, then)
        && (!own.hasSurface() || isLive(station.measured(), then))) {
      // The station stands in for a silent mast, as it would serve with none.
      return station;
    }
    boolean isNear = transfer.distanceM() <= WeatherTransfer.MOST_DISTANCE_M;
    List<WeatherReading> shared = isNear ? overhead(station, sensor, transfer) : List.of();
    return new Knowledge(
        new Occasion(
            then.station(), site, then.time(), then.nowNs(), then.tagNs(), then.wantsColumn()),
        new SelectedWeather(shared, policy).under(own.readings(), then.nowNs(), then.tagNs()),
        station.contributions().stream()
            .map(one -> one.withReadings(List.of()))
            .map(
                one ->
                    isNear ? one : one.withTilt(PressureLevels.Tilt.NONE, PressureLevels.Tilt.NONE))
            .toList());
  }

  private static boolean isLive(SelectedWeather weather, Occasion now) {
    return new SelectedWeather(
            weather.readings().stream()
                .filter(one -> one.ageNs(now.nowNs(), now.tagNs()) <= weather.policy().maxAgeNs())
                .toList(),
            weather.policy())
        .hasSurface();
  }

  /**
   * The station's electron content, and its gradients and zenith delay if the heights are alike.
   */
  private static List<WeatherReading> overhead(
      Knowledge station, Sensor sensor, WeatherTransfer transfer) {
    Occasion now = station.occasion();
    SelectedWeather weather = station.weather();
    double delayM =
        transfer
            .apply(weather.surface(sensor.model(), false, now.nowNs(), now.tagNs()).weather())
            .zenithDelayM();
    List<WeatherReading> readings = new ArrayList<>();
    for (WeatherReading one : weather.readings()) {
      boolean isDelay = one.kind() == Quantity.ZENITH_DELAY;
      double value = isDelay ? delayM : one.value();
      if (one.kind() == Quantity.VERTICAL_TEC) {
        readings.add(one);
      } else if (Quantity.GNSS.contains(one.kind())
          && transfer.isInReach()
          && !Double.isNaN(value)) {
        long olderNs =
            (isDelay ? Persistence.VAPOUR : Persistence.GRADIENTS).asAgeNs(transfer.distanceM());
        readings.add(
            new WeatherReading(
                one.quantity(), value, one.arrivedNs() - olderNs, one.tagNs(), one.concern()));
      }
    }
    return readings;
  }
}
