package io.refractd.tool.correct;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Flight;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintStream;
import java.io.SequenceInputStream;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A CSV file gives the same result on any number of threads, however it is cut into batches. */
class ThreadsTest {
  private static final String OPTIONS =
      " - --latitude-deg 45 --height-m 100 --temperature-c 15 --humidity-pct 60 --threads ";
  private static final String HEADER = "range_m,elevation_deg,pressure_hpa,note\n";
  private static final String ROW = "900000.5,12.25,1000,\n";
  private static final List<Flight> FLIGHTS =
      List.of(Flight.orbit(500e3, 2), Flight.launch(10e3), Flight.orbit(900e3, 0));

  @ParameterizedTest
  @CsvSource({"correct, 1, false", "correct, 2, true", "point, 3, false"})
  void theOutputTheMessagesAndTheStatusAreTheSame(String command, long seed, boolean european) {
    byte[] file = file(new Random(seed), command.equals("point") ? "true_" : "", european);
    Run one = Run.of(file, command + OPTIONS + 1);
    assertThat(one.status()).isEqualTo(1);
    assertThat(one.err()).contains("is not a number", "row of units", "no track", "never closed");
    if (command.equals("correct")) {
      // The tenth field is the true range rate.
      assertThat(one.out().lines().filter(line -> line.matches("([^,]*,){9}[^,].*")))
          .hasSizeGreaterThan(3000);
    }
    assertThat(Run.of(file, command + OPTIONS + 2)).isEqualTo(one);
    assertThat(Run.of(file, command + OPTIONS + 7)).isEqualTo(one);
    assertThat(run(trickle(file, new Random(seed)), command + OPTIONS + 7)).isEqualTo(one);
  }

  @Test
  void aLivePipeIsAnsweredRowByRow() throws Exception {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PipedOutputStream pipe = new PipedOutputStream();
    InputStream in = new PipedInputStream(pipe);
    CompletableFuture<Integer> status = start(in, out);
    // A comment, half a row or an open quote behind a row must not hold that row back.
    List<String> parts =
        List.of(
            HEADER,
            ROW + "# more\n",
            ROW + "9000",
            "00,5,1000,\r",
            "\n" + ROW + "9e5,5,1000,\"a\n");
    for (int i = 0; i < parts.size(); i++) {
      pipe.write(parts.get(i).getBytes(UTF_8));
      pipe.flush();
      int lines = i + 1;
      Program.waitUntil(() -> out.toString(UTF_8).lines().count() == lines);
    }
    pipe.write("b\"\n".getBytes(UTF_8));
    pipe.close();
    assertThat(status.get(60, TimeUnit.SECONDS)).isZero();
    assertThat(out.toString(UTF_8)).contains("\"a\nb\"");
  }

  @Test
  void aReaderThatLeavesEndsTheRunThoughTheInputStaysOpen() throws Exception {
    try (PipedOutputStream pipe = new PipedOutputStream()) {
      InputStream in = new PipedInputStream(pipe, 1 << 17);
      pipe.write((HEADER + ROW.repeat(3000)).getBytes(UTF_8));
      OutputStream head =
          new OutputStream() {
            private int lines;

            @Override
            public void write(int one) throws IOException {
              if (one == '\n' && ++lines == 3000) {
                throw new IOException("Broken pipe");
              }
            }
          };
      assertThat(start(in, head).get(60, TimeUnit.SECONDS)).isZero();
    }
  }

  @Test
  void theRowsBeforeAFailedReadAreWritten() {
    InputStream failing =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new IOException("Input/output error");
          }
        };
    InputStream rows = new ByteArrayInputStream((HEADER + ROW.repeat(9000)).getBytes(UTF_8));
    Run run =
        run(new SequenceInputStream(rows, failing), "correct" + OPTIONS + 7 + Run.NO_ELECTRONS);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).isEqualTo("refractd: Input/output error\n");
    assertThat(run.out()).hasLineCount(9001);
  }

  private static CompletableFuture<Integer> start(InputStream in, OutputStream out) {
    Terminal terminal = new Terminal(in, out, new PrintStream(OutputStream.nullOutputStream()));
    return CompletableFuture.supplyAsync(
        () -> Run.on(terminal, ("correct" + OPTIONS + 7).split(" ")));
  }

  private static Run run(InputStream in, String arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Run.on(new Terminal(in, out, new PrintStream(err, true, UTF_8)), arguments.split(" "));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Gives a few bytes at a time, so that a batch has only a few rows. */
  private static InputStream trickle(byte[] file, Random random) {
    return new ByteArrayInputStream(file) {
      @Override
      public synchronized int read(byte[] bytes, int offset, int length) {
        return super.read(bytes, offset, Math.min(length, 1 + random.nextInt(600)));
      }

      @Override
      public synchronized int available() {
        return 0;
      }
    };
  }

  /** Three targets with rates, in changing weather, with every kind of row that has state. */
  private static byte[] file(Random random, String prefix, boolean european) {
    String header =
        "time;target;%srange_m;%selevation_deg;range_rate_mps;pressure_hpa;note\n"
            .formatted(prefix, prefix);
    StringBuilder text = new StringBuilder(header);
    double hpa = 1000;
    for (int i = 0; i < 6000; i++) {
      Flight flight = FLIGHTS.get(i % 3);
      double t = 0.03 * i;
      hpa += random.nextInt(i < 100 ? 4 : 1500) == 0 ? 0.1 * random.nextGaussian() : 0;
      String time = String.format(Locale.ROOT, "2026-03-01T00:%02d:%06.3fZ", i / 2000, t % 60);
      String numbers =
          String.format(
              european ? Locale.GERMANY : Locale.ROOT,
              ";%d;%.3f;%.6f;%.4f;%.2f;",
              i % 3,
              flight.rangeM(t),
              flight.elevationDeg(t) + 0.002 * random.nextGaussian(),
              flight.rangeRateMps(t),
              hpa);
      text.append(
          switch (random.nextInt(400)) {
            case 0 -> time + numbers + "\"two\nlines; \"\"quoted\"\"\"\n";
            case 1 -> time + numbers + "\"never closed\n";
            case 2 -> time + ";0;far;5;;1000;\n";
            case 3 -> "noon" + numbers + "\n";
            case 4 -> time + ";1;2\n\n# a comment\r\n";
            case 5 -> ";;km;deg;;hPa;\n" + time + numbers + "\n" + header;
            case 6 -> time + ";7;900000 m;5;;1000; =größer \r\n";
            case 7 -> time + ";2;900000;5;;10000;\n";
            default -> time + numbers + "\n";
          });
    }
    return (european ? text.toString() : text.toString().replace(';', ',')).getBytes(UTF_8);
  }
}
