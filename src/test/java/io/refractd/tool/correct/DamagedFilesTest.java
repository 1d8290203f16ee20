package io.refractd.tool.correct;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.format.file.crd.CrdTest;
import io.refractd.format.file.tdm.TdmTest;
import io.refractd.testing.Run;
import io.refractd.testing.Utdf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is done to a file, the command ends in order, and a value that it lacks is flagged. */
class DamagedFilesTest {
  private static final List<String> WORDS =
      List.of(
          "",
          "-1",
          "na",
          "0",
          "1e999",
          "1e-999",
          "99999999999999999999",
          "−5",
          "\"",
          "\n",
          "\0",
          "<",
          "=",
          "H4",
          "H8",
          "META_START",
          "DATA_STOP");

  static Stream<Arguments> files() {
    String tdm = TdmTest.CORRECT + "--tdm-range round-trip";
    String utdf = new String(Utdf.example().array(), ISO_8859_1).repeat(3);
    String row = "--model single-layer --standard-weather ";
    return Stream.of(
        Arguments.of(CrdTest.PASS, CrdTest.CORRECT, "crd"),
        Arguments.of(TdmTest.KVN, tdm, "tdm"),
        Arguments.of(TdmTest.XML, tdm, "tdm"),
        Arguments.of(utdf, TdmTest.CORRECT, "utdf"),
        Arguments.of(
            "time;note;range_m;elevation_deg\n29.02.2024 12:00;\"a\";900000,5;5\n",
            "correct - " + row,
            "csv"),
        Arguments.of(
            WeatherFilesTest.RINEX,
            "correct CRD --latitude-deg 45 --height-m 100 --model mendes-pavlis --weather FILE",
            "csv"),
        Arguments.of(
            PredictionTest.cpf(),
            "point --model single-layer --standard-weather --pad 1 --step-s 300 --stations PADS"
                + " --cpf FILE",
            ""));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("files")
  void noDamageGivesAStackTraceOrAnUnflaggedGap(
      String good, String command, String format, @TempDir Path directory) throws IOException {
    Path file = directory.resolve("damaged");
    String arguments =
        command
            .replace("FILE", file.toString())
            .replace("CRD", Files.writeString(directory.resolve("pass"), CrdTest.PASS).toString())
            .replace(
                "PADS",
                Files.writeString(directory.resolve("pads"), "pad,x_m,y_m,z_m\n1,6378137,0,0\n")
                    .toString());
    Random random = new Random(4);
    for (int trial = 0; trial < Integer.getInteger("trials", 40); trial++) {
      byte[] bytes = damage(damage(good, random), random).getBytes(ISO_8859_1);
      Files.write(file, bytes);
      boolean rewrites = trial % 2 == 1 && !format.isEmpty();
      Run run = Run.of(bytes, arguments + (rewrites ? " --to " + format : ""));
      assertThat(run.status() == 0 || !run.err().isEmpty()).isTrue();
      assertThat(run.err()).doesNotContain("internal error", "null");
      if (!rewrites) {
        // A row with none of its results, and no flag. Columns may follow the flags.
        assertThat(run.out().lines())
            .noneMatch(
                line ->
                    line.matches(".*,,,,,,,,[a-z-]*,,*")
                        && !line.matches(".*,(rejected|uncorrected),,*"));
      }
    }
  }

  private static String damage(String text, Random random) {
    int at = random.nextInt(text.length() + 1);
    String before = text.substring(0, at);
    String after = text.substring(at);
    return switch (random.nextInt(8)) {
      case 0 -> before;
      case 1 -> before + text.substring(random.nextInt(text.length() + 1));
      case 2, 3 -> before + (char) random.nextInt(256) + after.replaceFirst("(?s).", "");
      default ->
          before
              + after.replaceFirst("(?<![\\w.])[\\w.]+", WORDS.get(random.nextInt(WORDS.size())));
    };
  }
}
