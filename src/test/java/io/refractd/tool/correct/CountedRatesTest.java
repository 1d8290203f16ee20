package io.refractd.tool.correct;

import static io.refractd.tool.correct.RangeRatesTest.AIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.file.tdm.TdmTest;
import io.refractd.testing.Flight;
import io.refractd.testing.Orekit;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import io.refractd.testing.Utdf;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Doppler in TDM and UTDF files. A true mean rate is the change of the true range over its count.
 */
class CountedRatesTest {
  private static final String CORRECT = "correct -" + AIR;
  private static final String TDM = CORRECT + "--tdm-range one-way ";
  private static final Flight PASS = Flight.orbit(500e3, 2);
  private static final double NOISE_DEG = Math.toDegrees(1e-4);
  private static final double COUNTS_PER_M = 2 * 5.69e9 * 1000 * 240 / 221 / 299_792_458;

  private static byte[] fault(String name) throws IOException {
    return Files.readAllBytes(Path.of("src/test/resources/faults", name));
  }

  private static double[] column(List<Table.Row> rows, String name) {
    return rows.stream().mapToDouble(row -> row.get(name)).toArray();
  }

  @Test
  void aTdmCountTaggedAtItsStartIsCorrectedOverTheCount() throws IOException {
    Run run = Run.of(fault("count-tagged-at-start.tdm"), TDM + "--to tdm");
    assertThat(Orekit.tdm(run.out(), "DOPPLER_INTEGRATED")[0]).isCloseTo(-6885.882, within(1e-3));
  }

  @Test
  void aUtdfCountIsCorrectedOverTheCount() throws IOException {
    List<Table.Row> rows = Run.of(fault("mean-rate.utd"), CORRECT).rows();
    double[] trueM = column(rows, "true_range_m");
    assertThat(rows.get(2).get("true_range_rate_mps")).isCloseTo(-6885.882, within(1e-3));
    for (int i = 1; i < rows.size(); i++) {
      assertThat(rows.get(i).get("true_range_rate_mps"))
          .isCloseTo((trueM[i] - trueM[i - 1]) / 10, within(3e-4));
    }
  }

  /** The pass at 10 Hz, with a Doppler record at each sample from one index to another. */
  private static String tdm(
      String metadata,
      int samples,
      int from,
      int to,
      IntToDoubleFunction errorDeg,
      IntToDoubleFunction rateMps) {
    String key = metadata.isEmpty() ? "DOPPLER_INSTANTANEOUS" : "DOPPLER_INTEGRATED";
    StringBuilder data = new StringBuilder();
    for (int i = 0; i < samples; i++) {
      String at = " = " + Instant.ofEpochMilli(1_700_000_000_000L + 100L * i) + " ";
      data.append("RANGE" + at + PASS.rangeM(i / 10.0) / 1000 + "\n");
      data.append(
          "ANGLE_2" + at + (PASS.elevationDeg(i / 10.0) + errorDeg.applyAsDouble(i)) + "\n");
      data.append(i >= from && i < to ? key + at + rateMps.applyAsDouble(i) / 1000 + "\n" : "");
    }
    return TdmTest.KVN
        .replace("RANGE_UNITS", metadata + "RANGE_UNITS")
        .replaceFirst("(?s)RANGE = .*2.984\n", data.toString());
  }

  @ParameterizedTest
  @CsvSource({"START, 0", "MIDDLE, 50", "END, 100"})
  void theTagMayBeAnywhereInItsCount(String place, int before) {
    String file =
        tdm(
            "INTEGRATION_INTERVAL = 10\nINTEGRATION_REF = " + place + "\n",
            120,
            before,
            before + 20,
            i -> 0,
            i -> (PASS.rangeM((i - before + 100) / 10.0) - PASS.rangeM((i - before) / 10.0)) / 10);
    String written = Run.of(file, TDM + "--to tdm").out();
    double[] trueM = Orekit.tdm(written, "RANGE");
    double[] expected =
        IntStream.range(0, 20).mapToDouble(i -> (trueM[i + 100] - trueM[i]) / 10).toArray();
    assertThat(Orekit.tdm(written, "DOPPLER_INTEGRATED")).containsExactly(expected, within(1e-3));
    double[] inTable = column(Run.of(file, TDM).rows(), "true_range_rate_mps");
    assertThat(Arrays.copyOfRange(inTable, before, before + 20))
        .containsExactly(expected, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"'', is absent", "INTEGRATION_REF = LATE, is not START"})
  void aTagOfUnknownPlaceIsSaid(String line, String message) {
    String file =
        tdm(
            "INTEGRATION_INTERVAL = 1\n" + line + "\n",
            20,
            5,
            6,
            i -> 0,
            i -> PASS.rangeRateMps(0.5));
    assertThat(Run.of(file, TDM).err()).contains("INTEGRATION_REF", message);
  }

