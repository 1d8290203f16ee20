package io.refractd.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each fuzz target on its seeds and on what has been found, without a fuzzer. */
class SeedsTest {
  private static final Path INPUTS = Path.of("src/test/resources/fuzz");
  private static final Path MANUAL = Path.of("docs/fuzzing.md");
  private static final Pattern PARSER =
      Pattern.compile(
          "/(?:format|station|client|journal)/(?:.*/)?(\\w+(?:Decoder|Reader|File))\\.java");

  @TempDir Path folder;

  static List<Path> inputs() throws IOException {
    try (Stream<Path> files = Files.walk(INPUTS)) {
      return files.filter(file -> INPUTS.relativize(file).getNameCount() == 2).sorted().toList();
    }
  }

  /** A seed that is refused would leave the fuzzer at the parser's door. */
  @ParameterizedTest
  @MethodSource("inputs")
  void aSeedIsReadAndAFindingStaysMended(Path input) throws IOException {
    Target target = Target.named(input.getParent().getFileName().toString());
    Exception refusal = target.check(Files.readAllBytes(input), new Scratch(folder));
    if (input.getFileName().toString().startsWith("seed")) {
      assertThat(refusal).as("%s", input).isNull();
      assertThat(Files.size(input)).as("bin/fuzz cuts an input off here").isLessThan(8192);
    }
  }

  @Test
  void theManualNamesATargetForEveryDecoderAndFileReader() throws IOException {
    try (Stream<Path> sources = Files.walk(Path.of("src/main/java"))) {
      List<String> parsers =
          sources
              .map(source -> PARSER.matcher(source.toString()))
              .filter(Matcher::find)
              // It reads back only what this process has written.
              .filter(name -> !name.group(1).equals("ScratchFile"))
              .map(name -> "`" + name.group(1) + "`")
              .toList();
      assertThat(parsers).hasSizeGreaterThan(20);
      assertThat(Files.readString(MANUAL)).contains(parsers);
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyTargetHasSeedsAndARowInTheManual(Target target) throws IOException {
    assertThat(Files.readString(MANUAL)).contains("| `" + MessageWording.label(target) + "` |");
    assertThat(INPUTS.resolve(MessageWording.label(target))).isDirectoryContaining("glob:**/seed*");
  }
}
