package io.refractd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Program;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** What other programs say. */
final class Output {
  private Output() {}

  /** Runs a command that must succeed, and gives its standard output and then its errors. */
  static String of(Path directory, String... command) throws Exception {
    try (Program program = new Program(directory, command)) {
      int status = program.exitStatus();
      String said = program.out() + program.err();
      assertThat(status).as(said).isZero();
      return said;
    }
  }

  /** Waits for a text to match, and gives the first group. */
  static String await(Callable<String> text, String regex) throws Exception {
    eventually(() -> assertThat(text.call()).containsPattern(regex));
    return Pattern.compile(regex).matcher(text.call()).results().findFirst().orElseThrow().group(1);
  }

  static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofMillis(50))
        .untilAsserted(assertion);
  }
}