  @Test
  void inATdmNoiseAWildAngleAndAFalseRateSpoilNoOtherRate() {
    Random random = new Random(3);
    String file =
        tdm(
            "",
            200,
            0,
            200,
            i -> NOISE_DEG * random.nextGaussian() + (i == 80 ? 20 : 0) + (i >= 150 ? 0.2 : 0),
            i -> i == 120 ? 0 : PASS.rangeRateMps(i / 10.0));
    String clean = tdm("", 201, 0, 0, i -> 0, i -> 0);
    double[] trueM = column(Run.of(clean, TDM).rows(), "true_range_m");
    double[] rates = column(Run.of(file, TDM).rows(), "true_range_rate_mps");
    assertThat(IntStream.range(0, 200).filter(i -> Double.isNaN(rates[i])))
        .containsExactly(80, 120);
    for (int i = 1; i < 150; i++) {
      assertThat(Math.abs(rates[i] - (trueM[i + 1] - trueM[i - 1]) / 0.2) > 0.05)
          .as("rate " + i)
          .isFalse();
    }
    Run run = Run.of(file, TDM + "--to tdm");
    assertThat(run.err()).contains("this rate is not corrected");
    assertThat(run.out()).containsPattern("COMMENT DOPPLER_INSTANTANEOUS = \\S+ 0.0\n");
    assertThat(Orekit.tdm(run.out(), "DOPPLER_INSTANTANEOUS"))
        .containsExactly(Arrays.stream(rates).filter(Double::isFinite).toArray(), within(1e-5));
  }

  private static byte[] rewritten(byte[] file) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Run.on(
        new Terminal(
            new ByteArrayInputStream(file), out, new PrintStream(OutputStream.nullOutputStream())),
        (CORRECT + "--to utdf").split(" +"));
    return out.toByteArray();
  }

  @Test
  void aCounterThatHasStoppedGivesNoRate() throws IOException {
    byte[] file = fault("frozen-count.utd");
    Run run = Run.of(file, CORRECT);
    assertThat(run.column("range_rate_mps")).containsExactly("", "", "");
    assertThat(run.column("true_range_rate_mps")).containsOnly("");
    assertThat(run.column("true_range_m")).doesNotContain("");
    assertThat(run.err()).contains("it has stopped");
    assertThat(rewritten(file)[2 * 75 + Utdf.VALIDITY]).isEqualTo((byte) 0x35);
  }

  /** An S-band record of the pass at 10 Hz. */
  private static ByteBuffer record(int i, double errorDeg) {
    double rangeM = PASS.rangeM(i / 10.0);
    ByteBuffer record = Utdf.example().putInt(10, 1000 + i / 10).putInt(14, 100_000 * (i % 10));
    record.put(Utdf.VALIDITY, (byte) 7).put(51, (byte) 0x34);
    Utdf.angleDeg(record, 2, PASS.elevationDeg(i / 10.0) + errorDeg);
    Utdf.u48(record, 26, Math.round(rangeM / Utdf.M_PER_COUNT));
    return Utdf.u48(record, 32, Math.round(24e6 * i - rangeM * COUNTS_PER_M));
  }

  @Test
  void aCorrectedCountTakesNoHarmFromNoiseAWildAngleOrARecordSentTwice() {
    Random random = new Random(4);
    ByteArrayOutputStream clean = new ByteArrayOutputStream();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    for (int i = 0; i < 150; i++) {
      clean.writeBytes(record(i, 0).array());
      byte[] record = record(i, i == 100 ? 20 : NOISE_DEG * random.nextGaussian()).array();
      file.writeBytes(record);
      file.writeBytes(i == 120 ? record : new byte[0]);
    }
    double[] trueM = column(Run.of(clean.toByteArray(), CORRECT).rows(), "true_range_m");
    double[] rates =
        column(Run.of(rewritten(file.toByteArray()), CORRECT).rows(), "true_range_rate_mps");
    for (int i = 60; i < 150; i++) {
      if (i != 100 && i != 101) {
        assertThat(rates[i > 120 ? i + 1 : i])
            .as("record " + i)
            .isCloseTo((trueM[i] - trueM[i - 1]) * 10, within(0.05));
      }
    }
    assertThat(rates[100]).isNaN();
    assertThat(rates[101]).isCloseTo((trueM[101] - trueM[99]) * 5, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(bytes = {0x07, 0x37})
  void aCountThatItsRangesContradictGivesNoRateEvenIfItCameCorrected(byte validity) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    // Only the bias is counted, as when the receiver has lost the signal.
    IntStream.range(0, 8)
        .forEach(
            i ->
                file.writeBytes(
                    Utdf.u48(record(10 * i, 0).put(Utdf.VALIDITY, validity), 32, 240_000_000L * i)
                        .array()));
    assertThat(Run.of(file.toByteArray(), CORRECT).column("true_range_rate_mps")).containsOnly("");
  }
}
