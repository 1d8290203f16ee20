package io.refractd.model;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every model must do, for every kind of instrument that it takes. */
class InvariantsTest {
  private final Correction out = new Correction();

  static Stream<Arguments> models() {
    return Stream.of(ModelName.values())
        .flatMap(
            name ->
                Stream.of(NaN, 694.3)
                    .filter(nm -> name.objection(!nm.isNaN()) == null)
                    .map(nm -> Arguments.of(name, nm)));
  }

  private static PreparedModel prepare(ModelName name, double wavelengthNm) {
    return name.model()
        .prepare(new Conditions(new Site(45, 100), new Weather(1013.25, 20, 50), wavelengthNm));
  }

  @ParameterizedTest
  @MethodSource("models")
  void correctionsArePositiveAndFallWithElevation(ModelName name, double wavelengthNm) {
    PreparedModel model = prepare(name, wavelengthNm);
    double lastM = Double.MAX_VALUE;
    double lastDeg = Double.MAX_VALUE;
    for (double elevationDeg = 11; elevationDeg < 89; elevationDeg += 0.5) {
      model.fromApparent(2e6, elevationDeg, out);
      assertThat(out.isOutsideModel()).isFalse();
      assertThat(out.elevationDeg()).isPositive().isLessThan(lastDeg);
      if (name.correctsRange()) {
        assertThat(out.rangeM()).isGreaterThan(2).isLessThan(lastM);
      } else {
        assertThat(out.rangeM()).isNaN();
      }
      lastM = out.rangeM();
      lastDeg = out.elevationDeg();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void trueAndApparentElevationsAgree(ModelName name, double wavelengthNm) {
    PreparedModel model = prepare(name, wavelengthNm);
    Correction back = new Correction();
    for (double elevationDeg : new double[] {3, 5, 10, 45, 89, 89.99}) {
      model.fromApparent(2e6, elevationDeg, out);
      model.fromTrue(2e6, elevationDeg - out.elevationDeg(), back);
      assertThat(back.elevationDeg()).isCloseTo(out.elevationDeg(), within(1e-9));
      assertThat(back.rangeM()).isCloseTo(out.rangeM(), within(1e-6));
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void noWildValueGoesUnflagged(ModelName name, double wavelengthNm) {
    PreparedModel model = prepare(name, wavelengthNm);
    Random random = new Random(2);
    double[] edges = {0.0004, 0, -5.054, 90, -90, NaN, -0.573};
    for (int i = 0; i < 5000; i++) {
      double elevationDeg = i < 700 ? edges[i % edges.length] : -10 + 100 * random.nextDouble();
      double rangeM = Math.pow(10, 9 * random.nextDouble());
      if (random.nextBoolean()) {
        model.fromTrue(rangeM, elevationDeg, out);
      } else {
        model.fromApparent(rangeM, elevationDeg, out);
        assertThat(elevationDeg - out.elevationDeg() > 90).isFalse();
      }
      if (!out.isOutsideModel() && !out.isDucted() && !out.isBlocked()) {
        assertThat(out.elevationDeg()).as("%s m at %s", rangeM, elevationDeg).isBetween(-2e-6, 1.5);
        assertThat(name.correctsRange() ? out.rangeM() : 0).isBetween(0.0, 130.0);
      }
    }
  }
}
