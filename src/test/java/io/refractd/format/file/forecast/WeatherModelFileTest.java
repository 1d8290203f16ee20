package io.refractd.format.file.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.PressureLevels.Level;
import io.refractd.air.Site;
import io.refractd.atmosphere.source.ForecastSeries;
import io.refractd.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeatherModelFileTest {
  private static final Site DENVER = new Site(39.75, 1609, -104.99);

  private static final Pattern VALUE = Pattern.compile("(?<=\"value\":)[\\d.]+");

  @TempDir Path directory;

  private static Path shared(String name) {
    return Needs.shared("data/weather-model/" + name);
  }

  private static List<SiteForecast> read(Path file, Site site) throws IOException {
    return WeatherModelFile.open(file).forecasts(site, note -> {});
  }

  private static Level level(SiteForecast forecast, double hpa) {
    return forecast.column().levels().stream()
        .filter(level -> level.pressureHpa() == hpa)
        .findAny()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ERA5_N30_N40_E120_E140_20101017_14.grb", "era5-20101017-14-repacked-ccsds.grib2"})
  void era5IsReadInBothEditions(String name) throws IOException {
    Needs.program("grib_ls");
    SiteForecast forecast = read(shared(name), new Site(35, 0, 130)).get(0);
    assertThat(forecast.valid()).isEqualTo("2010-10-17T14:00:00Z");
    Level level = level(forecast, 500);
    assertThat(level.temperatureK()).isCloseTo(258.655, within(0.01));
    // At 35°, gravity is 9.7973 m/s² at sea level, and 9.7884 half way up to this level.
    assertThat(level.heightM()).isCloseTo(56535.4 / 9.7884, within(0.5));
    assertThat(level.vapourHpa()).isCloseTo(0.4516, within(0.001));
  }

  @Test
  void aSiteAtTheEdgeOfAGridIsStillServed() throws IOException {
    Needs.program("grib_ls");
    Path file = shared("ERA5_N30_N40_E120_E140_20101017_14.grb");
    assertThat(read(file, new Site(39.9, 0, 120.1))).hasSize(1);
    assertThat(read(file, new Site(41, 0, 130))).isEmpty();
  }

  @Test
  void aPlaceIsInterpolatedAcrossGreenwich() throws IOException {
    Needs.program("grib_ls");
    Path file = shared("gfs-2011100800-f072-2p5deg.grib2");
    // grib_ls gives 260.8 K at 0° E, and 261.2 K at 357.5° E.
    assertThat(level(read(file, new Site(45, 100, -0.625)).get(0), 500).temperatureK())
        .isCloseTo(260.9, within(0.001));
  }

  @Test
  void openMeteoIsInterpolatedInTimeAndLosesItsLevelsBelowTheGround() throws IOException {
    ForecastSeries series = new ForecastSeries(DENVER, read(shared("open-meteo.json"), DENVER));
    ForecastSeries.Column air = series.at(Instant.parse("2024-11-04T00:30:00Z")).get(0);
    assertThat(air.sounding().levels().get(0).pressureHpa()).isEqualTo(800);
    assertThat(air.sounding().levels().get(0).temperatureC())
        .isCloseTo((4.4 + 3.2) / 2, within(1e-9));
  }

  @Test
  void dewPointsAndNullsAreRead() throws IOException {
    SiteForecast first =
        read(shared("open-meteo-with-nulls.json"), new Site(32.83, 133, -117.15)).get(0);
    // Tables give 1.39 hPa over water at −18.8 °C.
    assertThat(level(first, 850).vapourHpa()).isCloseTo(1.39, within(0.01));
  }

  @Test
  void anUnknownUnitIsRefused() throws IOException {
    String text = Files.readString(shared("open-meteo.json")).replace("°C", "°R");
    Path file = Files.writeString(directory.resolve("forecast"), text);
    assertThatThrownBy(() -> read(file, DENVER)).hasMessageContaining("no known unit");
  }

  /** The fuzzer's made-up listing, with more keys in each message and all temperatures shifted. */
  private static String member(String keys, double warmerK) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/fuzz/grib-listing/seed.json")).stream()
        .map(
            line ->
                line.contains("\"t\"")
                    ? VALUE
                        .matcher(line)
                        .replaceAll(value -> "" + (Double.parseDouble(value.group()) + warmerK))
                    : line)
        .collect(Collectors.joining("\n"))
        .replace("\"keys\":{", "\"keys\":{" + keys.replace('\'', '"') + ",");
  }

  private Level listed(String listing) throws IOException {
    Path file = Files.writeString(directory.resolve("listing"), listing);
    return level(GribListing.forecasts(file, new Site(35, 0, 10), note -> {}).get(0), 500);
  }

  @Test
  void anEnsembleGivesItsMeanWithEachMemberOnceAndNoSpread() throws IOException {
    String ensemble =
        member("'number':0", 0)
            + member("'number':1", 2).repeat(2)
            + member("'derivedForecast':2", -250);
    assertThat(listed(ensemble).temperatureK())
        .isCloseTo(listed(member("'number':0", 1)).temperatureK(), within(1e-9));
  }

  @Test
  void humidityIsOverWaterOrIceByTheCentresRule() throws IOException {
    Level nam = listed(member("'centre':'kwbc','generatingProcessIdentifier':84", 0));
    Level gfs = listed(member("'centre':'kwbc','generatingProcessIdentifier':96", 0));
    // Near −21 °C, tables give 1.15 hPa over water and 0.94 over ice.
    assertThat(nam.temperatureK()).isCloseTo(252, within(1.0));
    assertThat(nam.vapourHpa() / gfs.vapourHpa()).isCloseTo(1.15 / 0.94, within(0.02));
    assertThat(listed(member("'centre':'ecmf'", 0))).isEqualTo(gfs);
  }

  @Test
  @Timeout(60)
  void aProjectedGridOfTwoMillionPointsIsReadInSeconds() throws IOException {
    Needs.program("grib_ls");
    Path file = Path.of("src/test/resources/faults/hrrr-size.grib2");
    // grib_get gives this everywhere in the message.
    assertThat(level(read(file, new Site(40, 100, -100)).get(0), 100).temperatureK())
        .isCloseTo(199.1, within(0.001));
    assertThat(read(file, new Site(10, 100, 10))).isEmpty();
  }

  @Test
  void anUnstructuredGridIsNamedAsTheCause() {
    Needs.program("grib_ls");
    assertThatThrownBy(
            () -> read(Path.of("src/test/resources/faults/icon-unstructured.grib2"), DENVER))
        .hasMessageContaining("its kind of grid")
        .hasMessageNotContaining("damaged");
  }

  @Test
  void jsonThatWouldFillTheHeapIsRefused() throws IOException {
    String start = "{\"latitude\":39.75,\"longitude\":-105,\"hourly\":{\"time\":[";
    for (String times : List.of("{},".repeat(300_000), "0,".repeat(90_000))) {
      Path file = Files.writeString(directory.resolve("forecast"), start + times + "0]}}");
      assertThatThrownBy(() -> read(file, DENVER)).hasMessageContaining("ask for fewer days");
    }
  }
}
