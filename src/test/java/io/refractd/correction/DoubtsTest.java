package io.refractd.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.record.LayoutReview;
import io.refractd.format.record.RecordEncoder;
import io.refractd.format.record.RecordFormat;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.utdf.UtdfEncoder;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;
import io.refractd.testing.Frames;
import io.refractd.testing.Needs;
import io.refractd.testing.Recorder;
import io.refractd.testing.Records;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each result says how far it can be trusted, in whatever way its format has. */
class DoubtsTest {
  private static final String AIR =
      " --latitude-deg 20 --height-m 10 --pressure-hpa 1008 --temperature-c 28 --humidity-pct 85";

  @ParameterizedTest
  @CsvSource({
    "atlas, 560",
    "gemini, 448",
    "single-layer, 560",
    "berman-rockwell, 560",
    "berman-rockwell-abbreviated, 560",
    "marini-murray, 560",
    "mendes-pavlis, 560"
  })
  void eachFormulasSigmasHoldAgainstAnOutsideTracer(String model, int count) {
    Run run =
        Run.of(
            "",
            "point "
                + Needs.shared("reference/radiate-rays.csv")
                + " --model "
                + model
                + " --accuracy pressure_hpa=0,temperature_c=0,humidity_pct=0");
    boolean anglesOnly = model.startsWith("berman");
    // That tracer's angles for light are faulty.
    List<Double> sigmas =
        run.rows().stream()
            .filter(
                row ->
                    !row.text("elevation_deg").isEmpty()
                        && (!anglesOnly || row.text("wavelength_nm").isEmpty()))
            .map(
                row ->
                    Math.abs(
                        anglesOnly
                            ? (row.get("elevation_correction_deg") - row.get("radiate_bending_deg"))
                                / row.get("elevation_sigma_deg")
                            : (row.get("range_correction_m") - row.get("radiate_delay_m"))
                                / row.get("range_sigma_m")))
            .toList();
    assertThat(sigmas).hasSize(count).allMatch(size -> size < 4);
    assertThat(sigmas).filteredOn(size -> size <= 2).hasSizeGreaterThanOrEqualTo(count * 9 / 10);
    assertThat(sigmas)
        .as("nor are they too wide")
        .filteredOn(size -> size > 0.5)
        .hasSizeGreaterThan(count / 3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "single-layer",
        "atlas",
        "gemini",
        "berman-rockwell",
        "mendes-pavlis --wavelength-nm 532"
      })
  void onThePadAFormulasSigmaCoversItsError(String model) {
    String rows = "range_m,elevation_deg\n5000,0.6\n3000,8\n20000,30\n";
    List<Table.Row> traced =
        Run.of(rows, "correct -" + AIR + (model.contains("nm") ? " --wavelength-nm 532" : ""))
            .rows();
    List<Table.Row> formula = Run.of(rows, "correct -" + AIR + " --model " + model).rows();
    for (int i = 0; i < 3; i++) {
      assertThat(formula.get(i).text("flags")).contains("outside-model");
      for (String[] names :
          new String[][] {
            {"true_range_m", "range_sigma_m"}, {"true_elevation_deg", "elevation_sigma_deg"}
          }) {
        if (!formula.get(i).text(names[0]).isEmpty()) {
          assertThat(formula.get(i).get(names[0]))
              .isCloseTo(traced.get(i).get(names[0]), within(2 * formula.get(i).get(names[1])));
        }
      }
    }
  }

  @Test
  void pointingHasTheSigmasOfTheCorrectionThatUndoesIt() {
    Table.Row aim =
        Run.of("true_range_m,true_elevation_deg\n2000000,5\n", "point -" + AIR).rows().get(0);
    Table.Row back =
        Run.of(
                "range_m,elevation_deg\n" + aim.text("range_m") + "," + aim.text("elevation_deg"),
                "correct -" + AIR)
            .rows()
            .get(0);
    assertThat(aim.get("range_sigma_m")).isCloseTo(back.get("range_sigma_m"), within(1e-3));
    assertThat(aim.get("elevation_sigma_deg"))
        .isCloseTo(back.get("elevation_sigma_deg"), within(1e-6));
  }

  @Test
  void theInstrumentsOwnDoubtIsFlagged() {
    assertThat(
            Run.of("range_m,elevation_deg,state\n9000,5,4\n9000,5,0\n9000,5,7\n", "correct -" + AIR)
                .column("flags"))
        .containsExactly("doubted", "", "already-corrected|doubted");
  }

  private static Sample published(int flags) {
    return new Sample()
        .timeNs(Frames.TIME_NS)
        .rangeM(5000)
        .azimuthDeg(10)
        .elevationDeg(1)
        .trueRangeM(4916)
        .trueElevationDeg(4.4)
        .flags(flags);
  }

  private static Sample through(Encoder encoder, InputFormat format, Sample frame) {
    TextBuffer out = new TextBuffer(128);
    encoder.encode(frame, out);
    return Recorder.decode(format, Arrays.copyOf(out.bytes(), out.length())).measurements.get(0);
  }

  private static String layout(String... bits) {
    StringBuilder text =
        new StringBuilder(
            """
            bytes = 27
            order = "big"
            sync = "FAF3"
            [fields]
            range_m = { at_bit = 16, bits = 64, type = "float" }
            azimuth_deg = { at_bit = 80, bits = 64, type = "float" }
            elevation_deg = { at_bit = 144, bits = 64, type = "float" }
            """);
    for (int i = 0; i < bits.length; i++) {
      text.append("%s = { at_bit = %s, bits = 1 }\n".formatted(bits[i], 208 + i));
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"utdf", "record"})
  void aFormatWithNoFlagsWithholdsWhatMayBeWorseThanNothingAndDoubtsAGuess(String name) {
    RecordLayout layout = Records.layout(layout("range_corrected", "angles_corrected", "valid"));
    Function<FrameFlag, Sample> send =
        flag ->
            through(
                name.equals("utdf") ? new UtdfEncoder() : new RecordEncoder(layout),
                name.equals("utdf")
                    ? new UtdfFormat(1, Double.NaN, false)
                    : new RecordFormat(layout, 1),
                published(flag.mask()));
    Sample outside = send.apply(FrameFlag.OUTSIDE_MODEL);
    assertThat(outside.state()).isZero();
    assertThat(outside.rangeM()).isCloseTo(5000, within(1e-3));
    assertThat(outside.elevationDeg()).isCloseTo(1, within(1e-6));
    assertThat(send.apply(FrameFlag.LATE).state()).isEqualTo(3);
    assertThat(
            List.of(
                FrameFlag.NO_WEATHER,
                FrameFlag.PARTIAL_WEATHER,
                FrameFlag.STALE_WEATHER,
                FrameFlag.DOUBTFUL_WEATHER))
        .allMatch(flag -> send.apply(flag).state() == 7);
  }

  @Test
  void aLayoutWithNoBitForDoubtIsWarnedOf() {
    assertThat(
            LayoutReview.outputWarnings(
                Records.layout(layout("range_corrected", "angles_corrected")), true))
        .singleElement()
        .asString()
        .contains("stale or doubtful");
    assertThat(
            LayoutReview.outputWarnings(
                Records.layout(layout("range_corrected", "angles_corrected", "valid")), true))
        .isEmpty();
  }
}
