package io.refractd.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;

/** How fast {@code correct} starts and runs, into a pipe and in a 64 MB heap. */
final class FileSpeed {
  private static final int ROWS = 4_000_000;
  private static final int ROUNDS = 3;
  private static final int STARTS = 5;
  private static final String OPTIONS =
      " --pressure-hpa 1000 --temperature-c 15 --humidity-pct 60 --latitude-deg 45 --height-m 100"
          + " --longitude-deg 10 --frequency-mhz 5600";
  private static final String MAWK =
      "mawk -F, '{ r = 2.4 / sin(($4 + 1) * 0.01745); e = r / 300;"
          + " printf \"%s,%.6f,%.9f,%.6f,%.9f\\n\", $0, $2 - r, $4 - e, r, e }' far.csv";

  /** One run's time, and the most memory that its process held. */
  private record Cost(double seconds, double megabytes) {}

  private final Rig rig;

  FileSpeed(Rig rig) {
    this.rig = rig;
  }

  void run() throws Exception {
    // A near target is from 0.5° up, and at most 60 km away, which is inside the air.
    rig.run(
        "sh",
        "-c",
        "%s >far.csv & %s >near.csv; wait; head -n %d far.csv >tenth.csv; head -n 2 far.csv >one.csv"
            .formatted(rows(1e6, 3e6, 3), rows(1e3, 6e4, 0.5), ROWS / 10 + 1));
    List<Cost> far = new ArrayList<>();
    List<Cost> near = new ArrayList<>();
    List<Cost> tenth = new ArrayList<>();
    List<Cost> mawk = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      far.add(cost(correct("far.csv"), ROWS));
      near.add(cost(correct("near.csv"), ROWS));
      tenth.add(cost(correct("tenth.csv"), ROWS / 10));
      mawk.add(cost(MAWK, ROWS));
    }
    double farS = median(far, Cost::seconds);
    double nearS = median(near, Cost::seconds);
    double mawkS = median(mawk, Cost::seconds);
    double tenthS = median(tenth, Cost::seconds);
    double farMb = median(far, Cost::megabytes);
    double tenthMb = median(tenth, Cost::megabytes);
    Bench.row(
        "`correct` on 4 million rows | %.1f s | mawk, %.1f s | %.1f times faster",
        farS, mawkS, mawkS / farS);
    Bench.row(
        "the same on near targets | %.1f s | far ones, %.1f s | %.2f", nearS, farS, nearS / farS);
    Bench.row(
        "`correct` on ten times the rows | %.1f s, %.0f MB | 400,000 rows, %.1f s, %.0f MB | %.1f"
            + " in time, %.2f in memory",
        farS, farMb, tenthS, tenthMb, farS / tenthS, farMb / tenthMb);
    start();
  }

  private void start() throws Exception {
    List<Cost> shared = new ArrayList<>();
    List<Cost> unshared = new ArrayList<>();
    for (int round = 0; round < STARTS; round++) {
      shared.add(cost(correct("one.csv"), 1));
      unshared.add(cost("REFRACTD_SHARING=off " + correct("one.csv"), 1));
    }
    double sharedS = median(shared, Cost::seconds);
    double unsharedS = median(unshared, Cost::seconds);
    Bench.row(
        "`correct` on one row, with the class archive | %.2f s | without it, %.2f s | %.2f",
        sharedS, unsharedS, sharedS / unsharedS);
  }

  /** A command that prints rows of random ranges and directions, a hundred to the second. */
  private static String rows(double nearestM, double farthestM, double lowestDeg) {
    return "mawk 'BEGIN { print \"time,range_m,azimuth_deg,elevation_deg\";"
        + (" for (i = 0; i < " + ROWS + "; i++)")
        + " printf \"2026-01-01T%02d:%02d:%06.3fZ,%.3f,%.5f,%.5f\\n\","
        + " i / 360000, i / 6000 % 60, i % 6000 / 100, "
        + (nearestM + " + " + (farthestM - nearestM) + " * rand(), 360 * rand(), ")
        + (lowestDeg + " + " + (90 - lowestDeg) + " * rand() }'");
  }

  private static String correct(String file) {
    return "\"" + Program.LAUNCHER + "\" correct " + file + OPTIONS;
  }

  private Cost cost(String command, int rows) throws Exception {
    long startNs = System.nanoTime();
    double megabytes = 0;
    Path pid = rig.directory.resolve("pid");
    Files.deleteIfExists(pid);
    try (Program program = rig.start("sh", "-c", "{ " + command + " & echo $! >pid; } | wc -l")) {
      while (!program.process().waitFor(50, TimeUnit.MILLISECONDS)) {
        megabytes = Math.max(megabytes, peakMegabytes(pid));
      }
      double seconds = (System.nanoTime() - startNs) / 1e9;
      assertThat(program.out().strip() + program.err()).isEqualTo("" + (rows + 1));
      return new Cost(seconds, megabytes);
    }
  }

  /** The peak of a process's resident memory so far; 0 before it starts and after it ends. */
  private static double peakMegabytes(Path pid) {
    try {
      Path status = Path.of("/proc", Files.readString(pid).strip(), "status");
      return Files.readAllLines(status).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) * 1024 / 1e6)
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }

  private static double median(List<Cost> costs, ToDoubleFunction<Cost> part) {
    return Bench.median(costs.stream().map(part::applyAsDouble).toList());
  }
}
