package io.refractd.tool.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.sample.Sample;
import io.refractd.station.Station;
import io.refractd.testing.Frames;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

  @Test
  void aSensorsCalibrationAndNoiseAreInWhatItSendsAndCorrectTakesThemOut(@TempDir Path directory)
      throws IOException {
    String text =
        Stations.SITE_AND_SENSORS.replace(
            "model = \"single-layer\"",
            """
            model = "ray-trace"
            noise = { range_m = 3, azimuth_deg = 0.002 }
            calibration = { beacon_delay_us = 2.5, range_bias_m = 40, time_bias_s = 0.05, azimuth_bias_deg = 0.3, collimation_deg = 0.1, \
            nonorthogonality_deg = 0.2, elevation_bias_deg = 0.2, tilt_north_deg = 0.1, tilt_east_deg = -0.2, droop_deg = 0.1 }
            """);
    SimulatedTracker radar =
        new SimulatedTracker(
            Stations.idle(text).sensors().get(0), site, launch, new Weather(1005, 20, 60), false);
    StringBuilder rows =
        new StringBuilder(
            "time_ns,range_m,azimuth_deg,elevation_deg,range_rate_mps,elevation_rate_dps\n");
    List<Simulator.Truth> truths = new ArrayList<>();
    for (int i = 0; i < 220; i++) {
      Simulator.Observation one = radar.measure(170 + i / 4.0, Frames.TIME_NS);
      Sample sent = one.measurement();
      rows.append(
          "%s,%s,%s,%s,%s,%s\n"
              .formatted(
                  sent.timeNs(),
                  sent.rangeM(),
                  sent.azimuthDeg(),
                  sent.elevationDeg(),
                  sent.rangeRateMps(),
                  sent.elevationRateDps()));
      truths.add(one.truth());
    }
    List<Table.Row> corrected =
        Run.of(
                rows.toString(),
                "correct - --pressure-hpa 1005 --temperature-c 20 --humidity-pct 60 --config "
                    + Files.writeString(directory.resolve("station.toml"), text))
            .rows();
    double rangeM2 = 0;
    double azimuthDeg2 = 0;
    for (int i = 20; i < 220; i++) {
      Table.Row row = corrected.get(i);
      assertThat(row.get("true_elevation_deg"))
          .isCloseTo(truths.get(i).trueElevationDeg(), within(2e-4));
      rangeM2 += Math.pow(row.get("true_range_m") - truths.get(i).trueRangeM(), 2) / 200;
      azimuthDeg2 +=
          Math.pow(row.get("true_azimuth_deg") - truths.get(i).trueAzimuthDeg(), 2) / 200;
    }
    assertThat(Math.sqrt(rangeM2)).isCloseTo(3, within(0.5));
    assertThat(Math.sqrt(azimuthDeg2)).isCloseTo(0.002, within(0.0004));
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
