package io.refractd.format;

import static io.refractd.testing.CrookedRadar.RANGE_ERROR_M;
import static io.refractd.testing.CrookedRadar.TERMS;
import static io.refractd.testing.CrookedRadar.config;
import static io.refractd.testing.CrookedRadar.encoderAzimuthDeg;
import static io.refractd.testing.CrookedRadar.encoderElevationDeg;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.file.crd.CrdTest;
import io.refractd.testing.Orekit;
import io.refractd.testing.Records;
import io.refractd.testing.Run;
import io.refractd.testing.Utdf;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each format gets the values that a straight radar would give, and gets them only once. */
class CalibratedFormatsTest {
  private static final double AZIMUTH_DEG = 359.8;
  private static final String TDM =
      """
      CCSDS_TDM_VERS = 2.0
      CREATION_DATE = 2024-061T00:00:00
      ORIGINATOR = TEST
      META_START
      TIME_SYSTEM = UTC
      PARTICIPANT_1 = RADAR
      PARTICIPANT_2 = TARGET
      MODE = SEQUENTIAL
      PATH = 1,2,1
      RANGE_UNITS = km
      ANGLE_TYPE = AZEL
      %sMETA_STOP
      DATA_START
      RANGE = 2024-061T00:00:00 %s
      ANGLE_1 = 2024-061T00:00:00 %s
      ANGLE_2 = 2024-061T00:00:00 %s
      DATA_STOP
      """;
  private static final String TO_TDM = "--tdm-range one-way --to tdm";

  @TempDir Path directory;

