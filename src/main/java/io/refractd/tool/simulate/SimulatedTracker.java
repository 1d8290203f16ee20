package io.refractd.tool.simulate;

import static java.lang.Double.NaN;

import io.refractd.air.AirColumn;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.atmosphere.surface.WeatherTransfer;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.trace.Ray;
import java.util.ArrayList;
import java.util.List;

/**
 * A sensor whose errors are the air's, and those that its station file gives it. It makes its
 * flight over and over.
 */
public final class SimulatedTracker {
  private static final double RATE_STEP_S = 0.01;

  /** A carrier's phase, which gives the rate, is advanced by the electrons that delay a range. */
  private record Echo(
      double rangeM, double phaseM, double azimuthDeg, double reportedDeg, double trueRangeM) {}

  private final Sensor sensor;
  private final SimulatedHardware hardware;
  private final Site site;
  private final Trajectory flight;
  private final Sample measurement = new Sample();
  private final Ray ray = new Ray();
  private final boolean tilted;
  private Weather weather;
  private Profile air;
  private long count;

  /** A radar's air is {@code tilted} if the station has a receiver that could tell. */
  public SimulatedTracker(
      Sensor sensor, Site site, Trajectory flight, Weather weather, boolean tilted) {
    this.tilted = tilted && !sensor.isLaser();
    this.sensor = sensor;
    hardware = new SimulatedHardware(sensor);
    this.site = site;
    this.flight = flight;
    this.weather = weather;
    air = air(weather);
  }

  void weather(Weather weather) {
    this.weather = weather;
    air = air(weather);
  }

  /** Measures, some seconds after the first flight began. The sample is valid until the next. */
  public Simulator.Observation measure(double elapsedS, long startNs) {
    double timeS = elapsedS % flight.durationS();
    double readS = hardware.readAtS(timeS);
    Echo echo = echoAt(readS);
    Echo before = echoAt(readS - RATE_STEP_S);
    Echo after = echoAt(readS + RATE_STEP_S);
    measurement
        .sensor(sensor.id())
        .sample(count++)
        .target(1 + (long) (elapsedS / flight.durationS()))
        .timeNs(startNs + Math.round(elapsedS * 1e9))
        .rangeM(sensor.anglesAlone().isOptical() ? NaN : echo.rangeM())
        .azimuthDeg(echo.azimuthDeg())
        .elevationDeg(echo.reportedDeg())
        .rangeRateMps(
            sensor.isLaser() ? NaN : (after.phaseM() - before.phaseM()) / (2 * RATE_STEP_S))
        .elevationRateDps((after.reportedDeg() - before.reportedDeg()) / (2 * RATE_STEP_S));
    hardware.addNoise(measurement);
    if (readS != timeS) {
      // The truth is that at the tag.
      echo = echoAt(timeS);
      before = echoAt(timeS - RATE_STEP_S);
      after = echoAt(timeS + RATE_STEP_S);
    }
    return new Simulator.Observation(
        measurement,
        new Simulator.Truth(
            echo.trueRangeM(),
            flight.azimuthDeg(timeS),
            flight.elevationDeg(timeS),
            (after.trueRangeM() - before.trueRangeM()) / (2 * RATE_STEP_S),
            flight.heightM(timeS),
            weather));
  }

  /** Aims again until the ray meets the target. */
  private Echo echoAt(double timeS) {
    double trueDeg = flight.elevationDeg(timeS);
    double heightM = flight.heightM(timeS);
    double aimDeg = trueDeg;
    double missDeg = 1;
    for (int i = 0; i < 20 && Math.abs(missDeg) > 1e-10; i++) {
      ray.launch(air, 0, aimDeg).toHeight(heightM);
      missDeg = aimDeg - ray.elevationCorrectionDeg() - trueDeg;
      aimDeg -= missDeg;
    }
    double trueRangeM = ray.rangeM() - ray.rangeCorrectionM();
    double rangeM = ray.rangeM();
    if (tilted) {
      rangeM += SimulatedRadioSky.tiltM(rangeM, flight.azimuthDeg(timeS), aimDeg);
    }
    SimulatedRadioSky.Ionosphere electrons =
        SimulatedRadioSky.ionosphere(sensor.frequencyMhz(), heightM, rangeM, trueDeg);
    double azimuthDeg = flight.azimuthDeg(timeS);
    double rayDeg = sensor.geometric() ? trueDeg : aimDeg + electrons.bendingDeg();
    return new Echo(
        hardware.rangeM(rangeM + electrons.delayM()),
        rangeM - electrons.delayM(),
        hardware.azimuthDeg(azimuthDeg, rayDeg),
        hardware.elevationDeg(azimuthDeg, rayDeg),
        trueRangeM);
  }

  /**
   * Air that no model here assumes: a damp sea layer, warm dry air on top of it, and a moist band
   * higher up.
   */
  private Profile air(Weather atStation) {
    Weather surface = new WeatherTransfer(site, sensor.siteAt(site)).apply(atStation);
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
    return AirColumn.of(sounding).profile(sensor.siteAt(site), sensor.wavelengthNm());
  }
}
