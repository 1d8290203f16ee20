package io.refractd.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BallisticFitTest {
  private static final Density AIR = DensityTable.KING_HELE.parabola();
  private static final Orbit START = Orbit.ofHeights(300, 1500);

  @ParameterizedTest
  @EnumSource(Theory.class)
  void recoversTheCoefficientBehindTheEquationsOfMotion(Theory theory) {
    BallisticFit fit = BallisticFit.of(theory, AIR, flown(0.5, 0.5, 0.5));
    assertThat(fit.decay().ballisticM2PerKg()).isCloseTo(0.5, withinPercentage(0.1));
    assertThat(fit.rmsResidualKm()).isLessThan(0.001);
    assertThat(fit.bandFactor()).isCloseTo(1, within(0.001));
  }

  @Test
  void theBandIsTheScatterBetweenIntervals() {
    BallisticFit fit = BallisticFit.of(Theory.ENERGY, AIR, flown(0.04, 0.05, 0.06));
    assertThat(fit.intervals().get(0).ballisticM2PerKg()).isCloseTo(0.04, withinPercentage(0.1));
    assertThat(fit.intervals().get(0).residualKm()).isPositive();
    assertThat(fit.intervals().get(2).ballisticM2PerKg()).isCloseTo(0.06, withinPercentage(0.1));
    // The three have a mean of 0.05 and a standard deviation of 0.01.
    double factor = 1 + 2 * 0.01 * Math.sqrt(1 + 1 / 3.0) / 0.05;
    assertThat(fit.fastest().orElseThrow().ballisticM2PerKg())
        .isCloseTo(0.05 * factor, withinPercentage(0.5));
    assertThat(fit.slowest().orElseThrow().ballisticM2PerKg())
        .isCloseTo(0.05 / factor, withinPercentage(0.5));
  }

  @Test
  void oneIntervalHasNoBand() {
    BallisticFit fit = BallisticFit.of(Theory.ENERGY, AIR, flown(0.5));
    assertThat(fit.slowest()).isEmpty();
    assertThat(fit.fastest()).isEmpty();
  }

  @Test
  void refusesARisingOrbit() {
    List<ObservedOrbit> boosted =
        List.of(
            new ObservedOrbit(Instant.EPOCH, START),
            new ObservedOrbit(Instant.ofEpochSecond(86_400), Orbit.ofHeights(310, 1500)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BallisticFit.of(Theory.ENERGY, AIR, boosted))
        .withMessageContaining("manoeuvred");
  }

  /** Elements every 20 revolutions, with a coefficient for each interval. */
  private static List<ObservedOrbit> flown(double... coefficients) {
    ObservedOrbit last = new ObservedOrbit(Instant.EPOCH, START);
    List<ObservedOrbit> all = new ArrayList<>(List.of(last));
    for (double coefficient : coefficients) {
      Motion motion = new Motion(new Decay(Theory.ENERGY, AIR, coefficient), last.orbit()).turn(20);
      last =
          new ObservedOrbit(
              last.time().plusMillis(Math.round(1000 * motion.seconds())),
              new Orbit(motion.semiMajorAxisKm(), motion.eccentricity()));
      all.add(last);
    }
    return all;
  }
}
