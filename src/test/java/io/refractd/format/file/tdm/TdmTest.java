package io.refractd.format.file.tdm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Needs;
import io.refractd.testing.Orekit;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** TDM files, read and written back by {@code correct}. */
public class TdmTest {
  public static final String CORRECT = "correct - --model single-layer --refractivity-n 313 ";
  private static final double DELAY_M = 23.085940;
  private static final double BENDING_DEG = 0.179125743;

  public static final String KVN =
      """
      CCSDS_TDM_VERS = 2.0
      CREATION_DATE = 2024-02-29T13:00:00
      ORIGINATOR = TEST
      META_START
      TIME_SYSTEM = UTC
      PARTICIPANT_1 = RADAR
      PARTICIPANT_2 = SAT
      MODE = SEQUENTIAL
      PATH = 1,2,1
      RANGE_UNITS = km
      ANGLE_TYPE = AZEL
      META_STOP
      DATA_START
      RANGE = 2024-060T12:00:00.25 4000.0
      ANGLE_1 = 2024-02-29T12:00:00.250Z 123.456
      ANGLE_2 = 2024-02-29T12:00:00.250Z 5.0
      RCS = 2024-060T12:00:00.25 2.984
      DATA_STOP
      """;

  public static final String XML =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <tdm id="CCSDS_TDM_VERS" version="2.0">
      <header><CREATION_DATE>2024-02-29T13:00:00</CREATION_DATE><ORIGINATOR>TEST</ORIGINATOR></header>
      <body><segment><metadata>
      <TIME_SYSTEM>UTC</TIME_SYSTEM><PARTICIPANT_1>RADAR</PARTICIPANT_1><PARTICIPANT_2>SAT</PARTICIPANT_2>
      <MODE>SEQUENTIAL</MODE><PATH>1,2,1</PATH><RANGE_UNITS>km</RANGE_UNITS><ANGLE_TYPE>AZEL</ANGLE_TYPE>
      </metadata><data>
      <observation><EPOCH>2024-060T12:00:00.25</EPOCH><RANGE>4000.0</RANGE></observation>
      <observation><EPOCH>2024-060T12:00:00.25</EPOCH><ANGLE_1>123.456</ANGLE_1></observation>
      <observation><EPOCH>2024-060T12:00:00.25</EPOCH><ANGLE_2>5.0</ANGLE_2></observation>
      <observation><EPOCH>2024-060T12:00:00.25</EPOCH><RCS>2.984</RCS></observation>
      </data></segment></body></tdm>
      """;

  private static final String ROUND_TRIP = CORRECT + "--tdm-range round-trip ";

  @ParameterizedTest
  @ValueSource(strings = {KVN, XML})
  void aTwoWayRangeIsNeverGuessedAt(String file) {
    Run run = Run.of(file, CORRECT);
    assertThat(List.of(run.status(), run.out())).containsExactly(2, "");
    assertThat(run.err()).contains("--tdm-range one-way");
    assertThat(Run.of(file, CORRECT + "--tdm-range one-way").only("range_m")).isEqualTo(4e6);
    assertThat(Run.of(file, ROUND_TRIP).only("true_range_m")).isEqualTo(2e6 - DELAY_M);
    assertThat(Run.of(file, ROUND_TRIP).only("elevation_deg")).isEqualTo(5);
    assertThat(Run.of(file.replace("1,2,1", "2,1"), CORRECT).only("range_m")).isEqualTo(4e6);
  }

  @ParameterizedTest
  @ValueSource(strings = {KVN, XML})
  void orekitFindsOurValuesAndOurCommentIsHonoured(String file) {
    String written = Run.of(file, ROUND_TRIP + "--to tdm").out();
    assertThat(Orekit.tdm(written, "RANGE"))
        .containsExactly(new double[] {4e6 - 2 * DELAY_M}, within(2e-6));
    assertThat(Orekit.tdm(written, "ANGLE_1"))
        .containsExactly(new double[] {Math.toRadians(123.456)}, within(1e-12));
    assertThat(Orekit.tdm(written, "ANGLE_2"))
        .containsExactly(new double[] {Math.toRadians(5 - BENDING_DEG)}, within(2e-11));
    assertThat(Orekit.tdm(written, "RCS")).containsExactly(2.984);
    assertThat(Run.of(written, ROUND_TRIP + "--to tdm")).isEqualTo(new Run(0, written, ""));
    Run again = Run.of(written, "correct - --tdm-range round-trip");
    assertThat(again.only("true_range_m")).isCloseTo(2e6 - DELAY_M, within(1e-6));
    assertThat(again.column("flags")).containsExactly("already-corrected");
  }

  @ParameterizedTest
  @CsvSource({"XEYN, 90", "XSYE, 180"})
  void anXyMountTiltedAlongXIsCorrectedInXAlone(String mount, double azimuthDeg) {
    String file = KVN.replace("AZEL", mount).replace("123.456", "85").replace(" 5.0", " 0");
    assertThat(Run.of(file, ROUND_TRIP).only("azimuth_deg")).isEqualTo(azimuthDeg);
    String written = Run.of(file, ROUND_TRIP + "--to tdm").out();
    assertThat(Math.toDegrees(Orekit.tdm(written, "ANGLE_1")[0]))
        .isCloseTo(85 + BENDING_DEG, within(2e-9));
    assertThat(Orekit.tdm(written, "ANGLE_2")).containsExactly(0);
  }

  @Test
  void aFileThatBendsTheRulesIsReadAndPassedThrough() {
    String file =
        KVN.replace("1,2,1", "1, 2, 1")
            .replace("RANGE_UNITS = km", "OUR_KEY\t=\t7")
            .replace("RCS", "NEW_THING")
            .replace("\n", "\r\n");
    assertThat(Run.of(file, ROUND_TRIP).only("range_correction_m")).isEqualTo(DELAY_M);
    assertThat(Run.of(file, ROUND_TRIP + "--to tdm").out())
        .contains("OUR_KEY\t=\t7\r\n", "NEW_THING = 2024-060T12:00:00.25 2.984\r\n");
  }

  @ParameterizedTest
  @CsvSource({"NO, 1499112.186229", "YES, 1498962.290000"})
  void aCalibrationIsInTheRangesUnitAndIsAddedOnlyIfDue(String applied, double rangeM) {
    String file =
        KVN.replace("= km", "= s\nCORRECTION_RANGE = 1e-6\nCORRECTIONS_APPLIED = " + applied)
            .replace("4000.0", "0.01");
    Run run = Run.of(file, ROUND_TRIP);
    assertThat(run.only("range_m")).isEqualTo(rangeM);
    assertThat(Run.of(Run.of(file, ROUND_TRIP + "--to tdm").out(), ROUND_TRIP).only("range_m"))
        .isCloseTo(run.only("true_range_m"), within(2e-6));
  }

  @Test
  void anglesAndWeatherMayBeInOtherSegmentsAndAtOtherTimes() {
    String meta = KVN.substring(KVN.indexOf("META_START"), KVN.indexOf("RANGE = "));
    String file =
        KVN.replaceAll("ANGLE_\\d.*\n", "")
            + meta.replace("UTC", "TAI")
            + "ANGLE_2 = 2024-060T12:00:37 4.9\n"
            + "ANGLE_2 = 2024-060T12:00:38 5.3\n"
            + "DATA_STOP\n"
            + "META_START\n"
            + "TIME_SYSTEM = UTC\n"
            + "PARTICIPANT_1 = MAST\n"
            + "META_STOP\n"
            + "DATA_START\n"
            + "PRESSURE = 2024-060T11:50:00.25 1000\n"
            + "PRESSURE = 2024-060T12:10:00.25 1002\n"
            + "TEMPERATURE = 2024-060T12:00:00 293.15\n"
            + "DATA_STOP\n";
    Run run = Run.of(file, ROUND_TRIP);
    assertThat(
            List.of(run.only("elevation_deg"), run.only("pressure_hpa"), run.only("temperature_c")))
        .containsExactly(5.0, 1001.0, 20.0);
  }

  @Test
  void correctedDopplerAgreesWithCorrectedRanges() {
    StringBuilder data = new StringBuilder();
    for (int s = 0; s < 3; s++) {
      String epoch = " = 2024-060T12:00:0" + s + " ";
      data.append(
          "RANGE"
              + epoch
              + (4000 - 10 * s)
              + "\nANGLE_2"
              + epoch
              + (5 + s / 100.0)
              + "\nDOPPLER_INSTANTANEOUS"
              + epoch
              + "-10\n");
    }
    String written =
        Run.of(KVN.replaceFirst("(?s)RANGE = .*2.984\n", data.toString()), ROUND_TRIP + "--to tdm")
            .out();
    double[] rangesM = Orekit.tdm(written, "RANGE");
    assertThat(Orekit.tdm(written, "DOPPLER_INSTANTANEOUS")[1])
        .isGreaterThan(-9999.95)
        .isCloseTo((rangesM[2] - rangesM[0]) / 2, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {KVN, XML})
  void aCutOffFileKeepsItsWholeRecords(String file) {
    Run run = Run.of(file.substring(0, file.indexOf("2.984")), ROUND_TRIP);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.column("range_correction_m")).containsExactly("23.085940");
    assertThat(run.err()).contains("cut off");
  }

  @Test
  void xmlReadsNothingOutsideItselfAndHasLimits(@TempDir Path directory) throws IOException {
    Path outside = Files.writeString(directory.resolve("outside.txt"), "4000.0");
    Map.of(
            XML.replace(
                    "<tdm ", "<!DOCTYPE tdm [<!ENTITY x SYSTEM \"" + outside.toUri() + "\">]><tdm ")
                .replace("4000.0", "&x;"),
            "DOCTYPE",
            XML.replace("<body>", "<a>".repeat(10_000)),
            "over 32 elements deep",
            XML.replace("<body>", "<!--" + "x".repeat(2_000_000) + "-->"),
            "over 1048576 characters")
        .forEach(
            (file, cause) -> {
              Run run = Run.of(file, ROUND_TRIP);
              assertThat(List.of(run.status(), run.out())).containsExactly(2, "");
              assertThat(run.err()).contains(cause);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ccsds_e17.kvn          | 0 | 3  | ''
          ccsds_e8.kvn           | 0 | 4  | angles with no range get no row
          orekit_TDMExample8.txt | 0 | 3  | angles with no range get no row
          orekit_TDMExample8.xml | 0 | 3  | angles with no range get no row
          ccsds_e9.kvn           | 1 | 41 | no usable elevation
          ccsds_e4.kvn           | 1 | 11 | is not km or s
          ccsds_e12.kvn          | 2 | 0  | berman-rockwell corrects angles alone
          ccsds_e14.kvn          | 2 | 0  | can be given to --weather
          """)
  void theStandardsExamplesAreReadOrExplained(String name, int status, int rows, String message)
      throws IOException {
    Run run = Run.of(Files.readAllBytes(Needs.shared("data/radar/" + name)), ROUND_TRIP);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.rows()).hasSize(rows);
    assertThat(run.err()).contains(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ccsds_e17.kvn", "orekit_TDMExample8.txt", "orekit_TDMExample8.xml"})
  void orekitFindsTheExamplesShortenedByOurCorrections(String name) throws IOException {
    String file = Files.readString(Needs.shared("data/radar/" + name));
    double[] beforeM = Orekit.tdm(file, "RANGE");
    List<Table.Row> rows = Run.of(file, ROUND_TRIP).rows();
    assertThat(Orekit.tdm(Run.of(file, ROUND_TRIP + "--to tdm").out(), "RANGE"))
        .containsExactly(
            IntStream.range(0, beforeM.length)
                .mapToDouble(i -> beforeM[i] - 2 * rows.get(i).get("range_correction_m"))
                .toArray(),
            within(2e-6 + 1e-15 * beforeM[0]));
  }

  @Test
  void anglesAloneCanBeCorrected() throws IOException {
    Run run =
        Run.of(
            Files.readAllBytes(Needs.shared("data/radar/ccsds_e12.kvn")),
            "correct - --model berman-rockwell --standard-weather");
    assertThat(run.status()).isZero();
    assertThat(run.rows())
        .isNotEmpty()
        .allMatch(
            row ->
                Math.abs(
                        row.get("elevation_correction_deg")
                                * Math.tan(Math.toRadians(row.get("elevation_deg")))
                            - 0.017)
                    < 0.003);
  }
}
