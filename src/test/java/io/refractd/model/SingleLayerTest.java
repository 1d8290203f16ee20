package io.refractd.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.testing.Table;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SingleLayerTest {
  private static final double M_PER_FT = 0.3048;

  private static Correction correct(
      SingleLayer.Constants constants, double surfaceN, double rangeM, double elevationDeg) {
    Correction out = new Correction();
    new SingleLayer(constants)
        .prepare(
            Conditions.radar(new Site(35, 0), new Weather(1013.25, 15, 50, surfaceN, Double.NaN)))
        .fromApparent(rangeM, elevationDeg, out);
    return out;
  }

  private static Correction correct(double surfaceN, double rangeM, double elevationDeg) {
    return correct(SingleLayer.Constants.PUBLISHED, surfaceN, rangeM, elevationDeg);
  }

  @Test
  void meetsAnIndependentImplementation() {
    for (Table.Row row : Table.reference("computed-single-layer.csv")) {
      Correction out =
          correct(row.get("refractivity_n"), row.get("range_m"), row.get("elevation_deg"));
      assertThat(out.rangeM()).as("%s", row).isCloseTo(row.get("range_correction_m"), within(1e-5));
      assertThat(out.elevationDeg())
          .as("%s", row)
          .isCloseTo(row.get("elevation_correction_deg"), within(1e-8));
    }
  }

  @Test
  void bendsAsThePaperPrints() {
    for (Table.Row row : Table.reference("whitcombe-b5-single-layer-bending.csv")) {
      // For a target infinitely far, the correction is the whole bending.
      Correction out =
          correct(
              row.get("refractivity_n"), 1e15, Math.toDegrees(row.get("elevation_mrad") / 1000));
      assertThat(1000 * Math.toRadians(out.elevationDeg()))
          .as("%s", row)
          .isCloseTo(row.get("bending_mrad"), within(row.lastDigit("bending_mrad")));
    }
  }

  @Test
  void isSevenFeetAndNoAngleAtTheZenithAndSmoothNearIt() {
    assertThat(correct(313, 5e5, 90).rangeM()).isCloseTo(7 * M_PER_FT, within(1e-12));
    assertThat(correct(313, 5e5, 90).elevationDeg()).isZero();
    double perDegree = correct(313, 5e5, 89.99).elevationDeg() / 0.01;
    assertThat(correct(313, 5e5, 90 - 1e-7).elevationDeg())
        .isCloseTo(1e-7 * perDegree, withinPercentage(0.001));
  }

  @ParameterizedTest
  @CsvSource({
    "313, 5e5, 2, false",
    "313, 5e5, 1.99, true",
    "199, 5e5, 20, true",
    "451, 5e5, 20, true",
    "313, 48000, 30, true",
    "313, 52000, 30, false",
    "313, 15000, 60, false",
    "313, 14000, 60, true"
  })
  void flagsWhatItWasNotMadeForAndStillGivesAValue(
      double surfaceN, double rangeM, double elevationDeg, boolean outside) {
    Correction out = correct(surfaceN, rangeM, elevationDeg);
    assertThat(out.isOutsideModel()).isEqualTo(outside);
    assertThat(out.rangeM()).isPositive();
  }

  @Test
  void hasNoValueWhereThePaperHasNone() {
    assertThat(correct(450, 9e5, 0).rangeM()).isNaN();
    assertThat(correct(313, 9e5, -0.1).elevationDeg()).isNaN();
  }

  @Test
  void eachOfTheTenConstantsHasItsPlaceInThePapersEquations() {
    double[] k = {8.1, 7.0, 20.0, 1.3, 600, 36.0, -0.25, 0.59, 7.5, 27};
    Map<String, Double> changes = new HashMap<>();
    IntStream.range(0, 10).forEach(i -> changes.put("k" + (i + 1), k[i]));
    double e0 = Math.toRadians(4);
    double top = 3444 + k[3] + (k[0] - k[1] * Math.exp(-k[2] * e0)) * (k[4] - 340) / 1000;
    double tau =
        Math.acos(3444 * Math.cos(e0) / top) - Math.acos(1.000340 * 3444 * Math.cos(e0) / top);
    double feet = k[8] + 1000 * tau * (k[5] - 340 / k[9] + k[6] * Math.pow(1000 * e0, k[7]));
    assertThat(correct(SingleLayer.Constants.PUBLISHED.with(changes), 340, 9e5, 4).rangeM())
        .isCloseTo(feet * M_PER_FT, within(1e-7));
  }

  @Test
  void refractivityFollowsAppendixA() {
    // At 0 °C saturation is 6.11 hPa: 284.093 dry, and 30.575 wet.
    assertThat(SingleLayer.surfaceRefractivityN(new Weather(1000, 0, 100)))
        .isCloseTo(314.668, within(0.001));
  }
}