  private byte[] rewrite(byte[] file, String terms, String options, String... keys)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(new ByteArrayInputStream(file), out, new PrintStream(err, true, UTF_8));
    int status =
        Run.on(terminal, ("correct -" + config(directory, terms, keys) + options).split(" +"));
    assertThat(status).as(err.toString(UTF_8)).isZero();
    return out.toByteArray();
  }

  /** Also checks that a second go changes nothing. */
  private byte[] calibrate(byte[] file, String options, String... keys) throws IOException {
    byte[] once = rewrite(file, TERMS, options, keys);
    assertThat(rewrite(once, TERMS + "time_bias_s = 0.1", options, keys)).isEqualTo(once);
    return once;
  }

  private static byte[] utdf(int mount, double rangeM, double azimuthDeg, double elevationDeg) {
    ByteBuffer record = Utdf.u48(Utdf.example(), 26, Math.round(rangeM / Utdf.M_PER_COUNT));
    // With X to the east, Y is the angle toward north.
    Vector3D line = new Vector3D(Math.toRadians(azimuthDeg), Math.toRadians(elevationDeg));
    Utdf.angleDeg(
        record, 1, mount == 0 ? azimuthDeg : Math.toDegrees(Math.atan2(line.getY(), line.getZ())));
    Utdf.angleDeg(record, 2, mount == 0 ? elevationDeg : Math.toDegrees(Math.asin(line.getX())));
    return record.put(46, (byte) mount).array();
  }

  @ParameterizedTest
  @CsvSource({"0,10", "0,170", "2,10"})
  void utdf(int mount, double elevationDeg) throws IOException {
    ByteBuffer expected =
        ByteBuffer.wrap(rewrite(utdf(mount, 2e6, AZIMUTH_DEG, elevationDeg), "", "--to utdf"));
    byte[] crooked =
        utdf(
            mount,
            2e6 + RANGE_ERROR_M,
            encoderAzimuthDeg(AZIMUTH_DEG, elevationDeg),
            encoderElevationDeg(AZIMUTH_DEG, elevationDeg));
    ByteBuffer actual = ByteBuffer.wrap(calibrate(crooked, "--to utdf"));
    assertThat(Utdf.rangeM(actual)).isCloseTo(Utdf.rangeM(expected), within(0.002));
    assertThat(Utdf.angleDeg(actual, 1)).isCloseTo(Utdf.angleDeg(expected, 1), within(1e-6));
    assertThat(Utdf.angleDeg(actual, 2)).isCloseTo(Utdf.angleDeg(expected, 2), within(1e-6));
    assertThat(actual.get(Utdf.VALIDITY)).isEqualTo((byte) 0x3D);
  }

  @Test
  void utdfThatIsOnlyFreeOfTheAirIsCalibrated() throws IOException {
    byte[] record =
        utdf(0, 2e6 + RANGE_ERROR_M, encoderAzimuthDeg(50, 10), encoderElevationDeg(50, 10));
    record[Utdf.VALIDITY] = 0x35;
    ByteBuffer actual = ByteBuffer.wrap(calibrate(record, "--to utdf"));
    assertThat(Utdf.rangeM(actual)).isCloseTo(2e6, within(0.002));
    assertThat(Utdf.angleDeg(actual, 1)).isCloseTo(50, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLayoutsRecords(boolean comesCorrected) throws IOException {
    String bit = comesCorrected ? "calibrated = { at_bit = 118, bits = 1 }\n" : "";
    Path layout =
        Files.writeString(directory.resolve("layout.toml"), Records.text(Records.PACKED) + bit);
    String options = "--date 2024-03-01 --to record --layout " + layout;
    int bits = comesCorrected ? 14 : 8;
    Records.Packed expected =
        Records.Packed.of(
            rewrite(new Records.Packed(1000, 2e6, AZIMUTH_DEG, 10, bits, 0).bytes(), "", options));
    Records.Packed crooked =
        new Records.Packed(
            1000,
            2e6 + RANGE_ERROR_M,
            encoderAzimuthDeg(AZIMUTH_DEG, 10),
            encoderElevationDeg(AZIMUTH_DEG, 10),
            bits,
            0);
    Records.Packed actual = Records.Packed.of(rewrite(crooked.bytes(), TERMS, options));
    Records.Packed again = Records.Packed.of(rewrite(actual.bytes(), TERMS, options));
    for (Records.Packed one : List.of(actual, again)) {
      assertThat(one.rangeM()).isCloseTo(expected.rangeM(), within(1.1 * Records.PACKED_M));
      assertThat(one.azimuthDeg()).isCloseTo(AZIMUTH_DEG, within(Records.PACKED_DEG));
      assertThat(one.elevationDeg())
          .isCloseTo(expected.elevationDeg(), within(1.1 * Records.PACKED_DEG));
    }
  }

  private void assertTrue(byte[] tdm, double elevationDeg) throws IOException {
    String expected =
        new String(
            rewrite(TDM.formatted("", 2000, AZIMUTH_DEG, elevationDeg).getBytes(UTF_8), "", TO_TDM),
            UTF_8);
    for (String key : List.of("RANGE", "ANGLE_1", "ANGLE_2")) {
      assertThat(Orekit.tdm(new String(tdm, UTF_8), key))
          .as(key)
          .containsExactly(Orekit.tdm(expected, key), within(key.equals("RANGE") ? 1e-4 : 1e-8));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 170})
  void tdm(double elevationDeg) throws IOException {
    String crooked =
        TDM.formatted(
            "",
            2000 + RANGE_ERROR_M / 1000,
            encoderAzimuthDeg(AZIMUTH_DEG, elevationDeg),
            encoderElevationDeg(AZIMUTH_DEG, elevationDeg));
    assertTrue(calibrate(crooked.getBytes(UTF_8), TO_TDM), elevationDeg);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTdmsOwnConstantsStandInForTheBiases(boolean areApplied) throws IOException {
    // The radar's biases were 30 m, 0.1° and 0.2° that day, and not the station file's.
    String keys =
        "CORRECTION_RANGE = -0.03\n"
            + "CORRECTION_ANGLE_1 = -0.1\n"
            + "CORRECTION_ANGLE_2 = -0.2\n"
            + "CORRECTIONS_APPLIED = "
            + (areApplied ? "YES\n" : "NO\n");
    double due = areApplied ? 0 : 1;
    String crooked =
        TDM.formatted(
            keys,
            2000 + (RANGE_ERROR_M - 12 + 30 * due) / 1000,
            encoderAzimuthDeg(AZIMUTH_DEG, 10) - 0.4 + 0.1 * due,
            encoderElevationDeg(AZIMUTH_DEG, 10) + 0.3 + 0.2 * due);
    byte[] written = calibrate(crooked.getBytes(UTF_8), TO_TDM);
    assertTrue(written, 10);
    assertThat(new String(written, UTF_8))
        .contains("CORRECTIONS_APPLIED = YES\n")
        .doesNotContain("= NO");
    assertThat(Run.of(crooked, "correct -" + config(directory, TERMS) + TO_TDM).err())
        .contains("so range_bias_m is not applied too");
  }

  @Test
  void theSameInXml() throws IOException {
    String xml =
        """
        <tdm id="CCSDS_TDM_VERS" version="2.0"><header><CREATION_DATE>2024-061T00:00:00</CREATION_DATE>
        <ORIGINATOR>TEST</ORIGINATOR></header><body><segment><metadata><TIME_SYSTEM>UTC</TIME_SYSTEM>
        <PARTICIPANT_1>A</PARTICIPANT_1><PARTICIPANT_2>B</PARTICIPANT_2><PATH>1,2,1</PATH>
        <RANGE_UNITS>km</RANGE_UNITS><ANGLE_TYPE>AZEL</ANGLE_TYPE><CORRECTION_RANGE>-1</CORRECTION_RANGE>
        <CORRECTIONS_APPLIED>NO</CORRECTIONS_APPLIED></metadata><data>
        <observation><EPOCH>2024-061T00:00:00</EPOCH><RANGE>%s</RANGE></observation>
        <observation><EPOCH>2024-061T00:00:00</EPOCH><ANGLE_1>%s</ANGLE_1></observation>
        <observation><EPOCH>2024-061T00:00:00</EPOCH><ANGLE_2>%s</ANGLE_2></observation>
        </data></segment></body></tdm>
        """
            .formatted(
                2001 + (RANGE_ERROR_M - 12) / 1000,
                encoderAzimuthDeg(AZIMUTH_DEG, 10),
                encoderElevationDeg(AZIMUTH_DEG, 10));
    byte[] written = rewrite(xml.getBytes(UTF_8), TERMS, TO_TDM);
    assertTrue(written, 10);
    assertThat(new String(written, UTF_8))
        .contains("<CORRECTIONS_APPLIED>YES</CORRECTIONS_APPLIED>");
  }

  @Test
  void crdLosesTheBiasWhileRecord12HoldsTheAirAlone() throws IOException {
    String laser = "kind = 'laser'\nmodel = 'mendes-pavlis'\nwavelength_nm = 532";
    String bias = "range_bias_m = 2.99792458";
    byte[] plain = rewrite(CrdTest.PASS.getBytes(UTF_8), "", "--to crd", laser);
    byte[] once = rewrite(CrdTest.PASS.getBytes(UTF_8), bias, "--to crd", laser);
    assertThat(new String(once, UTF_8).replace("00 refractd: calibrated\n", ""))
        .isEqualTo(new String(plain, UTF_8).replace("0.049999952", "0.049999932"))
        .isNotEqualTo(new String(plain, UTF_8));
    assertThat(rewrite(once, bias, "--to crd", laser)).isEqualTo(once);
    assertThat(new String(rewrite(plain, bias, "--to crd", laser), UTF_8).lines())
        .containsExactlyInAnyOrderElementsOf(new String(once, UTF_8).lines().toList());
  }
}
