package io.refractd.format.file.decay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.orbit.DensityTable;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.testing.Needs;
import io.refractd.testing.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.orekit.propagation.analytical.tle.TLE;
import org.orekit.time.AbsoluteDate;
import org.orekit.time.TimeScale;
import org.orekit.time.TimeScalesFactory;

class DecayFilesTest {
  private static final String ISS =
      """
      ISS (ZARYA)
      1 25544U 98067A   08264.51782528 -.00002182  00000-0 -11606-4 0  2927
      2 25544  51.6416 247.4627 0006703 130.5360 325.0288 15.72125391563537
      """;
  private static final String HEADER = "time,semi_major_axis_km,eccentricity\n";

  @Test
  void readsATwoLineSet() throws IOException {
    ObservedOrbit iss = ElementsFile.read("-", source(ISS), null).get(0);
    assertThat(iss.time()).isEqualTo(Instant.parse("2008-09-20T12:25:40.104192Z"));
    assertThat(iss.orbit().eccentricity()).isEqualTo(0.0006703);
    assertThat(iss.orbit().periodS()).isCloseTo(86_400 / 15.72125391, within(1e-6));
  }

  @Test
  void aRunOfSetsWrittenByOrekitIsTheSameAsTheTable() throws IOException {
    List<Table.Row> rows = Table.reference("explorer-9-elements.csv");
    String sets =
        rows.stream().map(DecayFilesTest::twoLines).reduce(ISS, (before, set) -> set + before);
    List<ObservedOrbit> read = ElementsFile.read("-", source(sets), "81");
    assertThat(read).hasSameSizeAs(rows);
    for (int i = 0; i < rows.size(); i++) {
      assertThat(read.get(i).time()).isEqualTo(rows.get(i).text("time"));
      assertThat(read.get(i).orbit().semiMajorAxisKm())
          .isCloseTo(rows.get(i).get("semi_major_axis_km"), within(1e-5));
    }
    assertRefused(sets, "choose one with --satellite");
  }

  @ParameterizedTest
  @CsvSource({
    "07366.50000000, 2008-01-01T12:00:00Z",
    "08000.50000000, 2007-12-31T12:00:00Z",
    "16366.99999999, 2016-12-31T23:59:59.999136Z",
    "58 76.25000000, 1958-03-17T06:00:00Z"
  })
  void anEpochMayRunOverNewYearOrMeetALeapSecond(String epoch, Instant time) throws IOException {
    String set = sealed(ISS.replace("08264.51782528", epoch).replace("00000-0", "00000 0"));
    assertThat(ElementsFile.read("-", source(set), null).get(0).time()).isEqualTo(time);
  }

  @ParameterizedTest
  @ValueSource(strings = {"100124", "a0124"})
  void aNumberOver99999IsFoundInEitherSpelling(String satellite) throws IOException {
    String sets = ISS + sealed(ISS.replace("25544", "A0124").replace("15.72125391", "15.00000000"));
    assertThat(ElementsFile.read("-", source(sets), satellite))
        .singleElement()
        .satisfies(set -> assertThat(set.orbit().periodS()).isCloseTo(5760, within(1e-6)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fuzz/omm/seed.kvn",
        "fuzz/omm/seed.xml",
        "fuzz/omm/seed.json",
        "fuzz/omm/seed.csv",
        "faults/omm.csv"
      })
  void readsAnOmmInEachForm(String name) throws IOException {
    String one = Files.readString(Path.of("src/test/resources", name));
    String other = one.replace("100123", "100124").replace("15.5", "15.7");
    String both =
        name.endsWith("xml")
            ? one.replace("</ndm>", other.substring(other.indexOf("<omm")))
            : one + other;
    assertThat(ElementsFile.read("-", source(both), "A0123"))
        .isEqualTo(ElementsFile.read("-", source(one), null))
        .singleElement()
        .satisfies(
            set -> {
              assertThat(set.time()).isEqualTo("2026-07-19T12:00:00Z");
              assertThat(set.orbit().semiMajorAxisKm()).isCloseTo(6794.9, within(0.05));
              assertThat(set.orbit().eccentricity()).isEqualTo(0.00027);
            });
    assertThat(ElementsFile.read("-", source(one.replace(",MEAN_MOTION,", ",Mean motion,")), null))
        .hasSize(1);
    assertRefused(both, "it has satellites '100123', '100124'; choose one with --satellite");
    assertRefused(one.replace("15.5", "-15.5"), "MEAN_MOTION must be over 0");
  }

  @Test
  void readsTheSpaceStationsOmm() throws IOException {
    ObservedOrbit iss =
        ElementsFile.read(Needs.shared("data/more/25544.kvn").toString(), source(""), "25544")
            .get(0);
    assertThat(iss.time()).isEqualTo("2026-06-17T04:32:52.099296Z");
    assertThat(iss.orbit().periodS()).isCloseTo(86_400 / 15.49273435, within(1e-6));
    assertThat(iss.orbit().eccentricity()).isEqualTo(0.0004737);
  }

  @Test
  void refusesAnOmmThatIsCutOffOrOfAnotherWorld() throws IOException {
    String kvn = Files.readString(Path.of("src/test/resources/fuzz/omm/seed.kvn"));
    assertRefused(kvn.replace("EARTH", "MARS"), "not the Earth");
    assertRefused(kvn.replace("UTC", "MET"), "TIME_SYSTEM 'MET'");
    assertRefused(kvn.substring(0, kvn.indexOf("ECC")), "ECCENTRICITY");
    assertRefused("[{\"MEAN_MOTION\": 15.5", "cut off");
    assertRefused("<omm><MEAN_MOTION>15.5", "cut off");
  }

  @Test
  void refusesADamagedSet() {
    assertRefused(ISS.replace("15.721", "15.821"), "-: line 2: wrong checksum of TLE line 2");
    assertRefused(ISS.replace("  ", " "), "each of 69 characters");
    assertRefused(ISS.substring(0, ISS.indexOf("2 25544")), "line 2: this line and its partner");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "1964-02-10T00:00:00Z,7505.084,0.10499",
        "Explorer IX\n\nDate;Semi-major axis (km);Eccentricity\n1964-02-10;7505,084;0,10499\n;;",
        "time,semi_major_axis_km,eccentricity,mean_motion\n1964-02-10,7505.084,0.10499,13.35",
        "# epoch\tperigee_height_km\tapogee_height_km\n1964-02-10 00:00\t345.92523\t1921.84277"
      })
  void readsElementsAsPeopleSaveThem(String text) throws IOException {
    ObservedOrbit read = ElementsFile.read("-", source(text), null).get(0);
    assertThat(read.time()).isEqualTo("1964-02-10T00:00:00Z");
    assertThat(read.orbit().semiMajorAxisKm()).isCloseTo(7505.084, within(1e-5));
    assertThat(read.orbit().eccentricity()).isCloseTo(0.10499, within(1e-8));
  }

