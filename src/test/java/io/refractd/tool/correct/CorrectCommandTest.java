package io.refractd.tool.correct;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CorrectCommandTest {
  private static final String RADAR = "correct -" + Run.NO_ELECTRONS + "--model single-layer ";
  private static final String LASER =
      "correct - --model marini-murray --elevation geometric --latitude-deg 45 --height-m 100 ";
  private static final String BASE_WEATHER =
      "--pressure-hpa 1013.25 --temperature-c 20 --humidity-pct 50 ";
  private static final double BASE_CASE_M = 7.103259;

  @Test
  void reproducesTheFourLaunches() {
    Run run =
        Run.of(
            "",
            "correct --model single-layer"
                + Run.NO_ELECTRONS
                + Table.referencePath("whitcombe-b10-flights.csv"));
    assertThat(run.status()).isZero();
    assertThat(run.column("flight")).hasSize(38).containsOnly("65F", "64F", "50F", "SLV3");
    assertThat(run.column("flags")).containsOnly("");
    for (Table.Row row : run.rows()) {
      assertThat(row.get("elevation_correction_deg"))
          .as("%s", row)
          .isCloseTo(row.get("model_elevation_correction_deg"), within(1e-4));
      if (!row.text("model_range_correction_ft").isEmpty()) {
        assertThat(row.get("range_correction_m") / 0.3048)
            .as("%s", row)
            .isCloseTo(row.get("model_range_correction_ft"), within(0.01));
      }
    }
  }

  @Test
  void addsItsColumnsAfterTheFilesOwnAndGivesTheSameTableAgain() {
    Run run =
        Run.of(
            "note,flags,range_m,elevation_deg\n\"a, \"\"b\"\"\nc\",old,2000000,5\n",
            RADAR + "--refractivity-n 313");
    assertThat(run.out())
        .startsWith(
            "note,range_m,elevation_deg,true_range_m,true_elevation_deg,true_range_rate_mps,range_correction_m,elevation_correction_deg,range_sigma_m,elevation_sigma_deg,ionosphere_m,model,flags,true_azimuth_deg,azimuth_sigma_deg,range_rate_sigma_mps\n"
                + "\"a, \"\"b\"\"\n"
                + "c\",2000000,5,1999976.914060,4.820874257,,23.085940,0.179125743,")
        .endsWith(",single-layer,,,,\n");
    assertThat(Run.of(run.out(), RADAR + "--refractivity-n 313")).isEqualTo(run);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          range_km,elevation_rad,pressure_pa,temperature_k,humidity_pct  | 6000,0.3490658504,101325,293.15,50
          range_ft,elevation_mrad,pressure_mmhg,temperature_f,humidity_pct | 2e7,349.0658504,759.99989,68,50
          time_of_flight_s,elevation_deg,pressure_inhg,temperature_c,dew_point_c | 0.05,20,29.921256,20,9.27
          range_nmi,Elevation (°),Pressure [mbar],Temperature (°C),Humidity % | 3000,20,1013.25,20,50
          """)
  void unitsGoBySuffix(String header, String row) {
    assertThat(
            Run.of(header + "\n" + row, LASER + "--wavelength-um 0.532").only("range_correction_m"))
        .isCloseTo(BASE_CASE_M, within(3e-6));
  }

  @Test
  void aTimeOfFlightIsTwoWay() {
    assertThat(
            Run.of(
                    "time_of_flight_s,elevation_deg\n0.05,20\n",
                    LASER + BASE_WEATHER + "--wavelength-nm 532")
                .only("true_range_m"))
        .isCloseTo(7_494_811.45 - BASE_CASE_M, within(2e-6));
  }

  @Test
  void badRowsAreRejectedByLineAndTheRestCorrected() {
    Run run =
        Run.of(
            "range_m,elevation_deg,pressure_hpa\n"
                + "9e5,NaN,\n"
                + "x,5,\n\n"
                + "9e5,-95,\n"
                + "9e5,5\n"
                + "9e5,5,101325\n"
                + "\"9e5,5,\n"
                + "9e5,5,\n"
                + "9e5,-5.054,\n"
                + "9e5,0,",
            RADAR + BASE_WEATHER);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.column("flags"))
        .containsExactly(
            "rejected",
            "rejected",
            "rejected",
            "rejected",
            "rejected",
            "rejected",
            "",
            "outside-model|uncorrected",
            "outside-model");
    assertThat(run.err().lines().map(line -> line.split(": ")[0]))
        .containsExactly("-:2", "-:3", "-:5", "-:6", "-:7", "-:8");
    assertThat(run.err()).contains("is it in Pa?", "quote");
  }

  @Test
  void missingOrRefusedWeatherIsAlwaysFlagged() {
    String file =
        "range_m,elevation_deg,pressure_hpa,temperature_c,humidity_pct\n"
            + "9e5,5,1000,20,140\n"
            + "9e5,5,1000,,50\n"
            + "9e5,5,,,\n"
            + "9e5,5,1000,20,0.5\n";
    Run run = Run.of(file, RADAR);
    assertThat(run.column("flags"))
        .containsExactly(
            "partial-weather", "partial-weather", "no-weather|uncorrected", "doubtful-weather");
    assertThat(run.err()).contains("-:2: humidity_pct 140", "-:4: no weather", "-:5: warning");
    assertThat(Run.of(file, RADAR + "--standard-weather").column("flags").get(2))
        .isEqualTo("no-weather");
  }

  @Test
  void aStationFileGivesEachRowItsSensor(@TempDir Path directory) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("s.toml"),
            Stations.SITE_AND_SENSORS.replace(
                "model = \"single-layer\"", "model = \"single-layer\"\nconstants = { k9 = 10 }"));
    Run run =
        Run.of(
            "sensor,range_m,elevation_deg\n2,6e6,20\nc-band,6e5,90\n3,6e5,90\n",
            "correct - --pressure-hpa 1003 --temperature-c -4.2 --humidity-pct 55 --config "
                + file);
    assertThat(run.column("range_correction_m")).containsExactly("6.857716", "3.048000", "");
    assertThat(
            Run.of("range_m,elevation_deg\n6e5,90", RADAR + "--refractivity-n 300 --constant k9=5")
                .only("range_correction_m"))
        .isEqualTo(1.524);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          range_m,elevation_deg          | --model single-layer                   | no weather
          range_m,elevation              | --standard-weather                     | elevation_deg
          range_m,range_km,elevation_deg | --standard-weather                     | both give range
          range_m,elevation_deg,wavelength | --standard-weather                   | needs its unit
          range_m,elevation_deg          | --standard-weather --wavelength-nm 0.532 | micrometres
          range_m,elevation_deg          | --standard-weather --model marini-murray --wavelength-nm 532 | --latitude-deg
          range_m,elevation_deg          | --standard-weather --model marini-murray | wavelength
          range_m,elevation_deg          | --model marini                         | single-layer, marini-murray
          range_m,elevation_deg          | --standard-weather --model single-layer --constant k11=1    | k1 to k10
          range_m,elevation_deg          | --config nowhere.toml                  | no such file
          """)
  void whatCannotWorkIsRefusedBeforeAnyOutput(String header, String options, String cause) {
    Run run = Run.of(header + "\n9e5,20\n", "correct - " + options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, ''",
    "UTF-16, ''",
    "X-UTF-32LE-BOM, ''",
    "x-UTF-16LE-BOM, --encoding windows-1252",
    "UTF-16LE, --encoding UTF-16LE",
    "windows-1252, --encoding windows-1252"
  })
  void aSpreadsheetsExportReadsLikeTheCleanFile(String charset, String option) {
    Run saved =
        Run.of(
            "Pass of 3 März\r\n\r\nSite;Range (km);Elevation (°)\r\nZürich;2000,5;5,25\r\n;;\r\n"
                .getBytes(Charset.forName(charset)),
            RADAR + BASE_WEATHER + " " + option);
    Run clean = Run.of("Site,Range (km),Elevation (°)\nZürich,2000.5,5.25\n", RADAR + BASE_WEATHER);
    assertThat(saved).isEqualTo(clean);
    assertThat(clean.only("true_range_m")).isBetween(2_000_470.0, 2_000_480.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "range_m,elevation_deg,Temperature (°C) | 9e5,20,15     | windows-1252 | 0",
        "range_m,elevation_deg,site             | 9e5,20,Zürich | windows-1252 | 0",
        "range_m,elevation_deg                  | 9e5,20°       | windows-1252 | 1",
        "range_m,Elevation (°)                  | 9e5,20        | windows-1252 | 2",
        "range_m,elevation_deg,Wavelength (µm)  | 9e5,20,0.532  | windows-1252 | 2",
        "Time of flight (µs),elevation_deg      | 6,20          | windows-1252 | 2",
        "range_m,elevation_deg                  | 9e5,20        | UTF-16LE     | 2"
      })
  void aByteThatCannotBeReadNamesTheOption(String header, String row, String charset, int status) {
    byte[] bytes = (header + "\n" + row + "\n").getBytes(Charset.forName(charset));
    Run run = Run.of(bytes, RADAR + BASE_WEATHER);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).containsOnlyOnce("--encoding");
  }

  @Test
  void aTitleInACodePageIsOfNoAccount() {
    String table = "range_m,elevation_deg\n9e5,20\n";
    byte[] titled = ("3. März\n" + table).getBytes(Charset.forName("windows-1252"));
    assertThat(Run.of(titled, RADAR + BASE_WEATHER)).isEqualTo(Run.of(table, RADAR + BASE_WEATHER));
  }

  @Test
  void aPossibleThousandsSeparatorIsNotGuessedAt() {
    Run run = Run.of("range_m;elevation_deg\n900.000;5\n", RADAR + BASE_WEATHER);
    assertThat(run.column("flags")).containsExactly("rejected");
    assertThat(run.err()).contains("thousands");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# from: time, range_km, elevation_deg\nHeight (m),110\nrange_m,elevation_deg",
        "# range_m,elevation_deg"
      })
  void commentsAndTitlesAreNeitherHeadersNorRows(String top) {
    assertThat(
            Run.of(top + "\n#9e5,10\n2000000,5\n", RADAR + "--refractivity-n 313")
                .only("range_correction_m"))
        .isEqualTo(23.085940);
  }

  @Test
  void aStateIsAWholeNumberOrSomebodyElsesColumn() {
    assertThat(
            Run.of(
                    "state,range_m,elevation_deg\n1,9e5,9\nCA,9e5,9\n-1,9e5,9\n2.7,9e5,9\n",
                    RADAR + BASE_WEATHER)
                .column("flags"))
        .containsExactly("already-corrected", "", "rejected", "rejected");
  }

  @Test
  void aSensorIsNeverGuessed() {
    Run run = Run.of("range_m,elevation_deg\n9e5,9\n", "correct - --config config/range.toml");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("give --sensor");
  }

  @Test
  void textThatASpreadsheetWouldRunStaysText() {
    String options = RADAR + "--refractivity-n 313";
    Run run =
        Run.of(
            "=note,range_m,elevation_deg,range_rate_mps\n"
                + "=1+1,9e5,5,-7.5\n"
                + "\"@A1,2\",9e5,5,-na\n"
                + "-x,9e5,5,-\n"
                + "+1e3,9e5,5,\n",
            options);
    assertThat(run.column("'=note")).containsExactly("'=1+1", "\"'@A1,2\"", "'-x", "+1e3");
    assertThat(run.column("range_rate_mps")).containsExactly("-7.5", "'-na", "-", "");
    assertThat(Run.of(run.out(), options)).isEqualTo(run);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\ufeffsep=;\rsnr;rangeKm;Elevation (degrees)\r-1,5;2000,0;5\r",
        "snr\trange_km\televation_deg\n-1,5\t2000,0\t5\n\u001a",
        "snr,range_km,elevation_deg\n\"-1,5\",\"2000,0\",\u00a05 \n"
      })
  void decimalCommasAreReadWithAnySeparator(String file) {
    assertThat(Run.of(file, RADAR + "--refractivity-n 313").out())
        .contains("\n-1.5,2000.0,5,1999976.914060,");
  }

  @Test
  void aRangeAndATimeOfFlightMustAgree() {
    assertThat(
            Run.of(
                    "range_m,time_of_flight_s,elevation_deg\n"
                        + "7494811.45,0.05,20\n"
                        + "7494811.45,0.06,20\n",
                    RADAR + BASE_WEATHER)
                .column("flags"))
        .containsExactly("", "rejected");
  }

  @Test
  void aRowCostsNoAllocation() {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] allocated = new long[3];
    for (int i = 0; i < 3; i++) {
      byte[] file =
          ("time,target,range_m,elevation_deg,range_rate_mps,pressure_hpa\n"
                  + "2024-02-29T12:00:00.25Z,a,900000.125,12.3456789012345678,-7.5,1000\n"
                      .repeat(i == 2 ? 52_000 : 2000))
              .getBytes(UTF_8);
      int run = i;
      // The thread that corrects the rows is the last to write.
      OutputStream out =
          new OutputStream() {
            @Override
            public void write(int one) {}

            @Override
            public void write(byte[] bytes, int offset, int length) {
              allocated[run] = threads.getCurrentThreadAllocatedBytes();
            }
          };
      assertThat(
              Run.on(
                  new Terminal(
                      new ByteArrayInputStream(file),
                      out,
                      new PrintStream(OutputStream.nullOutputStream())),
                  "correct",
                  "-",
                  "--threads=1"))
          .isZero();
    }
    assertThat((allocated[2] - allocated[1]) / 50_000).isBetween(-8L, 7L);
  }
}
