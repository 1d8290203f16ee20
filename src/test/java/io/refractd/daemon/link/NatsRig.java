package io.refractd.daemon.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import io.refractd.tool.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Real NATS servers on loopback, stations that forward to them, and {@code watch}. */
final class NatsRig {
  private NatsRig() {}

  static Program server(Path directory, int port, String... more) throws IOException {
    Needs.program("nats-server");
    Path debian = Path.of("/usr/sbin/nats-server");
    String program = Files.isExecutable(debian) ? debian.toString() : "nats-server";
    Stream<String> command =
        Stream.of(program, "-js", "-sd", "store" + port, "-a", "127.0.0.1", "-p", "" + port);
    return new Program(directory, "", Stream.concat(command, Stream.of(more)).toList());
  }

  static Program awaitReady(Program server) throws IOException {
    Program.waitUntil(
        () -> server.err().contains("Server is ready") || !server.process().isAlive());
    assertThat(server.err()).contains("Server is ready");
    return server;
  }

  /** Forwarding needs no warm-up, ray tables or large segments, which would all cost time. */
  static String station(String name, String output) {
    return "tuning = { warm_up_s = 0 }\n"
        + Stations.SITE_AND_SENSORS.replace("\"test\"", "\"" + name + "\"")
        + Stations.input(Load.ANY_TCP, "native")
        + Stations.output(Load.ANY_TCP, "native")
        + Load.JOURNAL
        + "segment_bytes = 1048576\n"
        + output;
  }

  /** What {@link Watch#seen} gives for a station's first frames. */
  static List<String> numbered(String station, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> station + " " + i).toList();
  }

  /** The command {@code watch}, on a thread of this JVM. */
  static final class Watch {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final CompletableFuture<Integer> status;

    Watch(String arguments) {
      Terminal terminal =
          new Terminal(InputStream.nullInputStream(), out, new PrintStream(err, true, UTF_8));
      String[] words = ("watch --seconds 90 --format csv " + arguments).split(" ", -1);
      status = Load.inBackground(() -> Run.on(terminal, words));
    }

    Watch awaitReading() {
      Program.waitUntil(() -> err.toString(UTF_8).contains("reading the stream"));
      return this;
    }

    String out() {
      return out.toString(UTF_8);
    }

    /** Each line's station and sequence, once it has ended well. */
    List<String> seen() {
      assertThat(status.join()).as(() -> err.toString(UTF_8)).isZero();
      return Table.parse(out()).stream()
          .map(row -> row.text("station") + " " + row.text("sequence"))
          .toList();
    }
  }
}
