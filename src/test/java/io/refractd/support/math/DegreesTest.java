package io.refractd.support.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class DegreesTest {
  @Test
  void agreesWithTheJdk() {
    Random random = new Random(7);
    double worst = 0;
    double worstDeg = 0;
    for (int i = 0; i < 20_000; i++) {
      double deg = i < 33 ? 45.0 * (i - 16) : random.nextDouble(-720, 720);
      double sin = Math.sin(Math.toRadians(deg));
      double cos = Math.cos(Math.toRadians(deg));
      worst = Math.max(worst, Math.abs(Degrees.sin(deg) - sin) + Math.abs(Degrees.cos(deg) - cos));
      double missDeg =
          Degrees.atan2(3 * sin, 3 * cos, 3) - Math.toDegrees(Math.atan2(3 * sin, 3 * cos));
      worstDeg = Math.max(worstDeg, Math.abs(missDeg));
    }
    assertThat(worst).isLessThan(1e-11);
    assertThat(worstDeg).isLessThan(1e-11);
  }

  @Test
  void whatIsNotANumberStaysSo() {
    assertThat(Degrees.sin(Double.NaN)).isNaN();
    assertThat(Degrees.cos(Double.POSITIVE_INFINITY)).isNaN();
    assertThat(Degrees.atan2(Double.NaN, 1, Double.NaN)).isNaN();
    assertThat(Degrees.atan2(0, 0, 0)).isZero();
  }
}
