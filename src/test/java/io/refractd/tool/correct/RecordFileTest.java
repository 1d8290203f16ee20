package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Frames;
import io.refractd.testing.Records;
import io.refractd.testing.Records.Packed;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecordFileTest {
  private static final String AIR =
      "correct -"
          + Run.NO_ELECTRONS
          + "--latitude-deg 39 --height-m 85 --pressure-hpa 1003 --temperature-c 21"
          + " --humidity-pct 70";
  private static final String UNDATED = AIR + " --layout " + Records.PACKED;
  private static final String CORRECT = UNDATED + " --date 2026-03-01";
  private static final byte[] PASS =
      Frames.join(
          IntStream.range(0, 4)
              .mapToObj(i -> Records.ofPass(86_399_800, i).bytes())
              .toArray(byte[][]::new));

  private static byte[] rewritten(byte[] capture) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Run.on(
        new Terminal(
            new ByteArrayInputStream(capture),
            out,
            new PrintStream(OutputStream.nullOutputStream())),
        (CORRECT + " --to record").split(" "));
    return out.toByteArray();
  }

  @Test
  void theDateIsTheFirstRecordsAndTurnsAtMidnight() {
    Run run = Run.of(PASS, CORRECT);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.column("time").get(1)).startsWith("2026-03-01T23:59:59.9");
    assertThat(run.column("time").get(2)).startsWith("2026-03-02T00:00:00.0");
    assertThat(Run.of(Records.ofPass(0, 0).bytes(), CORRECT).column("time").get(0))
        .startsWith("2026-03-01T00:00");
    assertThat(Run.of(PASS, UNDATED).err()).contains("--date");
  }

  @Test
  void theDateTurnsWhileTheRadarIsStillAcquiring() {
    byte[] capture =
        Frames.join(
            IntStream.range(0, 21)
                .mapToObj(
                    i ->
                        new Packed(
                                (86_399_000 + 100 * i) % 86_400_000,
                                9e5,
                                100,
                                5,
                                i < 20 ? 0 : Packed.VALID,
                                0)
                            .bytes())
                .toArray(byte[][]::new));
    assertThat(Run.of(capture, CORRECT).column("time").get(20)).startsWith("2026-03-02T00:00:01");
  }

  @Test
  void recordsGetWhatATableGetsOnceAndDamageIsKept() {
    byte[] noise = {1, 2, 3};
    byte[] capture = Frames.join(noise, PASS, Arrays.copyOf(PASS, 5));
    byte[] out = rewritten(capture);
    assertThat(out).hasSameSizeAs(capture).startsWith(noise).endsWith(Arrays.copyOf(PASS, 5));
    Packed sent = Packed.of(PASS);
    Packed back = Packed.of(Arrays.copyOfRange(out, 3, 21));
    String csv =
        "time,range_m,elevation_deg\n2026-03-01T23:59:59.8Z,"
            + sent.rangeM()
            + ","
            + sent.elevationDeg();
    Table.Row row = Run.of(csv + "\n", AIR).rows().get(0);
    assertThat(back.rangeM()).isCloseTo(row.get("true_range_m"), within(Records.PACKED_M / 2));
    assertThat(back.elevationDeg())
        .isCloseTo(row.get("true_elevation_deg"), within(Records.PACKED_DEG / 2));
    assertThat(back.bits()).isEqualTo(0b1110);
    Packed again = Packed.of(Arrays.copyOfRange(rewritten(out), 3, 21));
    assertThat(again).usingRecursiveComparison().ignoringFields("bits").isEqualTo(back);
    Run run = Run.of(capture, CORRECT);
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("-:1: bytes that are in no record", "-:5: the file is cut off");
  }

  @Test
  void aCaptureOfAnotherLayoutGivesNoOutput() {
    Run run = Run.of(new byte[100], CORRECT + " --to record");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("no record in it fits");
  }
}
