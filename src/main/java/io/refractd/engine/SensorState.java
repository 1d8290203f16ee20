package io.refractd.engine;

import io.refractd.air.Site;
import io.refractd.config.Sensor;
import io.refractd.frame.Corrected;
import io.refractd.model.Conditions;

/** One sensor, with its model prepared for the weather in force. */
final class SensorState {
  private final Sensor sensor;
  private final Counters.OfSensor counts;
  private final Site site;
  private Surface surface;
  private Corrector corrector;

  SensorState(Sensor sensor, Counters.OfSensor counts, Site site, WeatherState weather) {
    this.sensor = sensor;
    this.counts = counts;
    this.site = site;
    surface = weather.surface(sensor.model().name(), sensor.isLaser(), 0);
    corrector = prepare(surface);
  }

  Sensor sensor() {
    return sensor;
  }

  Counters.OfSensor counts() {
    return counts;
  }

  Surface surface() {
    return surface;
  }

  /** Takes up the latest weather, and says whether that changes anything but its age. */
  boolean update(WeatherState weather, long nowNs) {
    Surface next = weather.surface(sensor.model().name(), sensor.isLaser(), nowNs);
    boolean changed = !next.weather().equals(surface.weather()) || next.flags() != surface.flags();
    if (changed) {
      corrector = prepare(next);
    }
    surface = next;
    return changed;
  }

  void correct(Corrected frame, long arrivedNs, long maxAgeNs) {
    corrector.correct(frame, surface.flagsAt(arrivedNs, maxAgeNs));
  }

  private Corrector prepare(Surface next) {
    Conditions conditions = new Conditions(site, next.weather(), sensor.wavelengthNm());
    return new Corrector(sensor.model(), conditions, sensor.geometric());
  }
}
