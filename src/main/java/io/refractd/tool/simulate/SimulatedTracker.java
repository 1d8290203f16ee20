package io.refractd.tool.simulate;

import static java.lang.Double.NaN;

import io.refractd.air.AirColumn;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.sample.frame.Measurement;
import io.refractd.station.Sensor;
import io.refractd.trace.Ray;
import java.util.ArrayList;
import java.util.List;

/** A noiseless radar or laser: all of its error is the air's. It flies its pass over and over. */
final class SimulatedTracker {
  private static final double RATE_STEP_S = 0.01;

  /** A carrier's phase, which gives the rate, is advanced by the electrons that delay a range. */
  private record Echo(double rangeM, double phaseM, double reportedDeg, Simulator.Truth truth) {}

  private final Sensor sensor;
  private final Site site;
  private final SatellitePass pass;
  private final Measurement measurement = new Measurement();
  private final Ray ray = new Ray();
  private final boolean tilted;
  private Profile air;
  private long count;

  /** A radar's air is {@code tilted} if the station has a receiver that could tell. */
  SimulatedTracker(Sensor sensor, Site site, Weather weather, boolean tilted) {
    this.tilted = tilted && !sensor.isLaser();
    this.sensor = sensor;
    this.site = site;
    pass = SatellitePass.of(site, sensor);
    air = air(weather);
  }

  void weather(Weather weather) {
    air = air(weather);
  }

  /** Measures, some seconds after the first pass began. The sample is valid until the next. */
  Simulator.Sample measure(double elapsedS, long startNs) {
    double timeS = elapsedS % pass.durationS();
    Echo echo = echoAt(timeS);
    Echo before = echoAt(timeS - RATE_STEP_S);
    Echo after = echoAt(timeS + RATE_STEP_S);
    measurement
        .sensor(sensor.id())
        .sample(count++)
        .target(1 + (long) (elapsedS / pass.durationS()))
        .timeNs(startNs + Math.round(elapsedS * 1e9))
        .rangeM(echo.rangeM())
        .azimuthDeg(pass.azimuthDeg(timeS))
        .elevationDeg(echo.reportedDeg())
        .rangeRateMps(
            sensor.isLaser() ? NaN : (after.phaseM() - before.phaseM()) / (2 * RATE_STEP_S))
        .elevationRateDps((after.reportedDeg() - before.reportedDeg()) / (2 * RATE_STEP_S));
    return new Simulator.Sample(measurement, echo.truth());
  }

  /** Aims again until the ray meets the satellite. */
  private Echo echoAt(double timeS) {
    double trueDeg = pass.elevationDeg(timeS);
    double aimDeg = trueDeg;
    double missDeg = 1;
    for (int i = 0; i < 20 && Math.abs(missDeg) > 1e-10; i++) {
      ray.launch(air, 0, aimDeg).toHeight(pass.heightM());
      missDeg = aimDeg - ray.elevationCorrectionDeg() - trueDeg;
      aimDeg -= missDeg;
    }
    Simulator.Truth truth = new Simulator.Truth(ray.rangeM() - ray.rangeCorrectionM(), trueDeg);
    double rangeM = ray.rangeM();
    if (tilted) {
      double delayM = ray.rangeCorrectionM();
      ray.launch(air, 0, 90).toHeight(pass.heightM());
      double mapping = delayM / ray.rangeCorrectionM();
      rangeM += SimulatedRadioSky.tiltM(mapping, pass.azimuthDeg(timeS), aimDeg);
    }
    SimulatedRadioSky.Ionosphere electrons =
        Double.isNaN(sensor.frequencyMhz())
            ? new SimulatedRadioSky.Ionosphere(0, 0)
            : SimulatedRadioSky.ionosphere(sensor.frequencyMhz(), pass.heightM(), rangeM, trueDeg);
    return new Echo(
        rangeM + electrons.delayM(),
        rangeM - electrons.delayM(),
        sensor.geometric() ? trueDeg : aimDeg + electrons.bendingDeg(),
        truth);
  }

  /**
   * Air that no model here assumes: a damp sea layer, warm dry air on top of it, and a moist band
   * higher up.
   */
  private Profile air(Weather surface) {
    List<Sounding.Level> levels = new ArrayList<>();
    double[][] shape = {
      {1, 0, surface.humidityPct()},
      {0.94, -4, 88},
      {0.91, -1, 45},
      {0.8, -7, 35},
      {0.68, -16, 62},
      {0.5, -31, 30},
      {0.3, -58, 30},
      {0.2, -74, 15},
      {0.1, -79, 3}
    };
    for (double[] level : shape) {
      levels.add(
          new Sounding.Level(
              level[0] * surface.pressureHpa(), surface.temperatureC() + level[1], level[2]));
    }
    Sounding sounding = new Sounding(new Sounding.Origin("", NaN, NaN, NaN), null, true, levels);
    return AirColumn.of(sounding).profile(site, sensor.wavelengthNm());
  }
}
