package io.refractd.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import io.refractd.testing.Records;
import io.refractd.testing.Stations;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** The other commands and formats: on one row, on the usual number, and on ten times that. */
final class Wide {
  private static final int[] TIMES = {0, 1, 10};
  private static final int ROWS = 50_000;
  private static final int LIVE_ROWS = 10_000;
  private static final int FRAMES = 20_000;
  private static final int VERIFIED = 1200;
  private static final int DAYS = 10;
  private static final int FLIGHTS = 40;
  private static final int ORBITS = 120;
  private static final String STATION = " --config station.toml";
  private static final String LOG = " --weather weather.csv";
  private static final String CSV = "correct rows.csv" + STATION;

  private record Job(String name, int usual, String unit, String arguments) {}

  private record Cost(double cpuS, double megabytes) {}

  private static final List<Job> JOBS =
      List.of(
          new Job("UTDF, in and out", ROWS, "rows", "correct rows.utd --to utdf" + STATION + LOG),
          new Job(
              "records, in and out",
              ROWS,
              "rows",
              "correct rows.bin --to record --date 2026-03-01 --layout '"
                  + Records.PACKED
                  + "'"
                  + STATION
                  + LOG),
          new Job(
              "`point`",
              ROWS,
              "rows",
              "point rows.csv --heading range_m=true_range_m --heading"
                  + " elevation_deg=true_elevation_deg"
                  + STATION),
          new Job("`correct --sounding`", ROWS, "rows", CSV + " --sounding sondes.csv"),
          new Job("`correct --weather-model`", ROWS, "rows", CSV + " --weather-model model.json"),
          new Job("`correct --gnss`", ROWS, "rows", CSV + " --gnss delays.tro --gnss-station HERE"),
          new Job(
              "`correct --ionosphere`",
              DAYS,
              "days",
              "correct days.csv --ionosphere maps" + STATION),
          new Job("`replay`", FRAMES, "frames", "replay single-layer"),
          new Job(
              "`replay --weather`",
              FRAMES,
              "frames",
              "replay single-layer --model ray-trace" + LOG),
          new Job("`replay --verify`", VERIFIED, "frames", "replay ray-trace --verify"),
          new Job("`assess`", FLIGHTS, "soundings", "assess flights.csv"),
          new Job("`decay --fit`", ORBITS, "orbits", "decay --fit orbits.csv --days 30"));

  private Wide() {}

  static void run(Rig rig) throws Exception {
    for (int times : TIMES) {
      Path folder = Files.createDirectories(rig.directory.resolve("wide" + times));
      WideInputs.tracking(folder, Math.max(1, times * ROWS));
      WideInputs.maps(folder, Math.max(1, times * DAYS));
      WideInputs.soundings(folder.resolve("flights.csv"), Math.max(1, times * FLIGHTS));
      WideInputs.elements(folder, Math.max(3, times * ORBITS));
      WideInputs.journal(folder, "single-layer", Math.max(1, times * FRAMES));
      WideInputs.journal(folder, "ray-trace", Math.max(1, times * VERIFIED));
    }
    for (Job job : JOBS) {
      List<Cost> costs = new ArrayList<>();
      for (int times : TIMES) {
        costs.add(cost(rig, "wide" + times, job.arguments));
      }
      report(job.name, job.usual, job.unit, costs);
    }
    for (String format : List.of("csv", "json")) {
      report("live, `csv` in and `" + format + "` out", LIVE_ROWS, "rows", live(rig, format));
    }
  }

  private static void report(String name, int count, String unit, List<Cost> costs) {
    Cost one = costs.get(0);
    Cost usual = costs.get(1);
    Cost ten = costs.get(2);
    Bench.row(
        "%s | %,.1f µs of CPU for each of %,d %s; %,.1f at ten times | just one, %.2f s"
            + " | ten times as many: %.1f in time, %.2f in memory",
        name,
        1e6 * (usual.cpuS - one.cpuS) / count,
        count,
        unit,
        1e5 * (ten.cpuS - one.cpuS) / count,
        one.cpuS,
        ten.cpuS / usual.cpuS,
        ten.megabytes / usual.megabytes);
  }

  private static Cost cost(Rig rig, String folder, String arguments) throws Exception {
    String command = "cd %s && '%s' %s >/dev/null && times";
    double megabytes = 0;
    try (Program shell =
        rig.start("sh", "-c", command.formatted(folder, Program.LAUNCHER, arguments))) {
      while (!shell.process().waitFor(50, TimeUnit.MILLISECONDS)) {
        for (ProcessHandle child : shell.process().children().toList()) {
          megabytes = Math.max(megabytes, peakMegabytes(child.pid()));
        }
      }
      assertThat(shell.exitStatus()).as(arguments + ": " + shell.err()).isZero();
      double cpuS =
          Pattern.compile("(\\d+)m([\\d.]+)s")
              .matcher(shell.out())
              .results()
              .mapToDouble(
                  t -> 60 * Double.parseDouble(t.group(1)) + Double.parseDouble(t.group(2)))
              .sum();
      return new Cost(cpuS, megabytes);
    }
  }

  /**
   * Rows go through TCP flat out, with a reading in one of each twenty. The start is not counted.
   */
  private static List<Cost> live(Rig rig, String format) throws Exception {
    String links =
        Stations.input(Load.ANY_TCP, "csv", "sensor = 1")
            + Stations.output(Load.ANY_TCP, format)
            + Load.JOURNAL;
    List<Cost> costs = new ArrayList<>();
    try (LiveDaemon daemon = rig.daemon(1, links, "")) {
      BufferedReader frames =
          new BufferedReader(new InputStreamReader(daemon.subscribe(0), US_ASCII), 1 << 16);
      OutputStream input = daemon.connect("input", 0).getOutputStream();
      input.write((WideInputs.HEADER + "," + WideInputs.WEATHER + "\n").getBytes(US_ASCII));
      int sent = 0;
      for (int times : TIMES) {
        double beforeS = Rig.cpuS(daemon.program());
        for (int end = sent + Math.max(1, times * LIVE_ROWS); sent < end; ) {
          // A subscriber that fell far behind would be cut off, so each batch is read in turn.
          int batch = Math.min(500, end - sent);
          input.write(liveRows(sent, batch));
          sent += batch;
          while (batch > 0) {
            batch -= frames.readLine().contains("ray-trace") ? 1 : 0;
          }
        }
        costs.add(
            new Cost(
                Rig.cpuS(daemon.program()) - beforeS,
                peakMegabytes(daemon.program().process().pid())));
      }
    }
    return costs;
  }

  private static byte[] liveRows(int first, int count) {
    StringBuilder text = new StringBuilder();
    for (int i = first; i < first + count; i++) {
      boolean hasReading = i % WideInputs.RATE_HZ == 0;
      String weather = hasReading ? WideInputs.weather(i / WideInputs.RATE_HZ) : ",,";
      text.append(WideInputs.row(i)).append(',').append(weather).append('\n');
    }
    return text.toString().getBytes(US_ASCII);
  }

  /** The peak of a process's resident memory so far; 0 once it has ended. */
  private static double peakMegabytes(long pid) {
    try {
      return Files.readAllLines(Path.of("/proc/" + pid + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) * 1024 / 1e6)
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }
}
