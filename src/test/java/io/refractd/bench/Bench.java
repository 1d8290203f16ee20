package io.refractd.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Runs the benchmarks, each beside its peer, and prints one table. bin/benchmark starts it. */
public final class Bench {
  private static final List<String> PARTS =
      List.of(
          "models",
          "radar",
          "delay",
          "weather",
          "tail",
          "rate",
          "tcp",
          "records",
          "crowd",
          "scale",
          "correct",
          "tracking",
          "wide",
          "nats",
          "start");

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
        switch (part) {
          case "models" -> Models.compare();
          case "radar" -> delays.radar();
          case "delay" -> delays.median();
          case "weather" -> delays.weather();
          case "tail" -> delays.tail();
          case "rate" -> delays.rate();
          case "records" -> RecordDelay.median(rig);
          case "crowd" -> Crowds.delay(rig);
          case "scale" -> Crowds.scale(rig);
          case "start" -> delays.start();
          case "tcp" -> Throughput.tcp(rig);
          case "tracking" -> new FileSpeed(rig).tracking();
          case "wide" -> Wide.run(rig);
          case "nats" -> Throughput.nats(rig);
          default -> new FileSpeed(rig).run();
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
}
