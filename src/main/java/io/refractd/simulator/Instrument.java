package io.refractd.simulator;

import static java.lang.Double.NaN;

import io.refractd.air.AirColumn;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.config.Sensor;
import io.refractd.frame.Measurement;
import io.refractd.trace.Ray;
import io.refractd.trace.RayTracer;

/** A noiseless radar or laser: all of its error is the air's. It flies its pass over and over. */
final class Instrument {
  private static final double RATE_STEP_S = 0.01;

  private final Sensor sensor;
  private final Site site;
  private final Pass pass;
  private final Measurement measurement = new Measurement();
  private RayTracer tracer;
  private long count;

  Instrument(Sensor sensor, Site site, Weather weather) {
    this.sensor = sensor;
    this.site = site;
    pass = Pass.of(site, sensor);
    tracer = tracer(weather);
  }

  void weather(Weather weather) {
    tracer = tracer(weather);
  }

  /** Measures, some seconds after the first pass began. The sample is valid until the next. */
  Simulator.Sample measure(double elapsedS, long startNs) {
    double timeS = elapsedS % pass.durationS();
    Ray ray = rayAt(timeS);
    Ray before = rayAt(timeS - RATE_STEP_S);
    Ray after = rayAt(timeS + RATE_STEP_S);
    measurement
        .sensor(sensor.id())
        .sample(count++)
        .target(1 + (long) (elapsedS / pass.durationS()))
        .timeNs(startNs + Math.round(elapsedS * 1e9))
        .rangeM(ray.rangeM())
        .azimuthDeg(pass.azimuthDeg(timeS))
        .elevationDeg(reportedDeg(ray))
        .rangeRateMps(
            sensor.isLaser() ? NaN : (after.rangeM() - before.rangeM()) / (2 * RATE_STEP_S))
        .elevationRateDps((reportedDeg(after) - reportedDeg(before)) / (2 * RATE_STEP_S));
    return new Simulator.Sample(measurement, ray);
  }

  private double reportedDeg(Ray ray) {
    return sensor.geometric() ? ray.trueElevationDeg() : ray.elevationDeg();
  }

  /** Aims again until the ray meets the satellite. */
  private Ray rayAt(double timeS) {
    double trueElevationDeg = pass.elevationDeg(timeS);
    Ray ray = tracer.toHeight(trueElevationDeg, pass.heightM());
    for (int i = 0; i < 20 && Math.abs(ray.trueElevationDeg() - trueElevationDeg) > 1e-11; i++) {
      ray = tracer.toHeight(trueElevationDeg + ray.elevationCorrectionDeg(), pass.heightM());
    }
    return ray;
  }

  private RayTracer tracer(Weather weather) {
    return new RayTracer(AirColumn.textbook(weather).profile(site, sensor.wavelengthNm()));
  }
}
