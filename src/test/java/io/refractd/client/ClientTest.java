package io.refractd.client;

import static io.refractd.client.PairScript.corrected;
import static io.refractd.client.PairScript.heartbeat;
import static io.refractd.client.PairScript.usual;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.refractd.station.TlsFiles;
import io.refractd.testing.Certificates;
import io.refractd.testing.Frames;
import io.refractd.testing.Load;
import io.refractd.testing.Ports;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The client over real sockets, with the test in the daemon's place. */
@Timeout(60)
class ClientTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private final Heard heard = new Heard();

  private static String url(ServerSocket server) {
    return "tcp://127.0.0.1:" + server.getLocalPort();
  }

  private static byte[] frame(int sequence, int run) {
    return corrected(usual(sequence), sequence, run, 5, 0);
  }

  @Test
  void aSenderWritesTheDocumentedBytesAndConnectsAgain() throws Exception {
    Sample sample = new Sample().timeNs(Frames.TIME_NS).sensor(2).target(7).sample(9);
    sample.rangeM(6e6).azimuthDeg(120).elevationDeg(20);
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        Sender sender = Sender.to(url(server))) {
      try (Socket first = server.accept()) {
        sender.send(sample);
        sender.sendWeather(Frames.TIME_NS, 1003, -4.2, 55, Double.NaN);
        byte[] both =
            Frames.join(Frames.measurement(2, 9, 6e6, 20), Frames.weather(1003, -4.2, 55));
        assertThat(first.getInputStream().readNBytes(both.length)).isEqualTo(both);
      }
      Program.waitUntil(() -> !sends(sender, sample));
      Program.waitUntil(() -> sends(sender, sample));
      try (Socket second = server.accept()) {
        assertThat(Frames.next(second.getInputStream()).getInt(16)).isEqualTo(9);
      }
    }
    assertThatThrownBy(() -> sample.sensor(70_000)).hasMessageContaining("0 to 65535");
    assertThatThrownBy(() -> Sender.to("127.0.0.1:7400")).hasMessageContaining("is not a URL");
  }

  private static boolean sends(Sender sender, Sample sample) {
    try {
      sender.send(sample);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  @Test
  void aSubscriberResumesWhereItLeftOffAndReportsWhatItCannotGet() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        Subscriber subscriber = Subscriber.to(url(server)).startAt(0, 4).start(heard)) {
      try (Socket first = server.accept()) {
        assertThat(Frames.next(first.getInputStream()).array()).isEqualTo(Frames.resume(4, 0));
        first.getOutputStream().write(Frames.join(frame(4, 9), new byte[5], frame(5, 9)));
        first.getOutputStream().write(frame(6, 9), 0, 50);
      }
      try (Socket second = server.accept()) {
        assertThat(Frames.next(second.getInputStream()).array()).isEqualTo(Frames.resume(6, 9));
        // Of frames 7 to 11, the last three are other sensors'. Then the numbers go back.
        second
            .getOutputStream()
            .write(Frames.join(frame(6, 9), heartbeat(12, 9, 3), frame(12, 9), frame(2, 9)));
        Program.waitUntil(() -> heard.ranges.size() == 5);
        assertThat(heard.ranges).map(range -> range - 1e6).containsExactly(4., 5., 6., 12., 2.);
        assertThat(subscriber.missed()).isEqualTo(2);
        assertThat(heard.notices).contains("frames 7 to 8 were missed");
        assertThat(heard.events)
            .containsExactly(
                "silent " + url(server) + ": the connection is lost: the daemon hung up",
                "back " + url(server));
      }
    }
  }

  @Test
  void watchPrintsAPairOnceAndSaysWhereItDisagreesOrBothLostAFrame() throws Exception {
    try (ServerSocket a = new ServerSocket(0, 1, LOOPBACK);
        ServerSocket b = new ServerSocket(0, 1, LOOPBACK)) {
      String command = "watch " + url(a) + " " + url(b) + " --format csv --count 4 --seconds 30";
      CompletableFuture<Run> watch = Load.inBackground(() -> Run.of("", command));
      try (Socket first = a.accept();
          Socket second = b.accept()) {
        first.getOutputStream().write(Frames.join(frame(1, 8), frame(3, 8)));
        first.shutdownOutput();
        // It hangs up once it has read all of that.
        first.getInputStream().readAllBytes();
        byte[] wrong = corrected(usual(1), 1, 9, 7, 0);
        second.getOutputStream().write(Frames.join(wrong, frame(3, 9), frame(4, 9), frame(5, 9)));
        assertThat(watch.get().column("sample")).containsExactly("1", "3", "4", "5");
      }
      assertThat(watch.get().status()).isEqualTo(1);
      assertThat(watch.get().err())
          .contains(url(a) + " is silent", "1 frame came from no side")
          .containsPattern("disagree: sample 1 .* 999996.000 \\+- 0.250 m .*, but 999994.000");
    }
    assertThat(Run.of("", "watch udp://127.0.0.1:1 nats://127.0.0.1:1").err())
        .contains("only native outputs");
  }

  @Test
  void aListenerMayCloseItsSubscriber() throws Exception {
    AtomicReference<Subscriber> self = new AtomicReference<>();
    AtomicInteger frames = new AtomicInteger();
    self.set(
        Subscriber.to("serial://line")
            .start(
                frame -> {
                  frames.incrementAndGet();
                  self.get().close();
                }));
    byte[] two = Frames.join(frame(1, 9), frame(2, 9));
    self.get().feed("serial://line", two, 0, two.length);
    assertThat(frames).hasValue(1);
  }

  @Test
  void tlsCarriesFramesBothWaysAndChecksTheHostsName(@TempDir Path folder) throws Exception {
    Certificates.make(folder);
    SSLContext client = context(folder, "client", false);
    try (SSLServerSocket server =
        (SSLServerSocket)
            context(folder, "server", true)
                .getServerSocketFactory()
                .createServerSocket(0, 5, LOOPBACK)) {
      server.setNeedClientAuth(true);
      CompletableFuture<Void> sent =
          CompletableFuture.runAsync(
              () -> {
                try (Sender sender = Sender.to(url(server), client)) {
                  sender.send(new Sample().sample(9));
                  Program.waitUntil(() -> !heard.ranges.isEmpty());
                } catch (IOException e) {
                  throw new AssertionError(e);
                }
              });
      try (Socket input = server.accept()) {
        assertThat(Frames.next(input.getInputStream()).getInt(16)).isEqualTo(9);
        try (Subscriber subscriber = Subscriber.to(url(server)).tls(client).start(heard);
            Socket output = server.accept()) {
          output.getOutputStream().write(frame(1, 9));
          sent.join();
          assertThat(subscriber.isConnected()).isTrue();
        }
      }
      String misnamed = "tcp://localhost:" + server.getLocalPort();
      try (Subscriber subscriber = Subscriber.to(misnamed).tls(client).start(heard);
          Socket output = server.accept()) {
        assertThatThrownBy(() -> output.getInputStream().read()).isInstanceOf(IOException.class);
        Program.waitUntil(() -> heard.notices.toString().contains("localhost"));
        assertThat(subscriber.isConnected()).isFalse();
      }
    }
  }

  private static SSLContext context(Path folder, String who, boolean listens) {
    Path certificate = folder.resolve(who + ".pem");
    return new TlsFiles(certificate, folder.resolve(who + ".key"), folder.resolve("ca.pem"))
        .context(listens)
        .context();
  }

  /** Counts first copies; and second ones, which are only heard of if they differ. */
  private static final class Copies implements Listener {
    final AtomicInteger first = new AtomicInteger();
    final AtomicInteger second = new AtomicInteger();

    @Override
    public void frame(Frame frame) {
      first.incrementAndGet();
    }

    @Override
    public void disagree(Frame one, Frame other) {
      second.incrementAndGet();
    }
  }

  @Test
  void sendingReceivingAndMergingAllocateNothing() throws Exception {
    int count = 6000;
    byte[][] frames =
        IntStream.rangeClosed(1, count).mapToObj(i -> frame(i, 9)).toArray(byte[][]::new);
    byte[][] differing =
        IntStream.rangeClosed(1, count)
            .mapToObj(i -> corrected(usual(i), i, 8, 7, 0))
            .toArray(byte[][]::new);
    String udp = "udp://127.0.0.1:" + Ports.reserve();
    Copies copies = new Copies();
    Sample sample = new Sample();
    Set<Thread> older = Thread.getAllStackTraces().keySet();
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        DatagramSocket unread = new DatagramSocket(0, LOOPBACK);
        Subscriber subscriber = Subscriber.to(udp, url(server)).start(copies);
        Socket tcp = server.accept();
        Sender datagrams = Sender.to(udp);
        Sender radar = Sender.to("udp://127.0.0.1:" + unread.getLocalPort())) {
      tcp.setTcpNoDelay(true);
      ThreadMXBean bean = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      List<Thread> threads = new ArrayList<>(Thread.getAllStackTraces().keySet());
      threads.removeIf(
          thread -> older.contains(thread) || !thread.getName().contains("-subscriber"));
      threads.add(Thread.currentThread());
      long[] ids = threads.stream().mapToLong(Thread::getId).toArray();
      long[] before = {};
      for (int i = 0; i < count; i++) {
        before = i == count / 2 ? bean.getThreadAllocatedBytes(ids) : before;
        radar.send(sample.sample(i).rangeM(i));
        radar.sendWeather(0, 1003, 15, 50, Double.NaN);
        datagrams.send(frames[i], 0, frames[i].length);
        tcp.getOutputStream().write(differing[i]);
        // Wait for the slower side. Left behind, UDP would lose frames, and saying so allocates.
        while (copies.second.get() < i - 50) {
          Load.pass(10_000);
        }
      }
      // However quick the machine, the subscriber's clock must tick while it is watched.
      Load.pass(TimeUnit.MILLISECONDS.toNanos(2 * Subscriber.TICK_MS));
      long[] after = bean.getThreadAllocatedBytes(ids);
      assertThat(threads).hasSize(4);
      for (int i = 0; i < ids.length; i++) {
        // The smallest object for each frame would make 16 times as much.
        assertThat(after[i] - before[i]).as(threads.get(i).getName()).isLessThan(count / 2);
      }
      Program.waitUntil(() -> copies.second.get() == count);
      assertThat(copies.first).hasValue(count);
      assertThat(subscriber.missed()).isZero();
    }
  }
}
