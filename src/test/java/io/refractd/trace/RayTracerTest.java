package io.refractd.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.air.AirColumn;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.testing.Table;
import org.junit.jupiter.api.Test;

class RayTracerTest {
  @Test
  void meetsAnIndependentTracerInCrplAir() {
    for (Table.Row row : Table.reference("computed-crpl-rays.csv")) {
      Ray ray =
          new RayTracer(Profile.crpl(row.get("refractivity_n")))
              .toHeight(row.get("elevation_deg"), row.get("target_height_m"));
      assertThat(ray.rangeCorrectionM())
          .as("%s", row)
          .isCloseTo(row.get("range_correction_m"), within(1e-4));
      assertThat(ray.elevationCorrectionDeg())
          .as("%s", row)
          .isCloseTo(row.get("elevation_correction_deg"), within(1e-7));
      assertThat(ray.bendingDeg()).as("%s", row).isCloseTo(row.get("bending_deg"), within(1e-7));
    }
  }

  @Test
  void meetsTheBendingThatWhitcombePrints() {
    for (Table.Row row : Table.reference("whitcombe-b1-crpl-bending.csv")) {
      Ray ray =
          new RayTracer(Profile.crpl(row.get("refractivity_n")))
              .toHeight(Math.toDegrees(row.get("elevation_mrad") / 1000), 475_000);
      assertThat(1000 * Math.toRadians(ray.bendingDeg()))
          .as("%s", row)
          .isCloseTo(row.get("bending_mrad"), withinPercentage(0.7));
    }
  }

  @Test
  void textbookAirGivesTheZenithDelayOfTheIersExample() {
    // 798.4188 hPa and 14.322 hPa of vapour, which is 40 % at 27 °C. Hydrostatics fixes the sum.
    Profile profile =
        AirColumn.textbook(new Weather(798.4188, 27, 40))
            .profile(new Site(30.67166667, 2010.344), 532);
    assertThat(new RayTracer(profile).toHeight(90, 1e6).rangeCorrectionM())
        .isCloseTo(1.935225925, within(0.001));
  }
}
