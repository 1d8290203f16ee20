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
  private static final int ROUNDS = 2;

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
        "a whole radar sample: range, angles, rate and sigmas, with gradients and IONEX",
        "withMaps",
        "Orekit's troposphere and ionosphere",
        "orekitWithMaps");
    models.slower("the same by the ionosphere's climate", "withClimate", "by IONEX", "withMaps");
    models.slower(
        "the same with its climb fitted to its track", "alongTrack", "with that given", "withMaps");
    models.slower(
        "that with a calibration and a time bias", "calibrated", "with none", "alongTrack");
    models.slower(
        "a whole radar sample, calibrated and with its position",
        "calibratedAndLocated",
        "with neither",
        "withMaps");
    models.slower("the same inside the air", "inTheAir", "in space", "withMaps");
    models.slower("a whole laser sample, with no rate", "byLaser", "the radar's", "withMaps");
    models.faster(
        "a bare look-up of a far target, with its sigmas",
        "far",
        "Orekit's delay and bending",
        "orekitBoth");
    models.slower("the same inside the air", "near", "a far one", "far");
    models.slower("the same for a far ray below 0.5°", "low", "a higher one", "far");
    models.slower("that ray traced, with no table", "traced", "looked up", "low");
    Bench.row(
        "new tables for all targets and elevations | %.1f ms, %.0f kB | |",
        models.ns("newTables") / 1e6, models.bytes.get("newTables") / 1e3);
  }

  /** The slow work is timed only once. */
  private static Options options(boolean all) {
    return new OptionsBuilder()
        .include(ModelBenchmark.class.getName())
        .include(SampleBenchmark.class.getName())
        .exclude(all ? "^$" : "[.](traced|newTables)$")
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
