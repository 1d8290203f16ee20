package io.refractd.tool.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.station.Station;
import io.refractd.testing.Stations;
import org.junit.jupiter.api.Test;

class LaunchTest {
  private final Station station = Stations.idle(Stations.SITE_AND_SENSORS);
  private final Site site = station.site();
  private final Launch launch = new Launch(site);

  @Test
  void startsAtRestAndEndsInACircularOrbitWithoutExceedingFourG() {
    assertThat(speedMps(0)).isLessThan(0.1);
    double endS = launch.durationS();
    assertThat(speedMps(endS))
        .isCloseTo(Math.sqrt(3.986e14 / (site.radiusM() + 220_000)), within(1.0));
    assertThat(launch.heightM(endS) - launch.heightM(endS - 0.1)).isCloseTo(0, within(0.1));
    for (double t = 0; t < endS; t++) {
      assertThat(launch.elevationDeg(t)).isGreaterThan(0.5);
      assertThat(speedMps(t + 1) - speedMps(t)).isBetween(0.0, 4 * 9.81);
    }
  }

  @Test
  void theTracedRayEndsAtTheVehicle() {
    SimulatedTracker radar =
        new SimulatedTracker(
            station.sensors().get(0), site, launch, new Weather(1005, 20, 60), true);
    for (double t = 0; t < launch.durationS(); t += 7) {
      Simulator.Observation sample = radar.measure(t, 0);
      assertThat(sample.truth().trueRangeM()).isCloseTo(rangeM(t), within(1e-3));
      assertThat(sample.truth().trueRangeRateMps())
          .isCloseTo((rangeM(t + 0.01) - rangeM(t - 0.01)) / 0.02, within(1e-3));
      assertThat(sample.measurement().rangeM() - rangeM(t)).isBetween(1.0, 60.0);
    }
  }

  /** By the law of cosines. */
  private double rangeM(double t) {
    double riseM = site.radiusM() * Math.sin(Math.toRadians(launch.elevationDeg(t)));
    double heightM = launch.heightM(t);
    return Math.sqrt(riseM * riseM + heightM * (2 * site.radiusM() + heightM)) - riseM;
  }

  private double speedMps(double t) {
    double[] from = position(t - 0.01);
    double[] to = position(t + 0.01);
    return Math.hypot(Math.hypot(to[0] - from[0], to[1] - from[1]), to[2] - from[2]) / 0.02;
  }

  private double[] position(double t) {
    double elevation = Math.toRadians(launch.elevationDeg(t));
    double azimuth = Math.toRadians(launch.azimuthDeg(t));
    double levelM = rangeM(t) * Math.cos(elevation);
    return new double[] {
      levelM * Math.sin(azimuth), levelM * Math.cos(azimuth), rangeM(t) * Math.sin(elevation)
    };
  }
}