  @Test
  void oneBadRowRefusesTheFile() {
    String good = HEADER + "1964-02-10,7505.084,0.10499\n";
    assertRefused(good + "1964-02-23,7433.590", "line 3: there are 3 columns");
    assertRefused(good + "1964-02-23,,0.0984", "line 3: semi_major_axis_km '' is not a number");
    assertRefused(
        good + "02/03/1964,7433.590,0.0984", "line 3: time '02/03/1964 00:00' could have the day");
    assertRefused(good + "1964-02-10,7433.590,0.0984", "line 3: there are two orbits");
    assertRefused("time,semi_major_axis_km\n1964-02-10,7505", "there is no column eccentricity");
    assertRefused("", "the file is empty");
  }

  @Test
  void densitiesAreConvertedAndSorted() throws IOException {
    DensityTable table =
        DensityFile.read(
            "-", source("Altitude (m),Density (g/cm³)\n300000,1.1E-14\n200000,2.3E-13"));
    assertThat(table.lowestKm()).isEqualTo(200);
    assertThat(table.levels().get(0).kgPerM3()).isCloseTo(2.3e-10, withinPercentage(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "300,0 | line 3: a density must be over 0",
        "\"1,000\",1e-15 | without thousands separators",
        "300,1e-9 | must fall with height",
        "200,1e-11 | two densities at 200 km",
        "# nothing | two heights or more"
      })
  void refusesImpossibleAir(String row, String message) {
    assertThatThrownBy(
            () -> DensityFile.read("-", source("height_km,density_kg_per_m3\n200,2.3e-10\n" + row)))
        .hasMessageContaining(message);
  }

  /** TAI stands in for UTC, for which Orekit would need data files. */
  private static String twoLines(Table.Row row) {
    TimeScale scale = TimeScalesFactory.getTAI();
    AbsoluteDate epoch = new AbsoluteDate(row.text("time").replace("Z", ""), scale);
    double radiansPerS = Math.sqrt(3.986094e5 / Math.pow(row.get("semi_major_axis_km"), 3));
    TLE set =
        new TLE(
            81,
            'U',
            1961,
            4,
            "A",
            0,
            1,
            epoch,
            radiansPerS,
            0,
            0,
            row.get("eccentricity"),
            0.68,
            0,
            0,
            0,
            1,
            0,
            scale);
    return set.getLine1() + "\n" + set.getLine2() + "\n";
  }

  private static String sealed(String set) {
    StringBuilder sealed = new StringBuilder();
    for (String line : set.lines().skip(1).map(line -> line.substring(0, 68)).toList()) {
      int sum = line.chars().map(c -> c == '-' ? 1 : Math.max(0, Character.digit(c, 10))).sum();
      sealed.append(line).append(sum % 10).append('\n');
    }
    return sealed.toString();
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> ElementsFile.read("-", source(text), null))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(message);
  }

  private static InputStream source(String text) {
    return new ByteArrayInputStream(text.getBytes(UTF_8));
  }
}
