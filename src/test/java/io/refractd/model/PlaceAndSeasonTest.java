package io.refractd.model;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What climate files of formats 2 and 3 add. */
class PlaceAndSeasonTest {
  private static final Instant JULY = Instant.parse("2024-07-15T00:00:00Z");
  private static final Weather MILD = new Weather(1013.25, 20, 50);

  private static String released(int format) throws IOException {
    return Files.readString(Path.of("src/test/resources/released/format-" + format + ".climate"));
  }

  private static Correction atFiveDegrees(SiteFit fit, Site site, Weather weather, double nm) {
    Correction out = new Correction();
    RayTrace.surface(fit)
        .prepareForFew(new Conditions(site, weather, nm, JULY, null))
        .fromApparent(2e6, 5, out);
    return out;
  }

  private static double radarM(SiteFit fit, double latitudeDeg, double longitudeDeg) {
    return atFiveDegrees(fit, new Site(latitudeDeg, 0, longitudeDeg), MILD, NaN).rangeM();
  }

  @Test
  void withoutALongitudeOrWithTheFirstFormatThePlaceChangesNothing() throws IOException {
    SiteFit first = SiteFit.parse(released(1));
    assertThat(radarM(SiteFit.parse(released(2)), 35, NaN))
        .isEqualTo(radarM(first, 35, NaN))
        .isEqualTo(radarM(first, 35, 135));
  }

  @Test
  void theMonsoonIsMoisterAloftThanTheCalifornianSummer() throws IOException {
    SiteFit fit = SiteFit.parse(released(2));
    assertThat(radarM(fit, 30, 115) - radarM(fit, 30, -125)).isGreaterThan(0.2);
  }

  @Test
  void theThirdFormatKnowsThatAirIsDrierOverHighPressure() throws IOException {
    Site site = new Site(45, 0, -30);
    double[] risesM = new double[2];
    for (int format = 2; format <= 3; format++) {
      SiteFit fit = SiteFit.parse(released(format));
      risesM[format - 2] =
          atFiveDegrees(fit, site, new Weather(1030, 20, 70), NaN).rangeM()
              - atFiveDegrees(fit, site, new Weather(995, 20, 70), NaN).rangeM();
    }
    assertThat(risesM[1]).isPositive().isLessThan(risesM[0] - 0.05);
  }

  /** The fit has no dry air over the sea, and must not make it out to be moist aloft. */
  @ParameterizedTest
  @ValueSource(doubles = {-15, 5, 28})
  void onAnIslandMoisterAirHasMoreDelay(double celsius) {
    Site island = new Site(celsius > 20 ? 20 : -55, 5, -150);
    assertThat(
            DoubleStream.of(5, 20, 40, 80, 100)
                .mapToObj(pct -> new Weather(1013, celsius, pct))
                .map(weather -> atFiveDegrees(SiteFit.builtIn(), island, weather, NaN).rangeM()))
        .isSorted();
  }

  @ParameterizedTest
  @CsvSource({"50, -0.0001, 0.0001", "50, -180, 180", "-20, -5, 355", "90, 0, 360", "-90, 0, 360"})
  void theTableHasNoSeam(double latitudeDeg, double oneDeg, double otherDeg) {
    assertThat(radarM(SiteFit.builtIn(), latitudeDeg, oneDeg))
        .isCloseTo(radarM(SiteFit.builtIn(), latitudeDeg, otherDeg), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"1013, 45, 0", "1013, 40, 100", "1040, -50, 70", "620, -70, 50"})
  void strangeWeatherStaysNearTheAirOfTheFirstFormat(double hpa, double celsius, double percent)
      throws IOException {
    Site site = new Site(-75, hpa < 700 ? 3500 : 0, 120);
    Weather weather = new Weather(hpa, celsius, percent);
    Correction first = atFiveDegrees(SiteFit.parse(released(1)), site, weather, 532);
    assertThat(atFiveDegrees(SiteFit.builtIn(), site, weather, 532).rangeM())
        .isCloseTo(first.rangeM(), within(0.01 * first.rangeM()));
  }

  @Test
  void aLasersSigmasAllowForGradients() throws IOException {
    Site site = new Site(45, 0);
    Correction level = atFiveDegrees(SiteFit.parse(released(1)), site, MILD, 532);
    Correction real = atFiveDegrees(SiteFit.parse(released(2)), site, MILD, 532);
    // Chen and Herring's function is 92.4 at 5°, and the flattening adds 4 mm. An error of
    // 0.7 mm at the zenith is 11.47 times as large.
    double addedM = Math.hypot(Math.hypot(0.25e-3 * 92.4, 0.004), 0.7e-3 * 11.47);
    assertThat(real.rangeSigmaM()).isCloseTo(Math.hypot(level.rangeSigmaM(), addedM), within(1e-4));
    assertThat(real.elevationSigmaDeg()).isGreaterThan(level.elevationSigmaDeg());
  }

  @Test
  void aFitSurvivesBeingWrittenAndRead() {
    assertThat(radarM(SiteFit.parse(SiteFit.builtIn().toText("a copy")), 30, 115))
        .isEqualTo(radarM(SiteFit.builtIn(), 30, 115));
  }

  @ParameterizedTest
  @ValueSource(strings = {"place", "place-slopes", "unmodelled"})
  void aFileThatHasLostALineIsRefused(String kind) throws IOException {
    String damaged = released(2).replaceFirst("\n" + kind + " .*", "");
    assertThatThrownBy(() -> SiteFit.parse(damaged)).isInstanceOf(IllegalArgumentException.class);
  }
}
