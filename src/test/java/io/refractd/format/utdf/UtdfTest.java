package io.refractd.format.utdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Frames;
import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import io.refractd.testing.Utdf;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UtdfTest {
  private static final String CORRECT =
      "correct -" + Run.NO_ELECTRONS + "--model single-layer --refractivity-n 313 ";
  private static final double DELAY_M = 23.085940;
  private static final double BENDING_DEG = 0.179125743;

  private static byte[] rewritten(byte[] file, String options) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Run.on(
        new Terminal(
            new ByteArrayInputStream(file), out, new PrintStream(OutputStream.nullOutputStream())),
        (CORRECT + options + " --to utdf").split(" +"));
    assertThat(out.size()).isEqualTo(file.length);
    return out.toByteArray();
  }

  private static ByteBuffer record(byte[] file, int index) {
    return ByteBuffer.wrap(file).slice(75 * index, 75);
  }

  @Test
  void aRecordGivesARow() {
    Run run = Run.of(Utdf.example().array(), CORRECT);
    assertThat(run.out()).contains("2024-02-29T12:00:00.250000000Z,21,1234,");
    assertThat(run.only("range_m")).isCloseTo(2e6, within(Utdf.M_PER_COUNT));
    assertThat(run.only("azimuth_deg")).isCloseTo(123.456, within(1e-7));
    assertThat(run.only("range_correction_m")).isCloseTo(DELAY_M, within(2e-6));
  }

  @Test
  void onlyTheElevationTheRangeAndTwoBitsChangeAndOnlyOnce() {
    ByteBuffer in =
        Utdf.example()
            .putShort(38, (short) 0x1234)
            .put(Utdf.VALIDITY, (byte) 0x0d)
            .putLong(56, 0x0d0a01_0405060708L);
    byte[] bytes = rewritten(in.array(), "");
    ByteBuffer out = ByteBuffer.wrap(bytes);
    assertThat(Utdf.rangeM(out)).isCloseTo(2e6 - DELAY_M, within(Utdf.M_PER_COUNT));
    assertThat(Utdf.angleDeg(out, 2)).isCloseTo(5 - BENDING_DEG, within(1e-7));
    assertThat(bytes).isEqualTo(in.put(22, bytes, 22, 10).put(Utdf.VALIDITY, (byte) 0x3d).array());
    assertThat(rewritten(bytes, "")).isEqualTo(bytes);
    Run again = Run.of(bytes, "correct -");
    assertThat(again.only("range_correction_m")).isZero();
    assertThat(again.column("flags")).containsExactly("already-corrected");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anXyMountKeepsItsAzimuth(int geometry) {
    double[] seen = xy(geometry, 5);
    ByteBuffer in =
        Utdf.angleDeg(Utdf.angleDeg(Utdf.example(), 1, seen[0]), 2, seen[1])
            .put(46, (byte) (0x30 | geometry));
    assertThat(Run.of(in.array(), CORRECT).only("azimuth_deg")).isCloseTo(123.456, within(1e-6));
    ByteBuffer out = ByteBuffer.wrap(rewritten(in.array(), ""));
    assertThat(new double[] {Utdf.angleDeg(out, 1), Utdf.angleDeg(out, 2)})
        .containsExactly(xy(geometry, 5 - BENDING_DEG), within(1e-6));
  }

  private static double[] xy(int geometry, double elevationDeg) {
    Vector3D line = new Vector3D(Math.toRadians(123.456), Math.toRadians(elevationDeg));
    double north = line.getX();
    double east = line.getY();
    return new double[] {
      Math.toDegrees(Math.atan2(geometry == 1 ? -north : east, line.getZ())),
      Math.toDegrees(Math.asin(geometry == 1 ? east : north))
    };
  }

  @ParameterizedTest
  @CsvSource({
    "50, 0x01, no usable elevation",
    "50, 0x04, no valid range",
    "46, 0x33, no usable elevation",
    "52, 0x60, relay"
  })
  void whatIsNotValidIsNotCorrected(int offset, int value, String cause) {
    byte[] in = Utdf.example().put(offset, (byte) value).array();
    Run run = Run.of(in, CORRECT);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.column("flags")).containsExactly("uncorrected");
    assertThat(run.err()).contains(cause);
    assertThat(rewritten(in, "")).isEqualTo(in);
  }

  @Test
  void damageAndACutOffEndAreReportedAndPassedOn() {
    byte[] good = Utdf.example().array();
    byte[] file = Frames.join(good, Arrays.copyOf(good, 30), good, Arrays.copyOf(good, 40));
    Run run = Run.of(file, CORRECT);
    assertThat(run.column("flags")).containsExactly("", "");
    assertThat(run.err()).contains("-:2: bytes that are in no whole record", "40 of 75");
    assertThat(rewritten(file, "")).endsWith(Arrays.copyOf(good, 40));
  }

  /** A target that closes at 5 km/s and climbs, with a count that wraps round. */
  private static byte[] pass(int band, double factor) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    for (int s = 0; s < 20; s++) {
      ByteBuffer record =
          Utdf.example()
              .putInt(10, 1000 + s)
              .put(Utdf.VALIDITY, (byte) 7)
              .put(51, (byte) (band << 4 | 4));
      Utdf.u48(
          Utdf.angleDeg(record, 2, 5 + 0.1 * s),
          26,
          Math.round((2e6 - 5000 * s) / Utdf.M_PER_COUNT));
      file.writeBytes(
          Utdf.u48(record, 32, -1_000_000_000 + Math.round(s * (240e6 + 5000 * countsPerM(factor))))
              .array());
    }
    return file.toByteArray();
  }

  private static double countsPerM(double factor) {
    return 2 * 5.69e9 * factor / 299_792_458;
  }

  @ParameterizedTest
  @CsvSource({"3, 1085.97285068, ''", "5, 293.7, --doppler-factor 293.7"})
  void correctedDopplerAgreesWithCorrectedRanges(int band, double factor, String options) {
    byte[] in = pass(band, factor);
    assertThat(Run.of(in, CORRECT + options).rows().get(5).get("range_rate_mps"))
        .isCloseTo(-5000, within(1e-3));
    byte[] out = rewritten(in, options);
    for (int s = 1; s < 20; s++) {
      long counts =
          (Utdf.u48(record(out, s), 32) - Utdf.u48(record(out, s - 1), 32)) & ((1L << 48) - 1);
      double movedM = Utdf.rangeM(record(out, s)) - Utdf.rangeM(record(out, s - 1));
      assertThat(movedM).isGreaterThan(-4999.9);
      assertThat((240e6 - counts) / countsPerM(factor))
          .isCloseTo(movedM, within(2 * Utdf.M_PER_COUNT));
    }
  }

  @Test
  void aFlagThatNoRecordCanCarryIsSaid() {
    assertThat(
            Run.of(
                    Utdf.example().array(),
                    "correct - --model single-layer --standard-weather --to utdf")
                .err())
        .contains("-:1: warning: a value is flagged no-weather");
  }

  @Test
  void aCountOfUnknownScaleIsNotPassedOffAsCorrected() {
    byte[] in = pass(4, 100);
    assertThat(Run.of(in, CORRECT).column("range_rate_mps")).containsOnly("");
    assertThat(Run.of(in, CORRECT).err()).contains("Doppler factor");
    assertThat(record(rewritten(in, ""), 3).get(Utdf.VALIDITY)).isEqualTo((byte) 0x35);
  }

  @Test
  void anotherReadersFileGivesItsValues() {
    Table.Row row =
        Run.of(
                "",
                CORRECT.replace(" - ", " " + Needs.shared("data/radar/astro-utdf-data.utd") + " "))
            .rows()
            .get(1);
    assertThat(row.text("time")).startsWith("2010-03-19T01:01:31.0");
    assertThat(row.get("azimuth_deg")).isCloseTo(335.334437, within(1e-6));
    assertThat(row.get("elevation_deg")).isCloseTo(54.631463, within(1e-6));
    assertThat(row.get("range_m")).isCloseTo(421_423.670, within(1e-3));
    assertThat(row.get("range_rate_mps")).isCloseTo(-1724.2353, within(1e-4));
  }
}
