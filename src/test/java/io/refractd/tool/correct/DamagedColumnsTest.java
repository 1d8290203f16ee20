package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Soundings and weather models that are damaged, or not in the form that was first assumed. */
class DamagedColumnsTest {
  private static final String FAULTS = "src/test/resources/faults/";
  private static final String TROPICS =
      "correct - --latitude-deg 20 --height-m 10 --pressure-hpa 1008 --temperature-c 28"
          + " --humidity-pct 85";
  private static final String GRAZ = "correct - --latitude-deg 47 --height-m 338";
  private static final String RANGE = "range_correction_m";
  private static final String SIGMA = "range_sigma_m";
  private static final String UNTIMED = "range_m,elevation_deg\n2000000,5\n";

  @TempDir Path directory;

  private static String at(String time) {
    return "time,range_m,elevation_deg\n" + time + ",2000000,5\n";
  }

  private static String sonde(String name) {
    return " --sounding " + FAULTS + name;
  }

  @Test
  void aWildPressureCostsOnlyItsLevel() throws IOException {
    Run run = Run.of(UNTIMED, TROPICS + sonde("sonde-pressure-glitch.csv"));
    assertThat(run.only(RANGE)).isCloseTo(27.515, within(0.005));
    assertThat(run.err()).contains("the air at 363 hPa is left out");
    String timed =
        Files.readString(Path.of(FAULTS, "sonde-row-times.csv")).replace(",963.3,", ",363.3,");
    Path file = Files.writeString(directory.resolve("timed"), timed);
    assertThat(Run.of(UNTIMED, TROPICS + " --sounding " + file).out()).isEqualTo(run.out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"sonde-humidity-zero.csv", "sonde-gap.csv"})
  void theClimateAndItsSigmaFillWhatIsLostOfAFreshSounding(String name) throws IOException {
    String dated =
        "time,"
            + Files.readString(Path.of(FAULTS, name)).strip().replace("\n", "\n2026-07-02T00:00Z,");
    Path file = Files.writeString(directory.resolve(name), dated);
    Run climate = Run.of(at("2026-07-02T00:00"), TROPICS);
    Run run = Run.of(at("2026-07-02T00:00"), TROPICS + " --sounding " + file);
    assertThat(run.only(RANGE)).isCloseTo(climate.only(RANGE), within(0.15));
    assertThat(run.only(SIGMA) / climate.only(SIGMA)).isBetween(0.9, 1.0);
    assertThat(run.err()).contains("the climate's vapour and its sigma");
  }

  @Test
  void aModelWithNoVapourGivesWayToTheClimate() {
    String site = TROPICS + " --longitude-deg -96";
    Run run =
        Run.of(
            at("2026-07-02T00:00"),
            site + " --weather-model " + FAULTS + "model-humidity-zero.json");
    assertThat(run.out()).isEqualTo(Run.of(at("2026-07-02T00:00"), site).out());
    assertThat(run.err()).contains("the humidity from 1000 to 100 hPa is left out");
  }

  @Test
  void aTimeOnEachRowOrASecondSpellingDoesNotSplitAFlight() throws IOException {
    assertThat(Run.of(UNTIMED, TROPICS + sonde("sonde-row-times.csv")).only(RANGE))
        .isCloseTo(27.515, within(0.005));
    String site = "correct - --latitude-deg 45.1 --height-m 100";
    String clean =
        Files.readString(Path.of(FAULTS, "sonde-two-spellings.csv")).replace("BOISE", "Boise");
    Path file = Files.writeString(directory.resolve("clean"), clean);
    assertThat(Run.of(UNTIMED, site + sonde("sonde-two-spellings.csv")).only(RANGE))
        .isEqualTo(Run.of(UNTIMED, site + " --sounding " + file).only(RANGE));
  }

  @Test
  void wyomingsPresentPageKeepsItsTimeAndPlace() {
    String page = sonde("wyoming-current-page.html");
    String hobart = TROPICS.replace("-deg 20", "-deg -42.8");
    assertThat(Run.of(at("2013-07-02T00:00"), hobart + page).err()).doesNotContain("no sounding");
    assertThat(Run.of(at("2026-07-02T00:00"), hobart + page).err()).contains("no sounding");
    assertThat(Run.of(at("2013-07-02T00:00"), TROPICS + page).out())
        .isEqualTo(Run.of(at("2013-07-02T00:00"), TROPICS).out());
  }

  @Test
  void aSoundingOfUnknownAgeHasTheSigmaOfOneADayOld() {
    Run dayOld = Run.of(at("2026-07-02T22:30"), TROPICS + sonde("sonde-row-times.csv"));
    Run undated = Run.of(at("2026-07-02T22:30"), TROPICS + sonde("sonde-pressure-glitch.csv"));
    assertThat(undated.only(SIGMA)).isCloseTo(dayOld.only(SIGMA), within(0.005));
  }

  @Test
  void oneFlightReadsAlikeAsBufrAndFromReceivers() {
    Needs.program("bufr_dump");
    Path more = Needs.shared("data/more");
    String launch = at("2021-04-06T02:30");
    Run bufr =
        Run.of(
            launch,
            GRAZ
                + " --sounding "
                + more.resolve("A_IUSD04LOWM060200_C_EDZW_20210406033800_39238684.bin"));
    Run collected =
        Run.of(launch, GRAZ + " --sounding " + more.resolve("11240_20210406_0200Z.csv"));
    assertThat(bufr.only(RANGE)).isCloseTo(23.753, within(0.005));
    assertThat(collected.only(RANGE)).isCloseTo(23.753, within(0.005));
    assertThat(bufr.err() + collected.err()).doesNotContain("left out");

    // This receiver heard only the air above 4 km, and no pressure.
    String ground = GRAZ + " --pressure-hpa 965.1 --temperature-c 2.4 --humidity-pct 73";
    Run heard =
        Run.of(
            launch,
            ground
                + " --sounding "
                + more.resolve("20210406-023652_R5140539_RS41_403800_sonde.log"));
    assertThat(heard.only(RANGE))
        .isCloseTo(23.753, within(0.1))
        .isNotEqualTo(Run.of(launch, ground).only(RANGE));
    assertThat(heard.only(SIGMA)).isGreaterThan(Math.hypot(bufr.only(SIGMA), 0.2));
  }
}
