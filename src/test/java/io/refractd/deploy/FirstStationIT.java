package io.refractd.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.station.StationFile;
import io.refractd.testing.Needs;
import io.refractd.testing.Ports;
import io.refractd.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/first-station.md with the tarball, and compares what each command prints. */
class FirstStationIT {
  private static final Path PAGE = Path.of("docs/first-station.md");
  private static final String OMITTED = "...";

  /** A row of {@code watch}. Its true range, sigma and true elevation depend on the season. */
  private static final Pattern FRAME =
      Pattern.compile("(?<=\\d\\.\\d{3}) +(\\d{7}\\.\\d+) +(\\S+) +(5\\.0+) +(\\S+) +\\S+");

  /** Times, ages, the run's number and the length of the warm-up differ from start to start. */
  private static final Pattern VARYING =
      Pattern.compile(
          "[\\d-]{10}T|\\d\\d:\\d\\d:[\\d.]+|\\d+(?= s\\b)|(?<=run )\\d+|(?<=up with )\\d+");

  @TempDir Path directory;

  /** A command on the page, and the lines that are shown under it. */
  private record Step(String command, String shown) {}

  @Test
  void everyCommandPrintsWhatThePageShows() throws Exception {
    Needs.program("bash");
    Needs.program("curl");
    String page = onFreePorts(Files.readString(PAGE));
    String tarball = "refractd-" + System.getProperty("refractd.version") + ".tar.gz";
    Files.copy(Path.of("target", tarball), directory.resolve(tarball));
    List<Step> steps = steps(page);

    follow(directory, steps.get(0));
    Path home = directory.resolve(steps.get(1).command().replaceFirst("^cd ", ""));
    Files.writeString(home.resolve("station.toml"), blocks(page, "toml").get(0));
    follow(home, steps.get(2));
    Step run = steps.get(3);
    try (Program daemon = new Program(home, "bash", "-c", "exec " + run.command())) {
      Output.await(daemon::err, "(ready.*\n)");
      compare(run, daemon.err());
      assertThat(steps.subList(4, steps.size())).isNotEmpty();
      for (Step step : steps.subList(4, steps.size())) {
        follow(home, step);
      }
    }
  }

  @Test
  void theRealInstrumentsFitIntoTheStationFile() throws Exception {
    List<String> files = blocks(Files.readString(PAGE), "toml");
    String withoutInputs = files.get(0).replaceAll("(?s)\\[\\[input]].*?\n\n", "");
    Path file = Files.writeString(directory.resolve("real.toml"), withoutInputs + files.get(1));
    assertThat(StationFile.read(file).inputs()).hasSize(2);
  }

  private static void follow(Path home, Step step) throws Exception {
    // A short command ends sooner without the JVM's optimising compiler.
    String script = "exec 2>&1; JAVA_OPTS+=' -XX:TieredStopAtLevel=1'; " + step.command();
    if (step.command().contains("http://")) {
      // A question changes nothing, so it is repeated until the daemon has read what was sent.
      Output.eventually(() -> compare(step, Output.of(home, "bash", "-c", script)));
    } else {
      compare(step, Output.of(home, "bash", "-c", script));
    }
  }

  private static void compare(Step step, String printed) {
    List<String> shown = steadyLines(step.shown());
    if (shown.contains(OMITTED)) {
      assertThat(steadyLines(printed))
          .as(step.command())
          .containsSubsequence(shown.stream().filter(line -> !line.equals(OMITTED)).toList());
    } else {
      assertThat(steadyLines(printed)).as(step.command()).isEqualTo(shown);
    }
    FRAME
        .matcher(step.shown())
        .results()
        .forEach(
            row -> {
              var real = FRAME.matcher(printed).results().findFirst().orElseThrow();
              assertNear(real.group(1), row.group(1), 0.5);
              assertNear(real.group(2), row.group(2), 0.1);
              assertNear(real.group(4), row.group(4), 0.002);
            });
  }

  private static void assertNear(String printed, String shown, double margin) {
    assertThat(Double.parseDouble(printed)).isCloseTo(Double.parseDouble(shown), within(margin));
  }

  private static List<String> steadyLines(String text) {
    String steady = VARYING.matcher(FRAME.matcher(text).replaceAll(" $3")).replaceAll("#");
    return steady.lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }

  private static List<Step> steps(String page) {
    return blocks(page, "console").stream()
        .flatMap(block -> Stream.of(block.split("(?m)^\\$ ")).skip(1))
        .map(text -> text.split("\n", 2))
        .map(parts -> new Step(parts[0], parts[1]))
        .toList();
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static String onFreePorts(String page) throws IOException {
    for (int port : List.of(7401, 7402, 7501, 9464)) {
      page = page.replaceAll("\\b" + port + "\\b", "" + Ports.reserve());
    }
    return page;
  }
}
