package io.refractd.fuzz;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * What Jazzer calls, for {@code bin/fuzz}. Both the length of a run and the limit on one input are
 * counted in processor time, so that a busy machine neither shortens a run nor fakes a hang.
 */
public final class Fuzzer {
  private static final long HANG_S = 15;

  /** A deadlock uses no processor time. Watches are a second apart, and stop with the process. */
  private static final int DEADLOCK_WATCHES = 300;

  private static final Target TARGET = Target.named(System.getProperty("fuzz.target"));
  private static final Path FINDINGS = Path.of(System.getProperty("fuzz.findings"));
  private static final Scratch SCRATCH = new Scratch(Path.of(System.getProperty("java.io.tmpdir")));

  private static volatile byte[] input = {};
  private static volatile long runs;
  private static long runsSeen;
  private static long progressS;
  private static int idleWatches;

  private Fuzzer() {}

  /** Jazzer calls this once. */
  public static void fuzzerInitialize() {
    Executors.newSingleThreadScheduledExecutor()
        .scheduleWithFixedDelay(Fuzzer::watch, 1, 1, TimeUnit.SECONDS);
  }

  public static void fuzzerTestOneInput(byte[] bytes) {
    input = bytes;
    runs++;
    TARGET.check(bytes, SCRATCH);
  }

  private static void watch() {
    long seconds =
        TimeUnit.NANOSECONDS.toSeconds(
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime());
    if (runs != runsSeen) {
      runsSeen = runs;
      progressS = seconds;
      idleWatches = 0;
    }
    boolean hung = seconds - progressS > HANG_S || ++idleWatches > DEADLOCK_WATCHES;
    if (hung) {
      keepHang();
    }
    if (hung || seconds >= Long.getLong("fuzz.seconds")) {
      System.err.println("== Done: " + runs + " runs in " + seconds + " s of processor time");
      Runtime.getRuntime().halt(0);
    }
  }

  private static void keepHang() {
    System.err.println("== Hang");
    Arrays.stream(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
        .forEach(System.err::print);
    try {
      Files.write(FINDINGS.resolve("hang-%08x".formatted(Arrays.hashCode(input))), input);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
