package io.refractd.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks, each beside its peer, and prints one table. bin/benchmark starts it. */
public final class Bench {
  private static final List<String> PARTS =
      List.of(
          "models", "delay", "tail", "rate", "tcp", "crowd", "scale", "correct", "nats", "start");

  private Bench() {}

  /** Takes a scratch directory, and then the parts to run; with none, it runs all. */
  public static void main(String[] args) throws Exception {
    List<String> parts = args.length > 1 ? List.of(args).subList(1, args.length) : PARTS;
    if (!PARTS.containsAll(parts)) {
      System.err.println("the parts are " + String.join(" ", PARTS));
      System.exit(2);
    }
    Rig rig = new Rig(Path.of(args[0]));
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () ->
                    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));
    System.out.println("| Work | Ours | Beside | Ratio |\n|---|---|---|---|");
    try (Delays delays = new Delays(rig)) {
      for (String part : parts) {
        if (parts.contains("start") && PARTS.indexOf(part) > PARTS.indexOf("tail")) {
          delays.rest();
        }
        switch (part) {
          case "models" -> models();
          case "delay" -> delays.median();
          case "tail" -> delays.tail();
          case "rate" -> delays.rate();
          case "crowd" -> Crowds.delay(rig);
          case "scale" -> Crowds.scale(rig);
          case "start" -> delays.start();
          case "tcp" -> Throughput.tcp(rig);
          case "nats" -> Throughput.nats(rig);
          default -> Throughput.correct(rig);
        }
      }
    }
    System.exit(0);
  }

  static void row(String format, Object... values) {
    System.out.println("| " + String.format(Locale.ROOT, format, values) + " |");
  }

  static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  private static void models() throws RunnerException {
    Map<String, List<Double>> times = new HashMap<>();
    Map<String, Double> bytes = new HashMap<>();
    for (int round = 0; round < 3; round++) {
      for (RunResult run :
          new Runner(
                  new OptionsBuilder()
                      .include(ModelBenchmark.class.getName())
                      .mode(Mode.AverageTime)
                      .timeUnit(TimeUnit.NANOSECONDS)
                      .forks(1)
                      .jvmArgs("-XX:+UseSerialGC")
                      .warmupIterations(3)
                      .warmupTime(TimeValue.milliseconds(500))
                      .measurementIterations(3)
                      .measurementTime(TimeValue.milliseconds(300))
                      .addProfiler(GCProfiler.class)
                      .verbosity(VerboseMode.SILENT)
                      .shouldFailOnError(true)
                      .build())
              .run()) {
        String name = run.getPrimaryResult().getLabel();
        times
            .computeIfAbsent(name, key -> new ArrayList<>())
            .add(run.getPrimaryResult().getScore());
        bytes.merge(
            name, run.getSecondaryResults().get("gc.alloc.rate.norm").getScore(), Math::max);
      }
    }
    Function<String, Double> ns = name -> median(times.get(name));
    row(
        "one `ray-trace` correction | %.1f ns, %.0f bytes | Orekit's two models, %.0f ns | %.1f"
            + " times faster",
        ns.apply("rayTrace"),
        bytes.get("rayTrace"),
        ns.apply("orekitBoth"),
        ns.apply("orekitBoth") / ns.apply("rayTrace"));
    row(
        "one `marini-murray` correction, with its angle | %.1f ns, %.0f bytes | Orekit's, %.0f ns |"
            + " %.1f times faster",
        ns.apply("mariniMurray"),
        bytes.get("mariniMurray"),
        ns.apply("orekitDelay"),
        ns.apply("orekitDelay") / ns.apply("mariniMurray"));
    row(
        "`ray-trace`, target inside the air | %.1f µs, %.0f bytes | |",
        ns.apply("rayTraceNear") / 1e3, bytes.get("rayTraceNear"));
    row("a new ray table | %.1f ms | |", ns.apply("newTable") / 1e6);
  }
}
