package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeatherFilesTest {
  private static final String LASER =
      "correct - --model marini-murray --elevation geometric --latitude-deg 45 --height-m 100"
          + " --wavelength-nm 532 ";
  private static final double BASE_CASE_M = 7.103259;
  private static final String TABLE = "time,pressure_hpa,temperature_c,humidity_pct\n";

  /** Ten kinds of reading, so that humidity is on a line of its own. GPS time was 18 s ahead. */
  static final String RINEX =
      """
           3.04           METEOROLOGICAL DATA                     RINEX VERSION / TYPE
          10    TD    PR    ZW    ZD    ZT    WD    WS    RI    HI# / TYPES OF OBSERV
                HR                                                # / TYPES OF OBSERV
                                                                  END OF HEADER
       2024 02 29 12 00 08   19.0 1012.0 -999.9 -999.9 -999.9    0.0    0.0    0.0
              0.0   45.0
       2024 02 29 12 00 48   23.0 1017.0 -999.9 -999.9 -999.9    0.0    0.0    0.0
              0.0   65.0
      """;

  @TempDir Path directory;

  private Run atNoon(String weather, String options) throws IOException {
    return at(
        "2024-02-29T12:00:00", Files.writeString(directory.resolve("weather"), weather), options);
  }

  private static Run at(String time, Path weather, String options) {
    return Run.of(
        "time,range_m,elevation_deg\n" + time + ",6e6,20\n",
        LASER + "--weather " + weather + " " + options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        RINEX,
        TABLE + "2024-02-29T12:30:00,1017,23,80\n2024-02-29T11:50:00,1012,19,40\n",
        "Date;Time;Pressure (hPa);Temperature (°C);Humidity (%)\n"
            + "29.02.2024;11:30;1013,25;;\n"
            + "29.02.2024;12:00;;20;50\n",
        "CCSDS_TDM_VERS = 2.0\n"
            + "META_START\n"
            + "TIME_SYSTEM = UTC\n"
            + "PARTICIPANT_1 = A\n"
            + "META_STOP\n"
            + "DATA_START\n"
            + "PRESSURE = 2024-060T12:00:00 1013.25\n"
            + "TEMPERATURE = 2024-060T12:00:00 293.15\n"
            + "RHUMIDITY = 2024-060T12:00:00 50\n"
            + "DATA_STOP\n"
      })
  void eachKindIsInterpolatedToTheSamplesTime(String weather) throws IOException {
    Run run = atNoon(weather, "");
    assertThat(run.only("range_correction_m")).isEqualTo(BASE_CASE_M);
    assertThat(run.column("flags")).containsExactly("");
  }

  @Test
  void aBarometerTenMetresLowerTakesEightMillimetresOff() throws IOException {
    assertThat(atNoon(RINEX, "--barometer-height-m 90").only("range_correction_m"))
        .isCloseTo(BASE_CASE_M - 0.0083, within(1e-4));
    Path station =
        Files.writeString(
            directory.resolve("s.toml"),
            Stations.SITE_AND_SENSORS + "[weather]\nbarometer_height_m = 74.99\n");
    assertThat(atNoon(RINEX, "--config " + station).only("range_correction_m"))
        .isCloseTo(BASE_CASE_M - 0.0083, within(1e-4));
  }

  @Test
  void weatherFromAnotherTimeIsFlaggedOrNotUsed() throws IOException {
    assertThat(atNoon(TABLE + "2024-02-29T09:00:00,1013.25,20,50\n", "").column("flags"))
        .containsExactly("stale-weather");
    Run run = atNoon(TABLE + "2023-02-28T12:00:00,1013.25,20,50\n", "");
    assertThat(run.column("flags")).containsExactly("no-weather|uncorrected");
    assertThat(run.err()).contains("--weather has none within a day");
  }

  @Test
  void aSpikeAWrongUnitAndACutOffRecordAreLeftOutAndReported() throws IOException {
    Run run =
        atNoon(
            TABLE
                + "2024-02-29T11:59:50,1013.2,20,50\n"
                + "2024-02-29T12:00:00,913.2,293.15,50\n"
                + "2024-02-29T12:00:10,1013.3,20,50\n"
                + "2024-02-29T12:00:20,10",
            "");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.rows().get(0).get("range_correction_m")).isEqualTo(BASE_CASE_M);
    assertThat(run.err())
        .contains(
            "913.2 at 2024-02-29T12:00:00Z is a spike",
            "weather:3: temperature_c 293.15",
            "kelvin",
            "weather:5: ");
    assertThat(atNoon(RINEX + " 2024 02 29 12 01 28   23.0 10", "").err())
        .contains("weather:9: the record is cut off");
  }

  @Test
  void aRinexHeaderThatHasLostATypeShiftsNoColumn() throws IOException {
    Run run = atNoon(RINEX.replace("    TD    PR", "          PR"), "");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("does not list as many types");
  }

  @Test
  void aMissingFileIsNamed() {
    assertThat(at("2024-02-29T12:00", Path.of("nowhere.rnx"), "").err())
        .isEqualTo("refractd: nowhere.rnx: no such file\n");
  }

  @Test
  void aRowWhoseTimeIsInDoubtGetsNoWeather() throws IOException {
    Run run = at("03/02/2024 12:00", Files.writeString(directory.resolve("weather"), RINEX), "");
    assertThat(run.column("flags")).containsExactly("rejected");
    assertThat(run.err()).contains("the day or the month first");
  }

  @ParameterizedTest
  @CsvSource({
    "weather/abvi0010.15m, 2015-01-01T00:00:14, 1018.65, 25.6, 79.15",
    "weather/gode0030.96m, 1996-01-03T00:23:25, 999.3, 3.7, 100",
    "weather/POTS00DEU_R_20232540000_01D_05M_MM.rnx, 2023-09-11T00:02:12, 1005.75, 19.8, 68.5",
    "radar/ccsds_e14.kvn, 2005-06-05T00:18:00, 896.05, 30.35, 11.5"
  })
  void realFilesGiveWhatTheirRecordsSay(
      String name, String time, String hpa, String celsius, String pct) {
    Path file = Needs.shared("data/" + name);
    // One of them has two spikes later in its day, which are complained of.
    assertThat(at(time, file, "").rows().get(0).get("range_correction_m"))
        .isEqualTo(
            Run.of(
                    "range_m,elevation_deg\n6e6,20\n",
                    LASER
                        + "--pressure-hpa "
                        + hpa
                        + " --temperature-c "
                        + celsius
                        + " --humidity-pct "
                        + pct)
                .only("range_correction_m"));
  }
}
