package io.refractd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands as a newcomer runs them, from another directory. */
class CommandsIT {
  @TempDir Path directory;

  @Test
  void theDemoEndsByItselfWithEverySampleCorrected() throws Exception {
    try (Program demo = new Program(directory, Program.LAUNCHER, "demo", "--seconds", "1")) {
      assertThat(demo.exitStatus()).as(demo.err()).isZero();
      assertThat(demo.out())
          .contains("500 samples sent, 500 corrected, 0 lost", "The 100 positions of c-band~");
      assertThat(Double.parseDouble(demo.out().replaceAll("(?s).*ellipsoid of (\\S+) .*", "$1")))
          .isBetween(90.0, 100.0);
      List<String[]> sums =
          demo.out()
              .lines()
              .filter(line -> line.endsWith(" us") && !line.contains("single-layer"))
              .map(line -> line.split(" +"))
              .toList();
      assertThat(sums).hasSizeGreaterThanOrEqualTo(2);
      for (String[] sum : sums) {
        double beforeM = Double.parseDouble(sum[3]);
        assertThat(beforeM).isGreaterThan(2);
        // Never zero: the truth does not come from the model.
        assertThat(Double.parseDouble(sum[4])).isPositive().isLessThan(beforeM / 10);
      }
      // Each row has the error before, after ray-trace and after the single layer, twice over.
      for (String band : List.of("25 to 100 km", "above 100 km")) {
        String row = demo.out().lines().filter(line -> line.startsWith(band)).findAny().get();
        List<Double> errors =
            Stream.of(row.substring(band.length()).strip().split(" +"))
                .map(Double::valueOf)
                .toList();
        for (List<Double> three : List.of(errors.subList(0, 3), errors.subList(3, 6))) {
          assertThat(three.get(2)).as(row).isPositive().isLessThan(three.get(0) / 10);
          assertThat(three.get(1)).as(row).isLessThan(three.get(2));
        }
      }
    }
  }

  @Test
  void aPortInUseIsAClearErrorAndMistakesAreStatusTwo() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      String url = "tcp://127.0.0.1:" + taken.getLocalPort();
      Files.writeString(
          directory.resolve("s.toml"),
          Load.QUICK_START
              + Stations.SITE_AND_SENSORS
              + Stations.input(url, "native")
              + Stations.output("tcp://127.0.0.1:0", "json"));
      Files.writeString(directory.resolve("bad.toml"), "[statoin]\n");
      try (Program run = new Program(directory, Program.LAUNCHER, "run", "--config", "s.toml");
          Program check =
              new Program(directory, Program.LAUNCHER, "check", "--config", "bad.toml")) {
        assertThat(run.exitStatus()).isEqualTo(2);
        assertThat(run.err()).isEqualTo("refractd: " + url + ": Address already in use\n");
        assertThat(check.exitStatus()).isEqualTo(2);
        assertThat(check.err()).contains("bad.toml:1: unknown key 'statoin'");
      }
    }
  }

  @Test
  void correctAnswersEachRowOfALivePipe() throws Exception {
    try (Program correct =
        new Program(
            directory,
            Program.LAUNCHER,
            "correct",
            "-",
            "--model",
            "single-layer",
            "--refractivity-n",
            "313")) {
      try (OutputStream in = correct.process().getOutputStream()) {
        in.write("range_m,elevation_deg\n2000000,5\n".getBytes(UTF_8));
        in.flush();
        Program.waitUntil(() -> correct.out().contains("23.085940"));
      }
      assertThat(correct.exitStatus()).isZero();
    }
  }

  @Test
  void runSimulateAndWatchMeetOverMulticastInANetworkOfTheirOwn() throws Exception {
    Needs.program("unshare");
    Needs.program("ip");
    try (Program probe = new Program(directory, "unshare", "-rn", "true")) {
      Needs.that(probe.exitStatus() == 0, "this user may not make a network namespace");
    }
    Files.writeString(
        directory.resolve("s.toml"),
        Load.QUICK_START
            + Stations.SITE_AND_SENSORS
            + Stations.input(
                "udp://239.74.0.1:7400?interface=near", "native", "allow = [\"192.0.2.0/24\"]")
            + Stations.input("tcp-connect://127.0.0.1:7401", "csv")
            + Stations.output("udp://239.74.0.2:7500?interface=near&ttl=1", "native"));
    String script =
        """
        set -e
        PATH=$PATH:/usr/sbin
        ip link add near type veth peer name far
        ip address add 192.0.2.1/24 dev near
        for link in lo near far; do ip link set $link up; done
        "$0" run --config s.toml 2>run.log & daemon=$!
        "$0" watch --config s.toml --format csv --count 20 2>watch.log & watch=$!
        until grep -q ready run.log && grep -q watching watch.log; do kill -0 $daemon $watch; sleep 0.05; done
        "$0" simulate --config s.toml --rate-hz 20 --seconds 0.5
        wait $watch
        kill $daemon
        wait $daemon
        """;
    try (Program all =
        new Program(directory, "unshare", "-rn", "sh", "-c", script, Program.LAUNCHER)) {
      assertThat(all.exitStatus()).as(all.err()).isZero();
      List<Table.Row> rows = Table.parse(all.out());
      assertThat(rows)
          .extracting(row -> row.get("sequence"))
          .isEqualTo(IntStream.rangeClosed(1, 20).mapToObj(i -> (double) i).toList());
      assertThat(rows)
          .extracting(row -> row.text("model"))
          .containsOnly("single-layer", "marini-murray");
      assertThat(rows.get(19).text("flags")).isEmpty();
    }
  }

  @Test
  void aFileIsNotAppendedToWhileItIsRead() throws Exception {
    String rows = "range_km,elevation_deg\n2000,5\n";
    Path file = Files.writeString(directory.resolve("f.csv"), rows);
    for (String input : List.of("f.csv", "- <f.csv")) {
      String script = "ulimit -f 99; \"$0\" correct " + input + " --model atlas >>f.csv";
      try (Program correct = new Program(directory, "sh", "-c", script, Program.LAUNCHER)) {
        assertThat(correct.exitStatus()).isEqualTo(2);
        assertThat(correct.err()).contains("standard output is the same file as");
      }
    }
    assertThat(file).hasContent(rows);
  }
}
