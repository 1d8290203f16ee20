package io.refractd.format.wire;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFormat;
import io.refractd.format.csv.HeadingMap;
import io.refractd.format.record.RecordFormat;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.format.wire.nmea.NmeaFormat;
import io.refractd.format.wire.paroscientific.ParoscientificFormat;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.format.wire.vaisala.VaisalaFormat;
import io.refractd.testing.Frames;
import io.refractd.testing.Recorder;
import io.refractd.testing.Records;
import io.refractd.testing.Utdf;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every streaming decoder must do with any bytes. */
class DecoderPropertiesTest {
  static Stream<Arguments> formats() {
    ColumnLayout columns =
        new ColumnLayout(List.of("sample", "range_m", "elevation_deg"), HeadingMap.NONE);
    return Stream.of(
        Arguments.of(new NativeFormat(), Frames.measurement(1, 5, 9e5, 10), new byte[0]),
        Arguments.of(
            new CsvFormat(columns, OptionalInt.of(1), HeadingMap.NONE),
            "5,900000,10\n".getBytes(UTF_8),
            new byte[] {'\n'}),
        Arguments.of(
            new NmeaFormat(Map.of()), Frames.nmea("WIXDR,P,98760,P,Baro"), new byte[] {'\n'}),
        Arguments.of(
            new VaisalaFormat(Map.of()),
            "0r2,Ta=12.4C,Ua=67.0P,Pa=987.6HC][\r\n".getBytes(UTF_8),
            new byte[] {'\n'}),
        Arguments.of(
            new VaisalaFormat(Map.of()),
            "P=  987.6 hPa  T= 12.4 'C RH= 67.0 %RH\r\n".getBytes(UTF_8),
            new byte[] {'\n'}),
        Arguments.of(
            new ParoscientificFormat(),
            "$WIXDR,P,0.9876,B,1,C,12.4,C,2\r\n".getBytes(UTF_8),
            new byte[] {'\n'}),
        Arguments.of(
            new RecordFormat(Records.layout(Records.text(Records.PACKED)), 1),
            Records.ofPass(0, 0).bytes(),
            new byte[0]),
        Arguments.of(new UtdfFormat(1, NaN, false), Utdf.example().array(), new byte[0]));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void anySplittingGivesTheSameResultAndDamageIsLeftBehind(
      InputFormat format, byte[] good, byte[] boundary) {
    String expected = Recorder.decode(format, good).events.get(0);
    Random random = new Random(4);
    for (int trial = 0; trial < 250; trial++) {
      byte[] stream = good;
      for (int part = 0; part < 6; part++) {
        stream = Frames.join(stream, damage(good, random));
      }
      stream = Frames.join(stream, boundary, good);
      List<byte[]> reads = new ArrayList<>();
      for (int at = 0; at < stream.length; at += reads.get(reads.size() - 1).length) {
        reads.add(
            Arrays.copyOfRange(stream, at, Math.min(stream.length, at + 1 + random.nextInt(90))));
      }
      List<String> whole = Recorder.decode(format, stream).events;
      // UTDF's samples are numbered as they come.
      assertThat(whole)
          .startsWith(expected)
          .last()
          .asString()
          .endsWith(format instanceof UtdfFormat ? expected.substring(1) : expected);
      assertThat(Recorder.decode(format, reads.toArray(byte[][]::new)).events).isEqualTo(whole);
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void endlessNoiseIsReportedAndNoneOfItIsKept(InputFormat format, byte[] good, byte[] boundary) {
    byte[] noise = new byte[1 << 20];
    Arrays.fill(noise, good[0]);
    Recorder found = new Recorder();
    Decoder decoder = format.newDecoder(found);
    decoder.decode(noise, 0, noise.length);
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    decoder.decode(noise, 0, noise.length);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(noise.length / 4);
    assertThat(found.reasons).isNotEmpty();
    byte[] rest = Frames.join(boundary, good);
    decoder.decode(rest, 0, rest.length);
    assertThat(found.measurements.size() + found.readings.size()).isOne();
  }

  private static byte[] damage(byte[] good, Random random) {
    byte[] bytes = good.clone();
    switch (random.nextInt(4)) {
      case 0 -> bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      case 1 -> bytes = Arrays.copyOf(good, random.nextInt(good.length));
      case 2 -> {
        bytes = new byte[random.nextInt(6000)];
        random.nextBytes(bytes);
      }
      default -> {}
    }
    return bytes;
  }
}
