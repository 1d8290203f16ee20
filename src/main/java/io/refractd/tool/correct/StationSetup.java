package io.refractd.tool.correct;

import io.refractd.air.Site;
import io.refractd.model.RayTrace;
import io.refractd.sample.Calibration;
import io.refractd.sample.Sensor;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.Station;
import java.util.List;

/** What a station file, or a journal's copy of one, says about corrections. */
public record StationSetup(
    Site site, List<Sensor> sensors, RayTrace tracer, WeatherPolicy weather) {
  public static StationSetup of(Station station) {
    return new StationSetup(station.site(), station.sensors(), station.tracer(), station.weather());
  }

  StationSetup uncalibrated() {
    return new StationSetup(
        site,
        sensors.stream().map(one -> one.with(one.instrument().with(Calibration.NONE))).toList(),
        tracer,
        weather);
  }

  /** Whether the options are for this sensor: they name it, or there is no other. */
  boolean isChosen(Sensor sensor, String option) {
    return option.isEmpty() ? sensors.size() == 1 : sensor.isCalled(option);
  }
}
