package io.refractd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Run;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.io.output.BrokenOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Results that cannot be written, or would overwrite their own input, are status 2. */
class FailedOutputTest {
  private static final String FULL = "No space left on device";

  private static Run refusedWith(String cause, String arguments) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new ByteArrayInputStream("range_km,elevation_deg\n2000,5\n".getBytes(UTF_8)),
            new BrokenOutputStream(() -> new IOException(cause)),
            new PrintStream(err, true, UTF_8));
    return new Run(Run.on(terminal, arguments.split(" ")), "", err.toString(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--help",
        "--version",
        "check --config config/station.toml",
        "replay src/test/resources/released/journal-2",
        "correct - --latitude-deg 20 --height-m 10 --pressure-hpa 1008 --temperature-c 28"
            + " --humidity-pct 85"
      })
  void aFullDiskIsAFailureAndAReaderThatHasGoneIsNot(String arguments) {
    Run full = refusedWith(FULL, arguments);
    assertThat(full.status()).isEqualTo(2);
    assertThat(full.err()).containsOnlyOnce("refractd: standard output: " + FULL);
    assertThat(refusedWith("Broken pipe", arguments).status()).isZero();
  }

  @Test
  void watchSaysSoToo() throws Exception {
    try (ServerSocket output = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      CompletableFuture<Run> watch =
          CompletableFuture.supplyAsync(
              () -> refusedWith(FULL, "watch tcp://127.0.0.1:" + output.getLocalPort()));
      try (Socket watcher = output.accept()) {
        watcher
            .getOutputStream()
            .write("{\"sequence\": 1, \"true_range_m\": 2000000.125}\n".getBytes(UTF_8));
        assertThat(watch.join().status()).isEqualTo(2);
        assertThat(watch.join().err()).contains("standard output: " + FULL);
      }
    }
  }

  @Test
  void anOptionDoesNotOverwriteAnInput(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("soundings.txt"), "kept");
    Run run = Run.of("", "assess " + file + " --write-climate " + folder + "/./soundings.txt");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--write-climate is the same file as " + file);
    assertThat(file).hasContent("kept");
  }
}
