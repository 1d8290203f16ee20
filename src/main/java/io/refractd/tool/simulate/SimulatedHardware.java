package io.refractd.tool.simulate;

import io.refractd.sample.Calibration;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.Survey;
import java.util.Random;

/**
 * Puts a sensor's biases, its mount's errors and its noise into what it reads, by formulas of its
 * own.
 */
final class SimulatedHardware {
  private static final double LIGHT_M_PER_US = 299.792458;

  private final Calibration terms;
  private final Survey.Noise noise;
  private final Random random;

  SimulatedHardware(Sensor sensor) {
    terms = sensor.instrument().calibration();
    noise = sensor.instrument().survey().noise();
    random = new Random(sensor.id());
  }

  /** When a reading with this tag is really taken. */
  double readAtS(double tagS) {
    return tagS - terms.timeBiasS();
  }

  double rangeM(double rayM) {
    return rayM + terms.rangeBiasM() + LIGHT_M_PER_US * terms.beaconDelayUs() / 2;
  }

  double azimuthDeg(double rayAzimuthDeg, double rayElevationDeg) {
    double a = Math.toRadians(rayAzimuthDeg);
    double e = Math.toRadians(rayElevationDeg);
    return rayAzimuthDeg
        + terms.azimuthBiasDeg()
        + terms.nonorthogonalityDeg() * Math.tan(e)
        - terms.collimationDeg() / Math.cos(e)
        + (terms.tiltNorthDeg() * Math.sin(a) - terms.tiltEastDeg() * Math.cos(a)) * Math.tan(e);
  }

  double elevationDeg(double rayAzimuthDeg, double rayElevationDeg) {
    double a = Math.toRadians(rayAzimuthDeg);
    return rayElevationDeg
        + terms.elevationBiasDeg()
        + terms.droopDeg() * Math.cos(Math.toRadians(rayElevationDeg))
        + terms.tiltNorthDeg() * Math.cos(a)
        + terms.tiltEastDeg() * Math.sin(a);
  }

  void addNoise(Sample sample) {
    double azimuthDeg = noisy(sample.azimuthDeg(), noise.azimuthDeg());
    sample
        .rangeM(noisy(sample.rangeM(), noise.rangeM()))
        .azimuthDeg(azimuthDeg - 360 * Math.floor(azimuthDeg / 360))
        .elevationDeg(noisy(sample.elevationDeg(), noise.elevationDeg()))
        .rangeRateMps(noisy(sample.rangeRateMps(), noise.rangeRateMps()));
  }

  private double noisy(double value, double sigma) {
    return Double.isNaN(sigma) ? value : value + sigma * random.nextGaussian();
  }
}
