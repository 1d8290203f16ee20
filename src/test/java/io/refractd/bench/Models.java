package io.refractd.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link ModelBenchmark} and {@link SampleBenchmark} in JMH, and prints their rows. */
final class Models {
  private static final int ROUNDS = 3;

  private final Map<String, List<Double>> timesNs = new HashMap<>();
  private final Map<String, Double> bytes = new HashMap<>();

  private Models() {}

  static void compare() throws RunnerException {
    Models models = new Models();
    // Rounds alternate between the benchmarks, so that a slow spell does not fall on only one.
    for (int round = 0; round < Integer.getInteger("rounds", ROUNDS); round++) {
      new Runner(options(round == 0)).run().forEach(models::add);
    }
    models.faster(
        "a far target by `ray-trace`, with its sigmas",
        "far",
        "Orekit's delay and bending",
        "orekitBoth");
    models.faster(
        "one `marini-murray` correction, with its angle and sigmas",
        "mariniMurray",
        "Orekit's delay",
        "orekitDelay");
    models.faster(
        "a whole far sample, with gradients and IONEX",
        "sampleSky",
        "Orekit's troposphere and ionosphere",
        "orekitSky");
    models.slower("a target inside the air, with its sigmas", "near", "a far one", "far");
    models.slower("a whole sample inside the air", "sampleNear", "a far one", "sampleFar");
    models.slower(
        "a whole sample inside the air, with its rate",
        "sampleNearRate",
        "a far one with none",
        "sampleFar");
    models.slower("a far ray that is traced", "traced", "a far one", "far");
    Bench.row(
        "new tables for all targets and elevations | %.1f ms, %.0f kB | |",
        models.ns("newTables") / 1e6, models.bytes.get("newTables") / 1e3);
  }

  /** The rows that have no target are timed only once. */
  private static Options options(boolean all) {
    return new OptionsBuilder()
        .include(ModelBenchmark.class.getName())
        .include(SampleBenchmark.class.getName())
        .exclude(all ? "^$" : "[.](traced|newTables|mariniMurray|orekitDelay)$")
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .jvmArgs(
            "-XX:+UseSerialGC", "-Xmx64m", "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED")
        .warmupIterations(4)
        .warmupTime(TimeValue.milliseconds(250))
        .measurementIterations(3)
        .measurementTime(TimeValue.milliseconds(120))
        .addProfiler(GCProfiler.class)
        .verbosity(VerboseMode.SILENT)
        .shouldFailOnError(true)
        .build();
  }

  private void add(RunResult run) {
    String name = run.getPrimaryResult().getLabel();
    run.getAggregatedResult()
        .getIterationResults()
        .forEach(
            one ->
                timesNs
                    .computeIfAbsent(name, key -> new ArrayList<>())
                    .add(one.getPrimaryResult().getScore()));
    bytes.merge(name, run.getSecondaryResults().get("gc.alloc.rate.norm").getScore(), Math::max);
  }

  private double ns(String name) {
    return Bench.median(timesNs.get(name));
  }

  private void faster(String work, String ours, String peer, String theirs) {
    row(work, ours, peer, theirs, ns(theirs) / ns(ours), "faster");
  }

  private void slower(String work, String ours, String peer, String theirs) {
    row(work, ours, peer, theirs, ns(ours) / ns(theirs), "the cost");
  }

  private void row(String work, String ours, String peer, String theirs, double ratio, String how) {
    Bench.row(
        "%s | %.1f ns, %.0f bytes | %s, %.1f ns, %.0f bytes | %.1f times %s",
        work, ns(ours), bytes.get(ours), peer, ns(theirs), bytes.get(theirs), ratio, how);
  }
}
