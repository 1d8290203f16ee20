package io.refractd.format.record;

import static io.refractd.testing.Records.PACKED_DEG;
import static io.refractd.testing.Records.PACKED_M;
import static io.refractd.testing.Records.Packed.ANGLES_CORRECTED;
import static io.refractd.testing.Records.Packed.FLAGGED;
import static io.refractd.testing.Records.Packed.RANGE_CORRECTED;
import static io.refractd.testing.Records.Packed.VALID;
import static java.lang.Double.NaN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.utdf.UtdfEncoder;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.text.Timestamps;
import io.refractd.testing.Frames;
import io.refractd.testing.Needs;
import io.refractd.testing.Recorder;
import io.refractd.testing.Records;
import io.refractd.testing.Records.Packed;
import io.refractd.testing.Utdf;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordFormatTest {
  private static final RecordLayout PACKED = example("packed");

  /** The range is a two-way time of flight, in 256ths of a nanosecond. */
  private static final String UTDF =
      """
      bytes = 75
      order = "big"
      sync = "0D0A01"
      [fields]
      year = { at_byte = 5, bytes = 1 }
      time_of_year_s = { at_byte = 10, bytes = 4 }
      microsecond = { at_byte = 14, bytes = 4 }
      azimuth_deg = { at_byte = 18, bytes = 4, full_scale = 360 }
      elevation_deg = { at_byte = 22, bytes = 4, full_scale = 360, type = "signed" }
      time_of_flight_s = { at_byte = 26, bytes = 6, scale = 3.90625e-12 }
      """;

  private static RecordLayout example(String name) {
    return Records.layout(Records.text(Path.of("config/example-" + name + ".toml")));
  }

  private static RecordLayout small(String fields) {
    return Records.layout("bytes = 24\norder = \"big\"\n[fields]\n" + fields);
  }

  /** The frame of a record, with corrections that are simply given. */
  private static Sample frame(RecordLayout layout, byte[] record, double m, double deg) {
    RecordReader reader = new RecordReader(layout, 1);
    byte[] bytes = Arrays.copyOf(record, record.length + BitSpan.SLACK_BYTES);
    assertThat(reader.read(bytes, 0, Frames.TIME_NS)).isNull();
    Sample sample = reader.withRecord(bytes, 0);
    Sample frame = new Sample().copy(sample);
    return frame.trueRangeM(frame.rangeM() - m).trueElevationDeg(frame.elevationDeg() - deg);
  }

  private static byte[] encode(Encoder encoder, Sample frame) {
    TextBuffer out = new TextBuffer(0);
    encoder.encode(frame, out);
    return Arrays.copyOf(out.bytes(), out.length());
  }

  private static byte[] corrected(RecordLayout layout, byte[] record, double m, double deg) {
    return encode(new RecordEncoder(layout), frame(layout, record, m, deg));
  }

  @Test
  void utdfAsALayoutGivesTheBuiltInReadersValues() throws IOException {
    assertReadAlike(Utdf.example().array());
    assertReadAlike(Files.readAllBytes(Needs.shared("data/radar/astro-utdf-data.utd")));
  }

  private static void assertReadAlike(byte[] file) {
    List<Sample> own = Recorder.decode(new UtdfFormat(1, NaN, false), file).measurements;
    List<Sample> laid =
        Recorder.decode(new RecordFormat(Records.layout(UTDF), 1), file).measurements;
    assertThat(laid).hasSize(file.length / 75).hasSameSizeAs(own);
    for (int i = 0; i < own.size(); i++) {
      assertThat(laid.get(i).timeNs()).isEqualTo(own.get(i).timeNs());
      assertThat(laid.get(i).rangeM()).isCloseTo(own.get(i).rangeM(), within(1e-9));
      assertThat(laid.get(i).azimuthDeg()).isCloseTo(own.get(i).azimuthDeg(), within(1e-12));
      assertThat(laid.get(i).elevationDeg()).isCloseTo(own.get(i).elevationDeg(), within(1e-12));
    }
  }

  @Test
  void aRecordHoldsTheTrueAzimuthAndSigmasThatNeverFlatter() {
    RecordLayout layout =
        small(
            """
            elevation_deg = { at_byte = 0, bytes = 4, type = "float" }
            true_azimuth_deg = { at_byte = 4, bytes = 2, scale = 0.01 }
            range_sigma_m = { at_byte = 6, bytes = 1, scale = 0.01 }
            elevation_sigma_deg = { at_byte = 7, bytes = 1, scale = 0.001 }
            azimuth_sigma_deg = { at_byte = 8, bytes = 1, scale = 0.001 }
            range_rate_sigma_mps = { at_byte = 9, bytes = 3, type = "text", scale = 0.001 }
            """);
    Sample frame = new Sample().elevationDeg(5).trueElevationDeg(4.8).trueAzimuthDeg(-10);
    frame.rangeSigmaM(0.42).elevationSigmaDeg(9).azimuthSigmaDeg(1e-6);
    byte[] record = encode(new RecordEncoder(layout), frame);
    assertThat(Records.get(record, true, 32, 16)).isEqualTo(35_000);
    assertThat(Arrays.copyOfRange(record, 6, 12)).containsExactly(42, 255, 1, '9', '9', '9');
  }

  /** These are the check values that CRC catalogues give for the digits 1 to 9. */
  @Test
  void theCrcsHaveTheirPublishedValues() {
    byte[] digits = "123456789".getBytes(US_ASCII);
    assertThat(Checksum.Crc.CCITT_16.of(digits, 0, 9)).isEqualTo(0x29B1);
    assertThat(Checksum.Crc.IEEE_32.of(digits, 0, 9)).isEqualTo(0xCBF4_3926L);
    assertThat(new Checksum.Crc(16, 0x8005, 0xFFFF, true, 0).of(digits, 0, 9)).isEqualTo(0x4B37);
  }

  @Test
  void aSumsTwosComplementBringsTheBytesToZero() {
    String sum = "check = { kind = \"sum-8\", at_byte = 17, initial = -1, final_xor = 0xFF }";
    RecordLayout layout =
        Records.layout(Records.text(Records.PACKED).replaceAll("check = .*", sum));
    byte[] record = corrected(layout, Records.ofPass(0, 1).bytes(), 5, 0.1);
    assertThat((byte) IntStream.range(0, 18).map(i -> record[i]).sum()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "time_of_day_s, 86399.9, 2026-03-02T00:00:00.1Z, 2026-03-01T23:59:59.9Z",
    "time_of_day_s, 0.1, 2026-03-01T23:59:59.9Z, 2026-03-02T00:00:00.1Z",
    "time_of_day_s, 86400.5, 2017-01-01T00:00:00Z, 2017-01-01T00:00:00.5Z",
    "time_of_year_s, 31535999.9, 2026-01-01T00:00:01Z, 2025-12-31T23:59:59.9Z",
    "time_of_year_s, 0.1, 2024-12-31T23:59:59Z, 2025-01-01T00:00:00.1Z"
  })
  void aTimeTakesTheDateNearestToItsArrival(String name, double s, String arrival, String time) {
    RecordLayout layout =
        small(
            name
                + " = { at_bit = 0, bits = 40, scale = 0.1 }\n"
                + "elevation_deg = { at_bit = 40, bits = 16, full_scale = 360 }");
    byte[] record = new byte[32];
    Records.put(record, true, 0, 40, Math.round(10 * s));
    assertThat(new RecordClock(layout).read(record, 0, Timestamps.parseNs(arrival)))
        .isEqualTo(Timestamps.parseNs(time));
  }

  @Test
  void roundingATimeCarriesIntoTheNextYear() {
    RecordLayout layout =
        small(
            """
            year = { at_byte = 0, bytes = 1, type = "bcd" }
            day_of_year = { at_byte = 1, bytes = 2, type = "bcd" }
            time_of_day_s = { at_byte = 3, bytes = 4, scale = 0.001 }
            elevation_deg = { at_byte = 7, bytes = 2, full_scale = 360 }
            """);
    Sample sample = new Sample().timeNs(Timestamps.parseNs("2024-12-31T23:59:59.9996Z"));
    assertThat(new RecordFormat(layout, 1).write(sample.elevationDeg(90)))
        .startsWith(0x25, 0, 1, 0, 0, 0, 0, 0x40, 0);
  }

  @Test
  void whatCannotBeCorrectedOrDoesNotFitStaysAsMeasuredWithItsBitClear() {
    Packed sent = new Packed(1000, 20 * PACKED_M, 0, 9000 * PACKED_DEG, VALID, 77);
    assertThat(Packed.of(corrected(PACKED, sent.bytes(), 10, 100.4 * PACKED_DEG)))
        .isEqualTo(
            new Packed(
                1000, sent.rangeM(), 0, 8900 * PACKED_DEG, VALID | ANGLES_CORRECTED | FLAGGED, 77));
    assertThat(Packed.of(corrected(PACKED, sent.bytes(), 1.6 * PACKED_M, NaN)))
        .isEqualTo(
            new Packed(
                1000,
                18 * PACKED_M,
                0,
                sent.elevationDeg(),
                VALID | RANGE_CORRECTED | FLAGGED,
                77));
  }

  @Test
  void anIdleRadarsRecordPassesAndAnImpossibleOneThatClaimsToBeValidDoesNot() {
    Recorder found =
        Recorder.decode(
            new RecordFormat(PACKED, 1),
            new Packed(1000, 0, 0, 10, VALID, 0).bytes(),
            new Packed(99_000_000, 5000, 0, 10, 0, 0).bytes(),
            new Packed(99_000_000, 5000, 0, 10, VALID, 0).bytes());
    assertThat(found.measurements.get(0).rangeM()).isNaN();
    assertThat(found.measurements).extracting(Sample::state).containsExactly(0, 4);
    assertThat(found.reasons).containsExactly(RejectReason.IMPOSSIBLE_VALUE);
  }

  @ParameterizedTest
  @CsvSource({
    "'bits = 16, full_scale = 360', 10, 65526",
    "'bits = 16, scale = 0.01', 35990, 35979",
    "'bits = 16, scale = 0.01', 5, 5"
  })
  void anElevationBelowTheHorizonIsWrittenAsItsFieldAllows(String keys, int count, int expected) {
    RecordLayout layout = small("elevation_deg = { at_bit = 0, " + keys + " }");
    byte[] record = new byte[24];
    Records.put(record, true, 0, 16, count);
    assertThat(Records.get(corrected(layout, record, 0, 0.11), true, 0, 16)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "'010.000', 0.5, '009.500'",
    "' 10.000', 0.5, '  9.500'",
    "'+10.000', 0.5, '+09.500'",
    "'+00.200', 0.5, '-00.300'",
    "'  0.200', 0.5, ' -0.300'",
    "' 00.200', 0.5, '-00.300'",
    "'-  0.20', 0.5, '-  0.70'",
    "'000.200', 0.5, '000.200'",
    "'0000045', 0.6, '0000044'"
  })
  void textKeepsItsStyle(String sent, double correctionDeg, String expected) {
    RecordLayout layout = small("elevation_deg = { at_byte = 0, bytes = 7, type = \"text\" }");
    byte[] record = Arrays.copyOf(sent.getBytes(US_ASCII), 24);
    assertThat(new String(corrected(layout, record, 0, correctionDeg), 0, 7, US_ASCII))
        .isEqualTo(expected);
  }

  /** Its check and its line end are NMEA's. */
  @Test
  void theOctalExampleIsReadCorrectedAndBuilt() {
    RecordLayout layout = example("octal");
    // 0o10000000 eighths of a yard are 262,144 yards, and 0o1000000 is an eighth of a turn.
    byte[] sent = Frames.nmea("R 221320.1 010000000 4000000 1000000 100 07");
    Sample frame = frame(layout, sent, 0.9144, 360.0 / (1 << 21));
    assertThat(frame.timeNs()).isEqualTo(Timestamps.parseNs("2023-11-14T22:13:20.1Z"));
    assertThat(frame.rangeM()).isCloseTo(262_144 * 0.9144, within(1e-9));
    assertThat(List.of(frame.azimuthDeg(), frame.elevationDeg())).containsExactly(180.0, 45.0);
    byte[] expected = Frames.nmea("R 221320.1 007777770 4000000 0777777 111 07");
    assertThat(encode(new RecordEncoder(layout), frame)).isEqualTo(expected);
    Sample withNoRecord = new Sample();
    withNoRecord.copy(frame);
    assertThat(encode(new RecordEncoder(layout), withNoRecord)).isEqualTo(expected);
  }

  private static byte[] floats(double rangeM, float rateMps, int bits) {
    ByteBuffer record = ByteBuffer.allocate(64).order(LITTLE_ENDIAN).putShort((short) 0x5AA5);
    record.putShort((short) 2).putInt(41).putLong(Frames.TIME_NS);
    record.putDouble(rangeM).putDouble(1).putDouble(0.25).putFloat(rateMps);
    record.putFloat(1003).putFloat(21).putFloat(70).putShort((short) 7).putShort((short) bits);
    CRC32 crc = new CRC32();
    crc.update(record.array(), 0, 60);
    return record.putInt((int) crc.getValue()).array();
  }

  @Test
  void theFloatExampleBringsWeatherAndSaysIfItsRateIsCorrected() {
    RecordLayout layout = example("float");
    byte[] sent = floats(9e5, -100, 1);
    Recorder found = Recorder.decode(new RecordFormat(layout, 0), floats(9e5, -100, 0), sent);
    assertThat(found.events.get(1))
        .as("doubted weather is not used")
        .startsWith("[1003.0, 21.0, 70.0");
    assertThat(found.readings.get(0).timeNs()).isEqualTo(Frames.TIME_NS);
    assertThat(found.measurements).extracting(Sample::sensor).containsExactly(2, 2);
    Sample frame = frame(layout, sent, 8, NaN);
    RecordEncoder encoder = new RecordEncoder(layout);
    assertThat(encode(encoder, frame)).isEqualTo(floats(9e5 - 8, -100, 0b10011));
    assertThat(encode(encoder, frame.trueRangeRateMps(-99.5)))
        .isEqualTo(floats(9e5 - 8, -99.5f, 0b11011));
    assertThat(frame(layout, floats(9e5, -100, 0b00011), 0, 0).rangeRateMps()).isNaN();
  }

  @Test
  void aNewRecordThatCannotHoldItsValuesIsInvalidOrElseLeftOutAndReported() {
    Sample moon = new Sample().trueRangeM(3.8e8).trueElevationDeg(29);
    moon.timeNs(Frames.TIME_NS).rangeM(3.8e8).azimuthDeg(-10).elevationDeg(30);
    Packed built = Packed.of(encode(new RecordEncoder(PACKED), moon));
    assertThat(built.bits()).isEqualTo(ANGLES_CORRECTED | FLAGGED);
    assertThat(built.azimuthDeg()).isCloseTo(350, within(PACKED_DEG));
    RecordEncoder mute =
        new RecordEncoder(
            Records.layout(Records.text(Records.PACKED).replaceAll("\n(valid|flags).*", "")));
    List<String> losses = new ArrayList<>();
    mute.reportLossesTo(losses::add);
    assertThat(encode(mute, moon)).isEmpty();
    assertThat(losses).singleElement().asString().contains("range_yd");
  }

  @Test
  void aRecordIsGivenBackOnlyByItsOwnLayout() {
    String text = Records.text(Records.PACKED);
    byte[] sent = Records.ofPass(0, 1).bytes();
    RecordLayout coarser = Records.layout(text.replace("scale = 0.5", "scale = 1"));
    Packed built = Packed.of(encode(new RecordEncoder(coarser), frame(PACKED, sent, 0, 0)));
    assertThat(built.own()).isZero();
    assertThat(2 * built.rangeM()).isCloseTo(Packed.of(sent).rangeM(), within(0.46));
    assertThat(Records.layout(text.replace("# An", "# My")).fingerprint())
        .isEqualTo(PACKED.fingerprint());
    // A sample carries as many bytes of a 75-byte record as it does of a UTDF one.
    Sample frame = frame(Records.layout(UTDF), Utdf.example().array(), 5, 0.1);
    assertThat(encode(new UtdfEncoder(), frame)).startsWith(0x0d, 0x0a, 1).endsWith(4, 0x0f, 0x0f);
  }
}
