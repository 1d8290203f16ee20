package io.refractd.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How fast {@code correct} starts and runs, into a pipe and in a 64 MB heap. */
final class FileSpeed {
  private static final int ROWS = 4_000_000;
  private static final int SAMPLES = 1_000_000;
  private static final int ROUNDS = 3;
  private static final int STARTS = 3;
  private static final String SITE =
      " --latitude-deg 45 --longitude-deg 10 --height-m 100 --frequency-mhz 5600";

  /** One that has Polars and DuckDB. */
  private static final String PYTHON = System.getProperty("python", "python3");

  private static final String CLASSES =
      Stream.of(System.getProperty("java.class.path").split(":"))
          .map(path -> Path.of(path).toAbsolutePath().toString())
          .collect(Collectors.joining(":"));

  /** One run's time, and the most memory that its process held. */
  private record Cost(double seconds, double megabytes) {}

  private final Rig rig;

  FileSpeed(Rig rig) {
    this.rig = rig;
  }

  void run() throws Exception {
    StationTables.write(rig.directory, "all", ROWS);
    StationTables.write(rig.directory, "tenth", ROWS / 10);
    Map<String, String> commands = new LinkedHashMap<>();
    commands.put("rows", correct("all-changing.csv"));
    commands.put("log", correct("all-bare.csv --weather all-log.csv"));
    commands.put("fixed", correct("all-fixed.csv"));
    commands.put("tenth", correct("tenth-bare.csv --weather tenth-log.csv"));
    for (String peer : List.of("DuckDB", "Polars")) {
      String module = peer.toLowerCase(Locale.ROOT);
      if (rig.run("sh", "-c", "\"$0\" -c 'import " + module + "' || echo absent", PYTHON)
          .isEmpty()) {
        Path script = Path.of("src/bench/with_" + module + ".py").toAbsolutePath();
        commands.put(peer, "\"%s\" \"%s\" all-changing.csv".formatted(PYTHON, script));
      } else {
        System.err.println(
            peer
                + " is skipped. Run 'micromamba create -p DIR -c conda-forge polars python-duckdb',"
                + " and give -Dpython=DIR/bin/python3");
      }
    }
    Map<String, List<Cost>> costs = new HashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (Map.Entry<String, String> one : commands.entrySet()) {
        costs
            .computeIfAbsent(one.getKey(), unused -> new ArrayList<>())
            .add(cost(one.getValue(), one.getKey().equals("tenth") ? ROWS / 10 : ROWS));
      }
    }
    for (String peer : List.of("DuckDB", "Polars")) {
      if (costs.containsKey(peer)) {
        compare(
            "`correct` on 4 million rows, with weather that changes each second",
            costs.get("rows"),
            peer,
            costs.get(peer));
      }
    }
    compare("changing weather in the rows", costs.get("rows"), "fixed weather", costs.get("fixed"));
    compare("changing weather in a log", costs.get("log"), "fixed weather", costs.get("fixed"));
    compare("ten times the rows and the log", costs.get("log"), "400,000 rows", costs.get("tenth"));
    start();
    rig.run("sh", "-c", "rm all-*.csv tenth-*.csv");
  }

  /** CRD and TDM files, beside Orekit. Its runs are long, so it has one for each. */
  void tracking() throws Exception {
    String orekit =
        "\"%s/bin/java\" -XX:+UseSerialGC -Xms2g -Xmx4g -cp \"$0\" %s"
            .formatted(System.getProperty("java.home"), OrekitCopy.class.getName());
    for (String format : List.of("crd", "tdm")) {
      StationFiles.write(rig.directory.resolve("all"), format, SAMPLES);
      StationFiles.write(rig.directory.resolve("tenth"), format, SAMPLES / 10);
      String options = " --latitude-deg 47 --longitude-deg 15 --height-m 495 --tdm-range one-way";
      String command = "\"" + Program.LAUNCHER + "\" correct %s --to %s" + options;
      List<Cost> own = new ArrayList<>();
      List<Cost> table = new ArrayList<>();
      List<Cost> tenth = new ArrayList<>();
      for (int round = 0; round < ROUNDS; round++) {
        own.add(cost(command.formatted("all", format), lines -> lines > SAMPLES));
        table.add(cost(command.formatted("all", "csv"), SAMPLES));
        tenth.add(cost(command.formatted("tenth", format), lines -> lines > SAMPLES / 10));
      }
      List<Cost> peer = List.of(cost(orekit + " " + format + " all", lines -> lines > SAMPLES));
      String work = format.equals("crd") ? "a million CRD ranges" : "a million TDM samples";
      compare(work + ", in and out", own, "Orekit's parsing and writing", peer);
      compare("the same into a table", table, "Orekit's parsing and writing", peer);
      compare("the same, as ten times the work", own, "100,000", tenth);
    }
    rig.run("rm", "all", "tenth");
  }

  private static void compare(String work, List<Cost> ours, String peer, List<Cost> theirs) {
    double seconds = median(ours, Cost::seconds);
    double megabytes = median(ours, Cost::megabytes);
    double peerS = median(theirs, Cost::seconds);
    double peerMb = median(theirs, Cost::megabytes);
    Bench.row(
        "%s | %.1f s, %.0f MB | %s, %.1f s, %.0f MB | %.2f in time, %.2f in memory",
        work, seconds, megabytes, peer, peerS, peerMb, seconds / peerS, megabytes / peerMb);
  }

  private void start() throws Exception {
    rig.run("sh", "-c", "head -n 2 all-fixed.csv >one.csv");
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

  private static String correct(String file) {
    return "\"" + Program.LAUNCHER + "\" correct " + file + SITE;
  }

  private Cost cost(String command, int rows) throws Exception {
    return cost(command, lines -> lines == rows + 1);
  }

  private Cost cost(String command, IntPredicate areAllLines) throws Exception {
    long startNs = System.nanoTime();
    double megabytes = 0;
    Path pid = rig.directory.resolve("pid");
    Files.deleteIfExists(pid);
    try (Program program =
        rig.start("sh", "-c", "{ " + command + " & echo $! >pid; } | wc -l", CLASSES)) {
      while (!program.process().waitFor(20, TimeUnit.MILLISECONDS)) {
        megabytes = Math.max(megabytes, peakMegabytes(pid));
      }
      double seconds = (System.nanoTime() - startNs) / 1e9;
      assertThat(areAllLines.test(Integer.parseInt(program.out().strip())))
          .as(program.err())
          .isTrue();
      // Noise alone makes a TDM's rate untrusted about once in a million.
      assertThat(program.err().lines().filter(line -> !line.matches(".*this (rate|record) is .*")))
          .isEmpty();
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
