package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Orekit;
import io.refractd.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lawful TDM, CRD and RINEX files that are easy to misread, or to write back wrongly. */
class TrackingFileFaultsTest {
  private static final String SITE =
      "correct -" + Run.NO_ELECTRONS + "--latitude-deg 35 --height-m 0 ";
  private static final String RADAR =
      SITE + "--pressure-hpa 1013 --temperature-c 25 --humidity-pct 80 --tdm-range one-way ";
  private static final String ROW = "time,range_m,elevation_deg\n2024-02-29T12:00:00,2e6,10\n";

  /**
   * The TDMs look east, where at 35° the Earth's radius is 0.23 % above its mean. At 10° of
   * elevation that adds 14.2 m × (7 km / 6371 km) × cot² 10° × 0.23 % to the delay of round air.
   */
  private static final double EASTWARD_M = 0.0011;

  @TempDir Path directory;

  /** The delay of the TDMs' range, given as a row with no azimuth. */
  private static double roundAirM() {
    return Run.of(ROW, RADAR.replace("--tdm-range one-way", "")).only("range_correction_m");
  }

  private static String file(String name) throws IOException {
    return Files.readString(Path.of("src/test/resources/faults", name));
  }

  private static String segment(String participant, String records) {
    return "META_START\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = %s\nMETA_STOP\nDATA_START\n%sDATA_STOP\n"
        .formatted(participant, records);
  }

