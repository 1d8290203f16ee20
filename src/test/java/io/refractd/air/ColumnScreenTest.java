package io.refractd.air;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.ColumnScreen.Reading;
import io.refractd.air.Sounding.Level;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnScreenTest {
  private final List<String> findings = new ArrayList<>();

  /** The standard atmosphere at 60 %, each 100 m up to 11 km, with some of its levels changed. */
  private List<Level> passed(int from, int to, UnaryOperator<Level> damage) {
    return ColumnScreen.passed(
        IntStream.range(0, 110)
            .mapToObj(
                i -> new Reading(i >= from && i < to ? damage.apply(level(i)) : level(i), NaN))
            .toList(),
        findings::add);
  }

  private static Level level(int i) {
    Weather air = Weather.standard(0);
    double kelvin = air.temperatureK() - 0.65 * i;
    return new Level(
        air.pressureHpa() * Math.pow(kelvin / air.temperatureK(), 5.2559), kelvin - 273.15, 60);
  }

  private static List<Level> levels(int count) {
    return new ArrayList<>(IntStream.range(0, count).mapToObj(ColumnScreenTest::level).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "4, -600, 0",
    "4, -100, 0",
    "40, 200, 0",
    "20, 0, 8",
    "20, 0, -8",
    "60, 0, 48",
    "0, -900, 0"
  })
  void oneWildLevelAloneIsLeftOut(int at, double hpa, double kelvin) {
    List<Level> rest = levels(110);
    rest.remove(at);
    assertThat(
            passed(
                at,
                at + 1,
                one -> new Level(one.pressureHpa() + hpa, one.temperatureC() + kelvin, 60)))
        .isEqualTo(rest);
    assertThat(findings).hasSize(1);
  }

  @Test
  void nothingIsTrustedAboveAThermometerThatJumpsOrSticks() {
    assertThat(passed(30, 110, one -> new Level(one.pressureHpa(), one.temperatureC() - 12, 60)))
        .hasSizeGreaterThan(10)
        .isSubsetOf(levels(30));
    assertThat(passed(30, 110, one -> new Level(one.pressureHpa(), level(29).temperatureC(), 60)))
        .isEqualTo(levels(30));
    assertThat(findings).hasSize(2).allMatch(finding -> finding.contains("hPa up is left out"));
  }

  @ParameterizedTest
  @CsvSource({"3, 110, 0", "0, 110, 0.6", "20, 26, 0", "0, 1, 2", "20, 110, 100"})
  void aHumidityThatNoAirHasIsLeftOutAndItsTemperatureKept(int from, int to, double humidityPct) {
    List<Level> kept =
        passed(from, to, one -> new Level(one.pressureHpa(), one.temperatureC(), humidityPct));
    assertThat(kept).hasSize(110);
    assertThat(
            IntStream.range(0, 110).filter(i -> Double.isNaN(kept.get(i).humidityPct())).toArray())
        .isEqualTo(IntStream.range(from, to).toArray());
    assertThat(findings).hasSize(1);
  }

  @Test
  void aMarineInversionUnderVeryDryAirIsKept() {
    assertThat(
            passed(
                5,
                30,
                one -> new Level(one.pressureHpa(), 24 - (955 - one.pressureHpa()) / 9.5, 1)))
        .hasSize(110)
        .noneMatch(one -> Double.isNaN(one.humidityPct()));
    assertThat(findings).isEmpty();
  }

  @Test
  void aLevelThatIsStableButBeliedByItsHeightIsLeftOut() {
    List<Reading> column = new ArrayList<>();
    for (int i : new int[] {0, 15, 30, 55, 70, 90}) {
      // Here the pressure of 3,000 m is given for that of 3,600 m.
      column.add(new Reading(level(i), i == 30 ? 3600 : 100 * i));
    }
    assertThat(ColumnScreen.passed(column, findings::add)).hasSize(5).doesNotContain(level(30));
  }

  /** The one level that goes has the wrong sign. Cotonou's file has faults of its own. */
  @Test
  void realSoundingsLoseAlmostNothing() throws IOException {
    int count = 0;
    for (Path file : SoundingFiles.list(Needs.shared("data/soundings"))) {
      if (!file.endsWith("levels.csv.gz") && !file.toString().contains("BNM")) {
        count += SoundingFiles.readAll(List.of(file), findings::add).size();
      }
    }
    assertThat(count).isGreaterThan(1000);
    assertThat(findings)
        .filteredOn(note -> !note.contains("cut off"))
        .singleElement()
        .asString()
        .contains("Kirov", "824 hPa");
  }
}
