package io.refractd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.support.log.BackgroundThreads;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketException;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** A seeded station's worth of samples and weather, and the sending of it. */
public final class Load {
  /** Scenarios are short unless {@code -Dscenarios=long} is given. */
  public static final boolean LONG = "long".equals(System.getProperty("scenarios"));

  /** Next to no warm-up, which these tests are not about. It must come before any table. */
  public static final String QUICK_START = "tuning = { warm_up_s = 0.1 }\n";

  public static final String SENSORS =
      QUICK_START + Stations.SITE_AND_SENSORS.replace("single-layer", "ray-trace");

  public static final String JOURNAL = "[journal]\ndirectory = \"journal\"\n";
  public static final String ANY_TCP = "tcp://127.0.0.1:0";
  public static final String ANY_UDP = "udp://127.0.0.1:0";

  /** TCP in; a live output and a resume output. The journal's table is last, for more keys. */
  public static final String STATION =
      SENSORS
          + Stations.input(ANY_TCP, "native")
          + Stations.output(ANY_TCP, "native")
          + Stations.output(ANY_TCP, "native", "resume = true")
          + JOURNAL;

  private final Random random;
  private int sent;

  public Load(long seed) {
    random = new Random(seed);
  }

  /** Samples of sensors 1 and 2 in turn, with weather before every five thousandth. */
  public byte[] next(int count) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int end = sent + count; sent < end; sent++) {
      if (sent % 5000 == 0) {
        bytes.writeBytes(
            Frames.weather(
                1000 + random.nextDouble(), 10 + random.nextDouble(), 50 + random.nextDouble()));
      }
      bytes.writeBytes(
          Frames.measurement(
              1 + sent % 2,
              sent / 2,
              1.2e6 + 2e6 * random.nextDouble(),
              1 + 89 * random.nextDouble()));
    }
    return bytes.toByteArray();
  }

  /** Sends on another thread, at a rate or, given 0, flat out; until the count or a broken pipe. */
  public CompletableFuture<Integer> send(OutputStream to, int count, int rateHz) {
    return inBackground(
        () -> {
          int batch = rateHz == 0 ? 500 : Math.max(1, rateHz / 1000);
          long startNs = System.nanoTime();
          int done = 0;
          try {
            for (; done < count; done += Math.min(batch, count - done)) {
              LockSupport.parkNanos(
                  rateHz == 0 ? 0 : startNs + done * 1_000_000_000L / rateHz - System.nanoTime());
              to.write(next(Math.min(batch, count - done)));
            }
          } catch (SocketException e) {
            // The daemon has gone, which some scenarios intend.
          }
          return done;
        });
  }

  /** Lets time pass, where its passing is the input: a gap between samples, or a stall. */
  public static void pass(long ns) {
    for (long endNs = System.nanoTime() + ns; System.nanoTime() - endNs < 0; ) {
      LockSupport.parkNanos(endNs - System.nanoTime());
    }
  }

  public static <T> CompletableFuture<T> inBackground(Callable<T> task) {
    CompletableFuture<T> result = new CompletableFuture<>();
    BackgroundThreads.daemon(
            "test",
            () -> {
              try {
                result.complete(task.call());
              } catch (Exception | AssertionError e) {
                result.completeExceptionally(e);
              }
            })
        .start();
    return result;
  }

  /** Reads frames, which must have just these sequence numbers; gives the last. */
  public static Frames.Result expect(InputStream in, long first, long last) throws IOException {
    Frames.Result frame = null;
    for (long sequence = first; sequence <= last; sequence++) {
      frame = Frames.nextResult(in);
      assertThat(frame.sequence()).isEqualTo(sequence);
    }
    return frame;
  }
}
