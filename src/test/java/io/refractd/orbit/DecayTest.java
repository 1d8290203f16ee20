package io.refractd.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.orbit.Forecast.Ending;
import io.refractd.orbit.Forecast.Revolution;
import io.refractd.support.text.MessageWording;
import io.refractd.testing.Table;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecayTest {
  private static final Orbit EXPLORER = new Orbit(7505.084, 0.10499);
  private static final Density KING_HELE = DensityTable.KING_HELE.parabola();
  private static final Density STANDARD = DensityTable.USSA_1962.interpolated();

  @Test
  void matchesAnIndependentImplementation() {
    for (Table.Row row : Table.reference("computed-cowley-decay.csv")) {
      Theory theory = MessageWording.constant(Theory.class, row.text("theory")).orElseThrow();
      Orbit end =
          new Decay(theory, KING_HELE, 3.19)
              .forRevolutions(EXPLORER, (long) row.get("revolution"))
              .last()
              .orbit();
      assertThat(end.semiMajorAxisKm()).isCloseTo(row.get("semi_major_axis_km"), within(0.01));
      assertThat(end.eccentricity()).isCloseTo(row.get("eccentricity"), within(1e-7));
      assertThat(end.periodS()).isCloseTo(row.get("period_s"), within(0.01));
    }
  }

  /** The thesis's 20-point quadrature is coarse, so its fall is matched only to 1.5 %. */
  @ParameterizedTest
  @CsvSource({"ENERGY, 7323.145", "PERTURBATION, 7323.082"})
  void matchesTheThesisAtRevolution300(Theory theory, double printedKm) {
    Orbit end = new Decay(theory, KING_HELE, 3.19).forRevolutions(EXPLORER, 300).last().orbit();
    assertThat(fallKm(EXPLORER, end)).isCloseTo(7505.084 - printedKm, withinPercentage(1.5));
  }

  @ParameterizedTest
  @CsvSource({
    "345.925, 1921.843, 3.19, 300", // Explorer IX
    "350, 350, 0.1, 200",
    "300, 310, 0.05, 200",
    "300, 440, 0.2, 200", // across the energy theory's guard, at e = 0.01
    "220, 900, 0.05, 200",
    "250, 13500, 1, 50",
    "250, 35786, 0.02, 50",
    "210, 118671, 0.02, 20", // e = 0.9
    "210, 118671, 3, 20"
  })
  void agreesWithTheEquationsOfMotion(
      double perigeeKm, double apogeeKm, double ballistic, int revolutions) {
    Orbit start = Orbit.ofHeights(perigeeKm, apogeeKm);
    for (Density density : List.of(KING_HELE, DensityTable.KING_HELE.interpolated())) {
      Motion truth =
          new Motion(new Decay(Theory.ENERGY, density, ballistic), start).turn(revolutions);
      double fallKm = start.semiMajorAxisKm() - truth.semiMajorAxisKm();
      for (Theory theory : Theory.values()) {
        Revolution end =
            new Decay(theory, density, ballistic).forRevolutions(start, revolutions).last();
        double earlyS = revolutions * start.periodS() - truth.seconds();
        assertThat(fallKm(start, end.orbit())).isCloseTo(fallKm, withinPercentage(1));
        assertThat(end.earlyS()).isCloseTo(earlyS, withinPercentage(1));
        assertThat(end.days() * 86_400).isCloseTo(truth.seconds(), within(earlyS / 100));
        assertThat(end.orbit().eccentricity())
            .isCloseTo(truth.eccentricity(), within(fallKm / start.semiMajorAxisKm() / 100));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"280, 280, 0.02", "200, 900, 0.1", "160, 20000, 1"})
  void comesDownWhenTheEquationsOfMotionDo(double perigeeKm, double apogeeKm, double ballistic) {
    Orbit start = Orbit.ofHeights(perigeeKm, apogeeKm);
    Motion truth = new Motion(new Decay(Theory.ENERGY, STANDARD, ballistic), start);
    while (truth.heightKm() > 100) {
      truth.turn(0.01);
    }
    for (Theory theory : Theory.values()) {
      Forecast forecast = new Decay(theory, STANDARD, ballistic).toReentry(start);
      assertThat(forecast.ending()).isEqualTo(Ending.RE_ENTRY);
      assertThat(forecast.last().days() * 86_400).isCloseTo(truth.seconds(), withinPercentage(1));
    }
  }

  /** The thesis's own integral, over the true anomaly, by a great many even steps. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001, 0.02, 0.1, 0.5, 0.9})
  void integralsAreConverged(double e) {
    Orbit orbit = new Orbit((Motion.EARTH_KM + 230) / (1 - e), e);
    for (Density density : List.of(KING_HELE, STANDARD)) {
      int steps = 50_000;
      double sum = 0;
      for (int i = 0; i < steps; i++) {
        double cos = Math.cos(Math.PI * (i + 0.5) / steps);
        double q = 1 + e * cos;
        double heightKm = orbit.semiMajorAxisKm() * (1 - e * e) / q - Motion.EARTH_KM;
        sum += density.kgPerM3(heightKm) * Math.pow(1 + 2 * e * cos + e * e, 1.5) / (q * q);
      }
      assertThat(Drag.on(orbit, density, 1).energyPerKm())
          .isCloseTo(1000 * sum * 2 * Math.PI / steps, withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @EnumSource(Theory.class)
  void aCircleStaysACircle(Theory theory) {
    assertThat(
            new Decay(theory, KING_HELE, 3.19).toReentry(Orbit.ofHeights(450, 450)).revolutions())
        .allMatch(revolution -> revolution.orbit().eccentricity() == 0);
  }

  /** On a circle, da/dt = −k ρ √(μ a). */
  @ParameterizedTest
  @EnumSource(Theory.class)
  void centuriesTakeFewStepsAndMatchTheIntegralForACircle(Theory theory) {
    double seconds = 0;
    for (int i = 0; i < 6000; i++) {
      double heightKm = 100.05 + 0.1 * i;
      seconds +=
          0.1
              / (1000
                  * 0.001
                  * STANDARD.kgPerM3(heightKm)
                  * Math.sqrt(Motion.MU * (Motion.EARTH_KM + heightKm)));
    }
    Forecast forecast = new Decay(theory, STANDARD, 0.001).toReentry(Orbit.ofHeights(700, 700));
    assertThat(forecast.last().days())
        .isGreaterThan(200 * 365)
        .isCloseTo(seconds / 86_400, withinPercentage(0.1));
    assertThat(forecast.last().number()).isGreaterThan(1_000_000);
    assertThat(forecast.revolutions()).hasSizeLessThan(55_000);
  }

  /** Averaged drag is linear in k, so a life taken in strides must scale from one that is not. */
  @ParameterizedTest
  @EnumSource(Theory.class)
  void stridesKeepAnEccentricLifetime(Theory theory) {
    Orbit start = Orbit.ofHeights(300, 5000);
    Revolution stepped = new Decay(theory, STANDARD, 0.1).toReentry(start).last();
    Revolution strode = new Decay(theory, STANDARD, 0.001).toReentry(start).last();
    assertThat(stepped.number()).isLessThan(Forecast.LISTED_IN_FULL);
    assertThat(strode.days()).isCloseTo(100 * stepped.days(), withinPercentage(0.5));
  }

  @Test
  void anOrbitAboveTheAirEndsAtTheHorizon() {
    Forecast forecast =
        new Decay(Theory.ENERGY, KING_HELE, 0.01).toReentry(Orbit.ofHeights(35_786, 35_786));
    assertThat(forecast.ending()).isEqualTo(Ending.STILL_UP);
    assertThat(forecast.revolutions()).allMatch(Revolution::outsideModel);
  }

  @Test
  void flagsFromWherePerigeeLeavesTheTable() {
    Forecast forecast =
        new Decay(Theory.ENERGY, KING_HELE, 0.02).toReentry(Orbit.ofHeights(250, 250));
    assertThat(forecast.revolutions())
        .allMatch(r -> r.outsideModel() == (r.orbit().perigeeHeightKm() < 200));
    // Of a circle's fall from 250 km to the parabola's vertex at 122, 78 km are below the table.
    assertThat(forecast.extrapolatedShare()).isCloseTo(78.0 / 128, within(0.005));
  }

  @Test
  void flagsDragFromAboveTheTable() {
    Decay decay = new Decay(Theory.ENERGY, KING_HELE, 0.02);
    assertThat(decay.forRevolutions(Orbit.ofHeights(480, 2000), 1).last().outsideModel()).isTrue();
    assertThat(decay.forRevolutions(Orbit.ofHeights(480, 490), 1).last().outsideModel()).isFalse();
  }

  @Test
  void aReentryWithinTheTableIsNotFlagged() {
    assertThat(
            new Decay(Theory.ENERGY, STANDARD, 0.02)
                .toReentry(Orbit.ofHeights(250, 250))
                .revolutions())
        .noneMatch(Revolution::outsideModel);
  }

  @Test
  void runningOutOfDensityIsNotAReentry() {
    Forecast forecast =
        new Decay(Theory.ENERGY, DensityTable.KEATING.parabola(), 3.19).toReentry(EXPLORER);
    assertThat(forecast.ending()).isEqualTo(Ending.TOO_LOW);
    assertThat(forecast.last().orbit().perigeeHeightKm()).isCloseTo(299, within(1.0));
    assertThat(forecast.last().outsideModel()).isTrue();
    assertThat(forecast.onDay(forecast.last().days() + 1, Revolution::earlyS)).isNaN();
  }

  private static double fallKm(Orbit from, Orbit to) {
    return from.semiMajorAxisKm() - to.semiMajorAxisKm();
  }
}
