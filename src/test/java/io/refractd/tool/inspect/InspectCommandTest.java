package io.refractd.tool.inspect;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.format.record.RecordFormat;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.format.wire.InputFormat;
import io.refractd.sample.Sample;
import io.refractd.testing.Frames;
import io.refractd.testing.Records;
import io.refractd.testing.Run;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class InspectCommandTest {
  private static final String WITH_LAYOUT =
      "inspect - --date 2026-03-01 --layout " + Records.PACKED;

  /** It starts in the middle of a record, and has some that are cut short. */
  private static byte[] capture(IntFunction<byte[]> records) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; i < 200; i++) {
      byte[] record = records.apply(i);
      int lost = i % 40 == 0 ? 7 : 0;
      bytes.write(record, lost, record.length - lost);
    }
    return bytes.toByteArray();
  }

  private static byte[] capture(InputFormat format) {
    return capture(
        i -> {
          Sample sample = new Sample().sensor(1).target(1 + i % 2).sample(i);
          sample.timeNs(Frames.TIME_NS + i * 100_000_000L).rangeM(9e5 - 311.7 * i + 4e5 * (i % 2));
          return format.write(sample.azimuthDeg(100 + i / 7.0).elevationDeg(5 + i / 13.0));
        });
  }

  private static InputFormat example(String name) {
    return new RecordFormat(
        Records.layout(Records.text(Path.of("config/example-" + name + ".toml"))), 1);
  }

  @Test
  void itSuggestsTheFrameFromACaptureAlone() {
    assertThat(Run.of(capture(i -> Records.ofPass(5000, i).bytes()), "inspect -").out())
        .contains(
            "bytes = 18\norder = \"big\"\nsync = \"FAF320\"\n",
            "check = { kind = \"crc-16-ccitt\", at_byte = 16, from_byte = 3 }");
    assertThat(Run.of(capture(example("float")), "inspect -").out())
        .contains("bytes = 64\norder = \"little\"\nsync = \"A55A", "\"crc-32\", at_byte = 60");
    assertThat(Run.of(capture(example("octal")), "inspect -").out())
        .contains("bytes = 49\nsync = \"2452");
    assertThat(Run.of(capture(new UtdfFormat(1, NaN, false)), "inspect -").out())
        .contains("bytes = 75\n", "0D 0A 01");
  }

  @Test
  void itSuggestsAChecksumOfWords() {
    for (boolean big : new boolean[] {true, false}) {
      assertThat(Run.of(capture(i -> Records.ofWords(i, big, Integer::sum)), "inspect -").out())
          .contains(
              big ? "order = \"big\"\nsync = \"A55A\"" : "order = \"little\"\nsync = \"5AA5\"",
              "check = { kind = \"word-sum-16\", at_byte = 12, from_byte = 2 }");
    }
    assertThat(Run.of(capture(i -> Records.ofWords(i, false, (a, b) -> a ^ b)), "inspect -").out())
        .contains("\"word-xor-16\", at_byte = 12, from_byte = 2")
        .doesNotContain("order");
  }

  @Test
  void noiseSuggestsNothing() {
    byte[] noise = new byte[5000];
    new Random(1).nextBytes(noise);
    Run run = Run.of(noise, "inspect -");
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("nothing repeats");
  }

  @Test
  void itShowsEachFieldRawAndScaledAndADamagedRecordToo() {
    byte[] good = new Records.Packed(3_600_250, 914.4, 90, -45, 8, 0).bytes();
    byte[] damaged = good.clone();
    damaged[9] ^= 1;
    Run run = Run.of(Frames.join(good, damaged, good), WITH_LAYOUT);
    assertThat(run.out().replaceAll(" +", " "))
        .contains(
            "range_yd 51-75 0x00007D0 2000 1000 range_m 914.4\n",
            "azimuth_deg 76-94 0x30000 131072 90\n",
            "elevation_deg 95-113 0x70000 -65536 -45\n",
            "the time is 2026-03-01T01:00:00.250",
            "the check passes",
            "the check FAILS",
            "2 good, 0 with a value that cannot be; bytes in no record: 18");
    assertThat(run.status()).isOne();
    assertThat(Run.of(good, WITH_LAYOUT).status()).isZero();
  }
}
