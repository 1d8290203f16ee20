package io.refractd.model;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.air.Conditions;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.format.file.InputFiles;
import io.refractd.testing.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AzimuthTermTest {
  private static final RayTrace MODEL = RayTrace.surface(SiteFit.builtIn());

  /** This is day 46 of the year. */
  private static final Instant FEBRUARY = Instant.parse("2024-02-15T00:00:00Z");

  private static Conditions air(double latitudeDeg, double longitudeDeg, double nm) {
    Site site = new Site(latitudeDeg, 0, longitudeDeg);
    return new Conditions(site, new Weather(1013, 15, 60), nm, FEBRUARY);
  }

  private static AzimuthTerm term(Conditions air) {
    return MODEL.prepareForFew(air).azimuthTerm();
  }

  private static double tracedM(Conditions air, double radiusM, double rangeM, double trueDeg) {
    Profile own = MODEL.profile(air);
    Profile moved =
        Profile.of(
            radiusM,
            IntStream.range(0, own.levels()).mapToDouble(own::heightM).toArray(),
            IntStream.range(0, own.levels()).mapToDouble(own::groupN).toArray());
    Correction out = new Correction();
    RayTrace.through(moved).prepareForFew(air).fromTrue(rangeM, trueDeg, out);
    return out.rangeM();
  }

  /**
   * At the equator, WGS 84 curves with a radius of 6,335,439 m northward and 6,378,137 m eastward.
   */
  @ParameterizedTest
  @CsvSource({"0, 4e7, 10", "1, 4e7, 10", "5, 4e7, 10", "20, 4e7, 10", "5, 1.5e5, 25"})
  void theCurvatureAddsWhatRaysOverEachRadiusFind(double trueDeg, double rangeM, double percent) {
    Conditions air = air(0, NaN, NaN);
    AzimuthTerm term = term(air);
    assertThat(term.delayM(null, rangeM, 90, trueDeg) - term.delayM(null, rangeM, 0, trueDeg))
        .isCloseTo(
            tracedM(air, 6_378_137, rangeM, trueDeg) - tracedM(air, 6_335_439, rangeM, trueDeg),
            withinPercentage(percent));
  }

  /** The Earth has one curvature at a pole, so there the term is the gradients alone. */
  @Test
  void givenGradientsReplaceTheClimatesAndFollowChenAndHerring() {
    AzimuthTerm term = term(air(90, 20, NaN));
    Gradients given = new Gradients(0.002, -0.001);
    Random random = new Random(13);
    for (int i = 0; i < 1000; i++) {
      double rangeM = Math.pow(10, 3 + 5 * random.nextDouble());
      double azimuthDeg = 1080 * random.nextDouble() - 360;
      double trueDeg = 91 * Math.pow(random.nextDouble(), 3) - 1;
      assertThat(term.delayM(given, rangeM, azimuthDeg, trueDeg))
          .isCloseTo(given.delayM(rangeM, azimuthDeg, trueDeg), within(1e-6));
    }
    assertThat(term.delayM(Gradients.NONE, 4e7, 0, 5)).isZero();
    assertThat(term.delayM(null, 4e7, 0, 5)).isNotZero();
    assertThat(term.delayM(given, 4e7, NaN, 5)).isZero();
  }

  /** In a GFS field, a fifth of the hydrostatic gradient lies below 12 km, and 0.9 below 26 km. */
  @Test
  void mostOfALasersGradientLiesAboveAnAircraft() {
    AzimuthTerm term = term(air(90, 20, 532));
    Gradients given = new Gradients(0.001, 0);
    double wholeM = term.delayM(given, 4e7, 0, 30);
    assertThat(term.delayM(given, 24_000, 0, 30) / wholeM).isBetween(0.1, 0.4);
    assertThat(term.delayM(given, 52_000, 0, 30) / wholeM).isBetween(0.7, 1.0);
  }

  @ParameterizedTest
  @CsvSource({"35, 135", "-45, -75", "5, -5"})
  void theUsualGradientsAreThoseOfGpt3(double latitudeDeg, double longitudeDeg) throws IOException {
    List<double[]> around;
    try (InputStream in = Files.newInputStream(Needs.shared("data/weather-model/gpt3_5.grd.gz"))) {
      around =
          new String(InputFiles.unpacked(in).readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .filter(line -> !line.startsWith("%"))
              .map(
                  line ->
                      Arrays.stream(line.strip().split(" +"))
                          .mapToDouble(Double::parseDouble)
                          .toArray())
              .filter(cell -> Math.abs(cell[0] - latitudeDeg) < 3)
              .filter(cell -> Math.abs(Math.IEEEremainder(cell[1] - longitudeDeg, 360)) < 3)
              .toList();
    }
    assertThat(around).hasSize(4);
    Gradients radio = term(air(latitudeDeg, longitudeDeg, NaN)).usualGradients();
    Gradients light = term(air(latitudeDeg, longitudeDeg, 532)).usualGradients();
    assertThat(radio.northM()).isCloseTo(gpt3M(around, 45) + gpt3M(around, 55), within(3e-5));
    assertThat(radio.eastM()).isCloseTo(gpt3M(around, 50) + gpt3M(around, 60), within(3e-5));
    // Dry air delays green light 1.06 times as much as it does radio.
    assertThat(light.northM()).isCloseTo(1.06 * gpt3M(around, 45), within(2e-5));
    assertThat(light.eastM()).isCloseTo(1.06 * gpt3M(around, 50), within(2e-5));
  }

  /** The cells' mean for the five terms that start at a column, which is counted from 1. */
  private static double gpt3M(List<double[]> cells, int column) {
    double a = 2 * Math.PI * 46 / 365.25;
    double[] year = {1, Math.cos(a), Math.sin(a), Math.cos(2 * a), Math.sin(2 * a)};
    return cells.stream()
            .mapToDouble(
                c -> IntStream.range(0, 5).mapToDouble(k -> year[k] * c[column - 1 + k]).sum())
            .sum()
        * 1e-5
        / cells.size();
  }

  @Test
  void theSigmaNarrowsWithWhatIsKnownOfTheGradients() {
    PreparedModel model = MODEL.prepareForFew(air(45, 15, 532));
    AzimuthTerm term = model.azimuthTerm();
    Correction level = new Correction();
    model.fromApparent(4e7, 5, level);
    assertThat(term.rangeSigmaM(Gradients.NONE, NaN, 5, level)).isEqualTo(level.rangeSigmaM());
    assertThat(term.rangeSigmaM(null, 0, 5, level))
        .isLessThan(level.rangeSigmaM())
        .isGreaterThan(term.rangeSigmaM(Gradients.NONE, 0, 5, level));
  }

  @Test
  void simplerAirHasNoTerm() {
    assertThat(
            RayTrace.crpl().prepareForFew(air(45, 15, NaN)).azimuthTerm().delayM(null, 4e7, 0, 5))
        .isZero();
  }
}
