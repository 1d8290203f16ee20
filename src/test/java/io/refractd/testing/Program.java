package io.refractd.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A child process whose output is kept in files. */
public final class Program implements AutoCloseable {
  public static final String LAUNCHER = Path.of("bin/refractd").toAbsolutePath().toString();
  public static final Duration PATIENCE = Duration.ofSeconds(60);

  /** A program that lives for seconds would spend most of its time in the optimising compiler. */
  private static final String QUICK_JIT = "-XX:TieredStopAtLevel=1";

  /** Undoes that, for a daemon that is to run as a station's does. */
  public static final String FULL_JIT = "-XX:TieredStopAtLevel=4";

  private final Process process;
  private final Path out;
  private final Path err;

  public Program(Path directory, String... command) throws IOException {
    this(directory, "", List.of(command));
  }

  public Program(Path directory, String javaOptions, List<String> command) throws IOException {
    out = Files.createTempFile(directory, "out", ".txt");
    err = Files.createTempFile(directory, "err", ".txt");
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    builder
        .environment()
        .put("JAVA_OPTS", "-Xmx64m " + (Load.LONG ? "" : QUICK_JIT + " ") + javaOptions);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  public Process process() {
    return process;
  }

  public String out() throws IOException {
    return Files.readString(out);
  }

  public String err() throws IOException {
    return Files.readString(err);
  }

  /** Waits for it to end by itself. */
  public int exitStatus() throws InterruptedException, IOException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(err()).isTrue();
    return process.exitValue();
  }

  public static void waitUntil(Callable<Boolean> condition) {
    await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10)).until(condition);
  }

  /** Asks it to end until it has, since socat can miss a signal that comes just before it waits. */
  public void end() {
    waitUntil(
        () -> {
          process.destroy();
          return process.waitFor(1, TimeUnit.SECONDS);
        });
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
