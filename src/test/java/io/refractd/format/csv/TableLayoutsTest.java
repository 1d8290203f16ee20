package io.refractd.format.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Recorder;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as radars, loggers and old programs write them, in files and live. */
class TableLayoutsTest {
  private static final String RADAR =
      "correct -"
          + Run.NO_ELECTRONS
          + "--model single-layer --pressure-hpa 1003.2 --temperature-c 20 --humidity-pct 50";
  private static final CsvFormat LIVE = new CsvFormat(null, OptionalInt.of(1), HeadingMap.NONE);

  /** Each is 1,828.8 km, which is two million yards, at 4.5°, which is 80 mils. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Range (yds),elevation_mil\n2000000,80\n",
        "range_kyd,Elevation [mils]\n2000,80\n",
        "range_yd,range_m,elevation_deg\n7,1828800,4.5\n",
        "  range_m   elevation_deg\n  1.8288D6    4.5\n",
        "range_km,elevation_deg\n1.8288d+03,0.45D1\n",
        "Time (UTC) Range (km) Elevation (deg)\n"
            + "-------- ----- -----\n"
            + "2026-03-01 12:00:00 1828.8 4.5\n",
        "time  Range rate (m/s)  range_km  elevation_deg\n1 Mar 2026 1:00 PM  -7  1828.8  4.5\n",
        "time  range_km  elevation_deg\n      (km)  (deg)\n2026-03-01T12:00  1828.8  4.5\n",
        "range_km elevation_deg note\n1828.8 km 4.5 deg \"a b\"\n",
        "time,range_km,elevation_deg\nUTC,kilometres,°\n2026-03-01T12:00,1828.8,4.5\n",
        "range_km,elevation_deg,pressure_hpa,temperature_c\n1828.8 km,4.5°,1003.2 mbar,20 °C\n"
      })
  void eachGivesWhatThePlainTableDoes(String table) {
    Run plain = Run.of("range_m,elevation_deg\n1828800,4.5\n", RADAR);
    Run run = Run.of(table, RADAR);
    assertThat(run.only("true_range_m")).isEqualTo(plain.only("true_range_m"));
    assertThat(run.only("true_elevation_deg")).isEqualTo(plain.only("true_elevation_deg"));
    assertThat(Run.of(run.out(), RADAR).out()).isEqualTo(run.out());

    Recorder live = Recorder.decode(LIVE, table);
    assertThat(live.messages).isEmpty();
    assertThat(live.measurements).hasSize(1);
    assertThat(live.measurements.get(0).rangeM()).isCloseTo(1_828_800, within(1e-6));
    assertThat(live.measurements.get(0).elevationDeg()).isCloseTo(4.5, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          range_m,elevation_deg/km,deg/2000,5           | has 'km' under 'range_m'
          range_m,elevation_deg/miles,deg/2000,5        | has 'miles' under 'range_m'
          range_m,elevation_deg/2000 km,5               | has 'km' under 'range_m'
          range_m,elevation_deg/2000 miles,5            | is not a number
          range_m elevation_deg/2000 yd 5               | has 'yd' under 'range_m'
          n range_m elevation_deg/(yd) (deg)/1 2000 5   | does not give the unit of 'range_m'
          range_m,elevation_deg,temperature_c/m,deg,Deg F/2000,5,50 | has 'Deg F' under
          """)
  void aUnitThatContradictsTheHeaderGivesNoNumber(String lines, String cause) {
    String table = lines.replace('/', '\n') + "\n";
    Run run = Run.of(table, RADAR);
    assertThat(run.column("flags")).containsOnly("rejected");
    assertThat(run.err()).contains(cause);
    Recorder live = Recorder.decode(LIVE, table);
    assertThat(live.measurements).isEmpty();
    assertThat(live.messages).last().asString().contains(cause);
  }

  @Test
  void aListingMayHaveATitleAndPagesButNoGaps() {
    String header = "time  target  range_m  elevation_deg\n";
    Run run =
        Run.of(
            "Listing of range_m and elevation_deg\n\n"
                + header
                + "2026-03-01 12:00:00  2000000  5\n"
                + "2026-03-01 12:00:01  7  2000000  5\n\f"
                + header
                + "2026-03-01 12:00:02  7  2000000  5\n",
            RADAR);
    assertThat(run.column("flags")).containsExactly("rejected", "", "");
    assertThat(run.err()).startsWith("-:4: there are 4 columns");
  }

  @Test
  void aLoggersRowsOfUnitsAndProcessingArePassedOver() {
    String pass = "time,range_m,elevation_deg\n2026-03-01T12:05:00,2e6,10\n";
    String site = "correct - --latitude-deg 35 --height-m 0 ";
    Run logged = Run.of(pass, site + "--weather src/test/resources/faults/logger.dat");
    Run stated = Run.of(pass, site + "--pressure-hpa 1003 --temperature-c 28 --humidity-pct 80");
    assertThat(logged.only("true_range_m")).isEqualTo(stated.only("true_range_m"));
    assertThat(logged.err()).isEqualTo(stated.err());
  }

  @Test
  void noNameInAnotherUnitIsSuggested(@TempDir Path directory) throws IOException {
    assertThat(Run.of("range_mi,elevation_deg\n1,5\n", RADAR).err())
        .contains("the unit that its values are in")
        .doesNotContain("did you mean");
    assertThat(Run.of("rang_km,elevation_deg\n1,5\n", RADAR).err())
        .contains("did you mean range_km?");
    assertThat(Run.of("", RADAR + " --height-yd 3").err())
        .contains("convert")
        .doesNotContain("--height-m");
    assertThat(Run.of("", RADAR + " --hieght-m 3").err()).contains("did you mean '--height-m'?");
    Path station =
        Files.writeString(
            directory.resolve("s.toml"),
            Stations.SITE_AND_SENSORS.replace("height_m", "height_ft"));
    assertThat(Run.of("", RADAR + " --config " + station).err())
        .contains("convert")
        .doesNotContain("did you mean");
  }
}
