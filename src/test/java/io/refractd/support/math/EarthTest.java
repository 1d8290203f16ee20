package io.refractd.support.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EarthTest {
  @ParameterizedTest
  @CsvSource({"0, 0, 0", "47.07, 15.49, 539", "-29.05, -115.35, -30", "89.999, 179, 2800"})
  void geodeticUndoesTheClosedFormula(double latitudeDeg, double longitudeDeg, double heightM) {
    double a = 6_378_137;
    double b = 6_356_752.314245;
    double sin = Math.sin(Math.toRadians(latitudeDeg));
    double cos = Math.cos(Math.toRadians(latitudeDeg));
    double normalM = a * a / Math.hypot(a * cos, b * sin);
    Earth.Geodetic at =
        Earth.geodetic(
            (normalM + heightM) * cos * Math.cos(Math.toRadians(longitudeDeg)),
            (normalM + heightM) * cos * Math.sin(Math.toRadians(longitudeDeg)),
            (normalM * b * b / (a * a) + heightM) * sin);
    assertThat(at.latitudeDeg()).isCloseTo(latitudeDeg, within(1e-10));
    assertThat(at.longitudeDeg()).isCloseTo(longitudeDeg, within(1e-10));
    assertThat(at.heightM()).isCloseTo(heightM, within(1e-5));
  }

  @Test
  void distancesFollowTheGreatCircle() {
    double degreeM = 2 * Math.PI * 6_371_000 / 360;
    assertThat(new Place(0, 179.5).distanceM(new Place(0, -179.5)))
        .isCloseTo(degreeM, within(1e-6));
    assertThat(new Place(89, 10).distanceM(new Place(89, 190)))
        .isCloseTo(2 * degreeM, within(1e-6));
    assertThat(new Place(50, Double.NaN).distanceM(new Place(51, 70)))
        .isCloseTo(degreeM, within(1e-6));
  }
}
