package io.refractd.daemon.engine.simulation;

import io.refractd.air.Weather;
import java.util.SplittableRandom;

/** The real weather at the site: a slow swing in each quantity, in steps of half a minute. */
record TrueWeather(Weather mean, double phase) {
  private static final double STEP_S = 30;

  static TrueWeather random(SplittableRandom random, double heightM) {
    Weather standard = Weather.standard(heightM);
    return new TrueWeather(
        new Weather(
            standard.pressureHpa() * random.nextDouble(0.97, 1.03),
            standard.temperatureC() + random.nextDouble(-22, 18),
            random.nextDouble(15, 90)),
        random.nextDouble(2 * Math.PI));
  }

  /** It changes by up to 2.5 hPa, 4 K and 25 % in an hour. */
  Weather at(double timeS) {
    double angle = phase + Math.floor(timeS / STEP_S) * STEP_S / 1200;
    return new Weather(
        mean.pressureHpa() + 0.8 * Math.sin(angle),
        mean.temperatureC() + 1.3 * Math.cos(angle),
        mean.humidityPct() - 8 * Math.cos(angle));
  }
}
