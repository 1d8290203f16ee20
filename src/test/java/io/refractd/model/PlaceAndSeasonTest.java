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
import io.refractd.testing.Needs;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The term for place and season, and what it makes of older climate files. */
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

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aFileWithItsOwnTableOfPlacesGetsTheBuiltInOne(int format) throws IOException {
    SiteFit old = SiteFit.parse(released(format));
    assertThat(radarM(old, 30, 115)).isCloseTo(radarM(SiteFit.builtIn(), 30, 115), within(0.01));
  }

  @Test
  void theMonsoonIsMoisterAloftThanTheCalifornianSummer() {
    SiteFit fit = SiteFit.builtIn();
    assertThat(radarM(fit, 30, 115) - radarM(fit, 30, -125)).isGreaterThan(0.2);
  }

  /** A day's weather departs from the normal by several hPa and several kelvin. */
  @Test
  void theUsualWeatherIsNearTheReadingsOfSixteenAntennas() throws IOException {
    List<Table.Row> rows =
        Table.parse(Files.readString(Needs.shared("data/measured/vlbi-zenith.csv")));
    double hpa = 0;
    double kelvin = 0;
    double logVapour = 0;
    for (Table.Row row : rows) {
      Site site = new Site(row.get("latitude_deg"), row.get("height_m"), row.get("longitude_deg"));
      Weather usual =
          Objects.requireNonNull(SiteFit.usualWeather(site, Instant.parse(row.text("time"))));
      Weather read =
          new Weather(row.get("pressure_hpa"), row.get("temperature_c"), row.get("humidity_pct"));
      hpa += Math.abs(read.pressureHpa() - usual.pressureHpa());
      kelvin += Math.abs(read.temperatureC() - usual.temperatureC());
      logVapour += Math.abs(Math.log(Vapour.pressureHpa(read) / Vapour.pressureHpa(usual)));
    }
    assertThat(hpa / rows.size()).isLessThan(5);
    assertThat(kelvin / rows.size()).isLessThan(5);
    assertThat(logVapour / rows.size()).isLessThan(0.3);
    assertThat(SiteFit.usualWeather(new Site(45, 0), JULY)).isNull();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-500, 0, 9000})
  void everyPlaceHasUsualWeatherThatCanBeTraced(double heightM) {
    for (int north = -90; north <= 90; north += 15) {
      for (int east = 0; east < 360; east += 45) {
        Site site = new Site(north, heightM, east);
        Weather usual = Objects.requireNonNull(SiteFit.usualWeather(site, JULY));
        // Saastamoinen's dry delay is 2.28 mm for each hPa, and vapour adds up to 0.6 m.
        assertThat(zenithM(site, usual) - 0.00228 * usual.pressureHpa()).isBetween(-0.01, 0.6);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "28.5, -80.6, 3",
    "20, -150, 10",
    "32, -111, 800",
    "-75, 120, 3200",
    "65, 20, 100",
    "45, NaN, 0"
  })
  void theDelayFollowsTheWeatherWithNoKink(double north, double east, double heightM) {
    Site site = new Site(north, heightM, east);
    double hpa = Weather.standard(heightM).pressureHpa();
    for (double percent : new double[] {10, 60, 100}) {
      assertSmooth(site, -60, 50, 0.25, c -> new Weather(hpa, c, percent));
    }
    for (double celsius : new double[] {-30, 5, 30}) {
      assertSmooth(site, -4, 0, 1 / 64.0, x -> new Weather(hpa, celsius, 100 * Math.exp(x)));
      assertSmooth(site, hpa - 60, hpa + 40, 0.5, p -> new Weather(p, celsius, 70));
    }
  }

  /** Second differences must stay near their neighbours', which those across a kink do not. */
  private static void assertSmooth(
      Site site, double from, double to, double step, DoubleFunction<Weather> weather) {
    double[] m =
        DoubleStream.iterate(from, x -> x <= to, x -> x + step)
            .map(x -> zenithM(site, weather.apply(x)))
            .toArray();
    for (int i = 2; i < m.length - 2; i++) {
      double fourthM = m[i - 2] - 4 * m[i - 1] + 6 * m[i] - 4 * m[i + 1] + m[i + 2];
      assertThat(fourthM).as("%s", weather.apply(from + i * step)).isCloseTo(0, within(2e-5));
    }
  }

  private static double zenithM(Site site, Weather weather) {
    Conditions air = new Conditions(site, weather, NaN, JULY, null);
    return SiteFit.builtIn().column(air).profile(site, NaN).zenithDelayM();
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
        new SiteFit(fit.climate(), fit.errors(), new UnmodelledErrors(0, 0, 0, 0), false);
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
  void aReleasedFileKeepsEveryNumberButThoseOfItsPlaces(int format) throws IOException {
    Map<String, List<List<Double>>> written = numbers(released(format));
    written.keySet().removeIf(kind -> kind.startsWith("place"));
    assertThat(numbers(SiteFit.parse(released(format)).toText("a copy")))
        .containsAllEntriesOf(written);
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

  @Test
  void aFileThatHasLostALineIsRefused() throws IOException {
    String damaged = released(2).replaceFirst("\nunmodelled .*", "");
    assertThatThrownBy(() -> SiteFit.parse(damaged)).isInstanceOf(IllegalArgumentException.class);
  }
}
