package io.refractd.client;

import static io.refractd.client.PairScript.A;
import static io.refractd.client.PairScript.B;
import static io.refractd.client.PairScript.usual;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.sample.PositionField;
import io.refractd.sample.frame.PositionFrame;
import io.refractd.testing.Frames;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The C example plays the same scripts as the Java client. {@link PairIT} tries its sockets. */
class ExampleSubscriberTest {
  static final Path SOURCE = Path.of("src/example/subscriber.c").toAbsolutePath();

  /** This feeds the example from a pipe, so that the order of the two sides' frames is exact. */
  private static final String PLAYER =
      """
      #define main example_main
      #include "%s"
      #undef main
      int main(int argc, char **argv) {
        side_count = atoi(argv[argc - 1]);
        sides[0].host = "a", sides[1].host = "b", sides[0].port = sides[1].port = "1";
        for (int side; (side = getchar()) != EOF;) {
          sides[side].length = fread(sides[side].held, 1, getchar(), stdin);
          if (!take_bytes(side)) return 1;
        }
        now_s = 60;
        report_silence_and_losses();
        sides[0].heard_s = now_s, sides[0].lacked = 0;
        report_silence_and_losses();
        return 0;
      }
      """;

  @TempDir static Path directory;

  private record Printed(String out, String err) {}

  @BeforeAll
  static void compile() throws Exception {
    Needs.program("cc");
    Files.writeString(directory.resolve("player.c"), PLAYER.formatted(SOURCE));
    try (Program cc = new Program(directory, "cc", "-std=c99", "-O1", "-o", "player", "player.c")) {
      assertThat(cc.exitStatus()).as(cc.err()).isZero();
    }
  }

  private static Printed play(List<PairScript.Step> steps, int sides) throws Exception {
    try (Program player = new Program(directory, directory + "/player", "" + sides)) {
      try (OutputStream in = new BufferedOutputStream(player.process().getOutputStream())) {
        for (PairScript.Step step : steps) {
          in.write(new byte[] {(byte) step.side(), (byte) step.frame().length});
          in.write(step.frame());
        }
      }
      assertThat(player.exitStatus()).isZero();
      return new Printed(player.out(), player.err());
    }
  }

  @Test
  void aPairGivesEachPositionOnce() throws Exception {
    io.refractd.sample.Sample frame = new io.refractd.sample.Sample().run(7).sequence(1).timeNs(1);
    PositionField.ALL.forEach(field -> frame.position(field, field.ordinal() + 1));
    List<PairScript.Step> steps = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      steps.add(new PairScript.Step(side, Frames.corrected(frame)));
      steps.add(new PairScript.Step(side, new PositionFrame().encode(frame)));
    }
    assertThat(play(steps, 2).out())
        .containsOnlyOnce(
            "x_m=1.000000 y_m=2.000000 z_m=3.000000 target_height_m=6.000000 variance_m2=29.0");
  }

  static Stream<Double> numbers(String name, String text) {
    return Pattern.compile(name + "([\\d.]+)")
        .matcher(text)
        .results()
        .map(found -> Double.valueOf(found.group(1)));
  }

  @Test
  void eachSampleIsPrintedOnceAndOnlyWhatBothLostIsMissed() throws Exception {
    for (PairScript script : PairScript.all(6000)) {
      Printed printed = play(script.steps, 2);
      assertThat(numbers("true_range_m=", printed.out()).map(m -> m + 5).sorted().toList())
          .as(script.name)
          .isEqualTo(script.ranges.stream().sorted().toList());
      assertThat(numbers("missed ", printed.err()).mapToLong(Double::longValue).sum())
          .as(script.name)
          .isEqualTo(script.missed);
      assertThat(printed.err()).as(script.name).doesNotContain("disagree");
    }
  }

  @Test
  void itReportsDisagreementAndSilence() throws Exception {
    PairScript script = new PairScript("");
    script.give(A, usual(0), 5, 0).give(B, usual(0), 5.49, 0);
    script.give(B, usual(1), 5, 0).give(A, usual(1), 5.51, 0);
    assertThat(play(script.steps, 2).err().lines())
        .containsExactly(
            "the sides disagree on sample 1 of sensor 1",
            "a:1 is silent",
            "b:1 is silent",
            "a:1 is back");
  }

  @Test
  void withOneDaemonOtherSensorsFramesAreNoGap() throws Exception {
    PairScript script = new PairScript("").give(A, 0, 2, PairScript::usual).heartbeat(A, 3);
    script.give(A, 2, 3, PairScript::usual).lose(A, 1).heartbeat(A, 2);
    List<PairScript.Step> steps = script.steps.stream().filter(step -> step.side() == A).toList();
    assertThat(numbers("gap before ", play(steps, 1).err())).containsExactly(8.0);
  }
}
