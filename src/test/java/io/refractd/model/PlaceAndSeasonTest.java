package io.refractd.model;

import static java.lang.Double.NaN;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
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
        .prepareForFew(new Conditions(site, weather, nm, JULY))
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
  void aLasersSigmasAllowForGradientsEvenInTheFirstFormat() throws IOException {
    Site site = new Site(45, 0);
    SiteFit fit = SiteFit.parse(released(1));
    SiteFit levelFit =
        new SiteFit(fit.climate(), fit.errors(), new UnmodelledErrors(0, 0, 0, 0), null);
    Correction level = atFiveDegrees(levelFit, site, MILD, 532);
    Correction real = atFiveDegrees(fit, site, MILD, 532);
    // Chen and Herring's function is 92.4 at 5°, and the flattening adds 4 mm.
    double addedM = Math.hypot(0.25e-3 * 92.4, 0.004);
    assertThat(real.rangeSigmaM()).isCloseTo(Math.hypot(level.rangeSigmaM(), addedM), within(1e-4));
    assertThat(real.elevationSigmaDeg()).isGreaterThan(level.elevationSigmaDeg());
    // An error of 0.7 mm at the zenith is 11.47 times as large.
    double fittedM =
        fit.errors(ErrorCurve.Case.RAY_TRACE_LASER)
            .rangeM()
            .get(ErrorCurve.ELEVATIONS_DEG.indexOf(5.0))
            .sigma(Vapour.pressureHpa(MILD));
    assertThat(level.rangeSigmaM()).isCloseTo(Math.hypot(fittedM, 0.7e-3 * 11.47), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aReleasedFileKeepsEveryNumberAndGainsOnlyZeros(int format) throws IOException {
    Map<String, List<List<Double>>> read =
        numbers(SiteFit.parse(released(format)).toText("a copy"));
    numbers(released(format))
        .forEach(
            (kind, rows) -> {
              assertThat(read.get(kind)).as(kind).hasSameSizeAs(rows);
              for (int i = 0; i < rows.size(); i++) {
                List<Double> row = read.get(kind).get(i);
                assertThat(row.subList(0, rows.get(i).size())).as(kind).isEqualTo(rows.get(i));
                assertThat(row.subList(rows.get(i).size(), row.size())).allMatch(n -> n == 0);
              }
            });
  }

  private static Map<String, List<List<Double>>> numbers(String text) {
    return text.lines()
        .skip(1)
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(" ", -1))
        .collect(
            groupingBy(
                words -> words[0],
                mapping(
                    words ->
                        Stream.of(words)
                            .skip(1)
                            .map(word -> Double.parseDouble(word) + 0.0)
                            .toList(),
                    toList())));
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