  private Run withWeather(String weather, String options) throws IOException {
    Path path = Files.writeString(directory.resolve("weather"), weather);
    return Run.of(ROW, RADAR.replace("--tdm-range one-way", "--weather " + path) + options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,2", "2,1,2"})
  void aRangeThatTheSpacecraftReceivesTakesTheStationsAngles(String path) throws IOException {
    Run run = Run.of(file("uplink.tdm").replace("= 1,2", "= " + path), RADAR);
    assertThat(run.only("range_correction_m")).isCloseTo(roundAirM() + EASTWARD_M, within(1e-3));
    assertThat(run.column("station")).containsExactly("STA");
    assertThat(run.column("target")).containsExactly("SAT");
  }

  @Test
  void weatherShowsWhichEndOfAnUplinkIsTheStation() throws IOException {
    String weather = segment("STA", "PRESSURE = 2024-060T12:00:00 1001\n");
    String other = segment("FAR", "PRESSURE = 2024-060T12:00:00 990\n");
    Run run = Run.of(file("uplink.tdm").replace("= 2,1", "= 1,2") + weather + other, RADAR);
    assertThat(run.only("pressure_hpa")).isEqualTo(1001);
    assertThat(run.column("station")).containsExactly("STA");
  }

  @Test
  void dryAndWetZenithDelaysCountAsTheirSum() throws IOException {
    String tdm = file("zenith-delays.tdm");
    String rinex =
        """
             3.04           METEOROLOGICAL DATA                     RINEX VERSION / TYPE
             2    ZW    ZD                                          # / TYPES OF OBSERV
                                                                    END OF HEADER
         2024 02 29 12 00 18  220.0 2310.0
        """;
    String apart =
        tdm.replace(
            "TROPO_DRY = 2024-060T12:00:00 2.31",
            "TROPO_DRY = 2024-060T09:00:00 2.30\nTROPO_DRY = 2024-060T15:00:00 2.32");
    for (Run run :
        new Run[] {
          Run.of(tdm, RADAR), Run.of(apart, RADAR), withWeather(tdm, ""), withWeather(rinex, "")
        }) {
      double eastwardM = run.out().contains(",azimuth_deg") ? EASTWARD_M : 0;
      assertThat(run.only("range_correction_m")).isCloseTo(14.219 + eastwardM, within(1e-3));
      assertThat(run.only("range_sigma_m")).isCloseTo(0.03, within(0.005));
    }
  }

  @Test
  void aMastAndAGnssReceiverMayEachHaveTheirOwnName() throws IOException {
    String tdm =
        file("zenith-delays.tdm").replace("STA\nMETA_STOP", "GNSS\nMETA_STOP")
            + segment("MAST", "PRESSURE = 2024-060T12:00:00 1012\n");
    for (Run run : new Run[] {Run.of(tdm, RADAR), withWeather(tdm, "")}) {
      assertThat(run.only("range_sigma_m")).isLessThan(0.04);
    }
    assertThat(Run.of(tdm, RADAR).only("pressure_hpa")).isEqualTo(1012);
  }

  @ParameterizedTest
  @CsvSource({
    "12:00:00 0.22, 12:00:00 0, needs a dry and a wet part",
    "12:00:00 2.31, 12:00:00 0.0, needs a dry and a wet part",
    "12:00:00 2.31, 03:00:00 2.31, needs a dry and a wet part",
    "12:00:00 0.22, 12:00:00 220, cannot be a wet zenith delay"
  })
  void halfAZenithDelayIsNeverTakenForTheWhole(String good, String bad, String message)
      throws IOException {
    Run run = Run.of(file("zenith-delays.tdm").replace(good, bad), RADAR);
    assertThat(run.rows().get(0).get("range_correction_m"))
        .isCloseTo(roundAirM() + EASTWARD_M, within(1e-3));
    assertThat(run.err()).contains(message);
  }

  @Test
  void commentsStandOnlyAtTheHeadOfTheData() throws IOException {
    String tdm = file("zero-range.tdm").replace("1990\n", "1990\nCOMMENT lock lost\n");
    Run run = Run.of(tdm, RADAR + "--to tdm");
    assertThat(run.out())
        .contains("DATA_START\nCOMMENT RANGE = 2024-060T12:00:01 0.0\nCOMMENT lock lost\nRANGE");
    assertThat(Orekit.tdm(run.out(), "RANGE"))
        .containsExactly(new double[] {2e6 - 14.239, 1.99e6 - 14.1}, within(0.05));
    assertThat(Run.of(run.out(), RADAR + "--to tdm")).isEqualTo(new Run(0, run.out(), ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "12 43205.0 std 0.0 -1 -1.00 0.0000 -1\n"})
  void orekitFindsNoCentreOfMassCorrectionWhereThereIsNone(String own) throws IOException {
    String written =
        Run.of(file("version-2.crd").replace("H8", own + "H8"), SITE + "--to crd").out();
    assertThat(written).contains(" na na 0.0000 na\n");
    assertThat(
            Orekit.crd(written).get(0).getRangeSupplementData().get(0).getCenterOfMassCorrection())
        .isNaN();
  }

  private Run withBarometer(int xM, int heightM, String options) throws IOException {
    String position =
        "%9d.0000        0.0000        0.0000%9d.0000 PR SENSOR POS XYZ/H\n".formatted(xM, heightM);
    return withWeather(WeatherFilesTest.RINEX.replaceFirst("\n", "\n" + position), options);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 450, '', 2, is not at the instrument",
    "6378587, 0, '', 2, must be within 300 m",
    "0, 450, --barometer-height-m 200, 0, not the 200 m",
    "0, 45, '', 0, --longitude-deg",
    "0, 45, --barometer-height-m 0, 0, ''",
    "0, 0, '', 0, ''"
  })
  void aRinexBarometerThatCannotBePlacedIsNotTakenOnTrust(
      int xM, int heightM, String options, int status, String message) throws IOException {
    Run run = withBarometer(xM, heightM, options);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains(message);
    assertThat(run.err().isEmpty()).isEqualTo(message.isEmpty());
  }

  /** EGM96's own test point at 0° N, 0° E is 17.16 m. */
  @Test
  void aRinexBarometersHeightIsBroughtToSeaLevelByTheGeoid() throws IOException {
    Run placed = withBarometer(6_378_137 + 77, 0, "");
    assertThat(placed.err()).isEmpty();
    assertThat(placed.rows().get(0).get("range_correction_m"))
        .isCloseTo(
            withBarometer(0, 0, "--barometer-height-m 59.84")
                .rows()
                .get(0)
                .get("range_correction_m"),
            within(1e-3))
        .isNotCloseTo(
            withBarometer(0, 0, "").rows().get(0).get("range_correction_m"), within(0.01));
  }
}
