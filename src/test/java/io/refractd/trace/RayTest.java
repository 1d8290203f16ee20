package io.refractd.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.air.AirColumn;
import io.refractd.air.Conditions;
import io.refractd.air.LinkSekera;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.support.text.MessageWording;
import io.refractd.testing.Table;
import org.junit.jupiter.api.Test;

class RayTest {
  private final Ray ray = new Ray();

  private static Profile crpl(double surfaceN) {
    return Profile.crpl(
        Conditions.radar(new Site(45, 0), new Weather(1013.25, 15, 50, surfaceN, Double.NaN)));
  }

  @Test
  void meetsAnIndependentTracerInCrplAir() {
    for (Table.Row row : Table.reference("computed-crpl-rays.csv")) {
      Profile air = crpl(row.get("refractivity_n"));
      assertThat(ray.launch(air, 0, row.get("elevation_deg")).toHeight(row.get("target_height_m")))
          .isTrue();
      assertThat(ray.rangeM()).as("%s", row).isCloseTo(row.get("range_m"), within(0.01));
      assertThat(ray.bendingDeg()).as("%s", row).isCloseTo(row.get("bending_deg"), within(1e-7));
      assertMeets(row);
      assertThat(ray.launch(air, 0, row.get("elevation_deg")).toRange(row.get("range_m"))).isTrue();
      assertMeets(row);
    }
  }

  private void assertMeets(Table.Row row) {
    assertThat(ray.rangeCorrectionM())
        .as("%s", row)
        .isCloseTo(row.get("range_correction_m"), within(1e-4));
    assertThat(ray.elevationCorrectionDeg())
        .as("%s", row)
        .isCloseTo(row.get("elevation_correction_deg"), within(1e-7));
  }

  @Test
  void meetsTheBendingThatWhitcombePrints() {
    for (Table.Row row : Table.reference("whitcombe-b1-crpl-bending.csv")) {
      ray.launch(
              crpl(row.get("refractivity_n")), 0, Math.toDegrees(row.get("elevation_mrad") / 1000))
          .toHeight(475_000);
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
    ray.launch(profile, 0, 90).toHeight(1e6);
    assertThat(ray.rangeCorrectionM()).isCloseTo(1.935225925, within(0.001));
  }

  @Test
  void aRayBelowTheHorizontalIsTwoHorizontalOnesBackToBack() {
    Profile air = LinkSekera.WINTER.profile(0, 530);
    ray.launch(air, 2000, 0).toHeight(5000);
    double dipDeg = 90 - ray.zenithAngleDeg();
    double nearDeg = ray.bendingDeg();
    ray.launch(air, 2000, 0).toHeight(500_000);
    double farDeg = ray.bendingDeg();
    assertThat(ray.launch(air, 5000, -dipDeg).toHeight(500_000)).isTrue();
    assertThat(ray.bendingDeg()).isCloseTo(nearDeg + farDeg, within(1e-5));
    assertThat(ray.launch(air, 5000, -3).toHeight(500_000)).as("meets the ground").isFalse();
  }

  @Test
  void aDuctTrapsRaysBelowItsCriticalAngleAndNoOthers() {
    // Snell's law: 60 N lost in 100 m, of which the Earth's curve makes up 15.7.
    Profile duct =
        Profile.of(6_371_000, new double[] {0, 100, 60_000}, new double[] {380, 320, 0.1});
    double criticalDeg = Math.toDegrees(Math.acos(1.000320 * 6_371_100 / (1.000380 * 6_371_000)));
    assertThat(ray.launch(duct, 0, criticalDeg - 0.001).toRange(2e6)).isFalse();

    assertThat(ray.launch(duct, 0, criticalDeg + 0.001).toRange(2e6)).isTrue();
    assertThat(ray.launch(duct, 0, criticalDeg - 0.1).toRange(2000))
        .as("a target before the turn")
        .isTrue();
  }

  @Test
  void linkAndSekerasAirHasTheirDensities() {
    for (Table.Row row : Table.reference("link-sekera-density.csv")) {
      int km = (int) row.get("height_km");
      for (LinkSekera season : LinkSekera.values()) {
        double density =
            Math.pow(10, -row.get(MessageWording.label(season) + "_minus_log10_density"));
        assertThat(season.profile(0, 530).phaseN(km))
            .as("%s", row)
            .isCloseTo(293 * density, withinPercentage(1e-6));
      }
    }
  }
}
