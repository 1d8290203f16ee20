package io.refractd.daemon.link;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.refractd.daemon.link.arrival.InputWaitTracker;
import io.refractd.format.wire.Decoder;
import io.refractd.station.Endpoint;
import io.refractd.support.log.Log;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The times that real sockets give a decoder, when the loop is held up in other ways than a stop.
 */
@EnabledOnOs(OS.LINUX)
class ArrivalsTest implements Decoder {
  private static final long MS = 1_000_000;

  private final Log log = new Log(line -> {});
  private final SocketLoop loop = new SocketLoop("test", false);
  private final long[] arrivedNs = new long[40_000];
  private final AtomicInteger bytesRead = new AtomicInteger();
  private LinkState link;
  private InputTransport source;

  @Override
  public void decode(byte[] bytes, int offset, int length) {
    throw new AssertionError("these bytes have no time");
  }

  @Override
  public void decode(byte[] bytes, int offset, int length, long cameNs) {
    for (int i = 0; i < length; i++) {
      arrivedNs[bytesRead.get() + i] = cameNs;
    }
    bytesRead.addAndGet(length);
  }

  @Override
  public boolean end() {
    return false;
  }

  @AfterEach
  void close() {
    source.close();
    loop.close();
    log.close();
  }

  /** The stream's backlog takes several reads, and the datagrams' several turns. */
  @ParameterizedTest
  @ValueSource(strings = {"udp", "tcp"})
  void noByteOfABacklogIsTimedLaterThanItCame(String scheme) throws IOException {
    open(scheme);
    CompletableFuture<Void> freed = new CompletableFuture<>();
    loop.post(freed::join);
    long[] sentNs = new long[40];
    long lastBeganNs = 0;
    // Even the connection waits to be accepted.
    try (ByteChannel sender = connect(scheme)) {
      for (int i = 0; i < sentNs.length; i++) {
        lastBeganNs = System.nanoTime();
        sender.write(ByteBuffer.allocate(600));
        sentNs[i] = System.nanoTime();
        Load.pass(MS);
      }
      freed.complete(null);
      Program.waitUntil(() -> bytesRead.get() == 600 * sentNs.length);
    }
    // The last has the kernel's own stamp, and loopback may deliver after the write has returned.
    for (int i = 0; i < sentNs.length - 1; i++) {
      assertThat(arrivedNs[600 * i + 599]).as("write " + i).isLessThan(sentNs[i + 1]);
    }
    assertThat(arrivedNs[bytesRead.get() - 1]).isGreaterThan(lastBeganNs - MS / 10);
  }

  @Test
  void aSleepInOtherWorkIsNotTakenForAQuietLink() throws IOException {
    open("tcp");
    try (InputWaitTracker wait = new InputWaitTracker(true)) {
      wait.foundNothing(System.nanoTime());
      wait.willWait();
      wait.turnToOtherWork();
      long cameNs = System.nanoTime();
      Load.pass(20 * MS);
      wait.looked(System.nanoTime());
      assertThat(wait.earliestNs()).isLessThan(cameNs);
    }
  }

  @Test
  void bytesThatComeWhileAConnectionIsHeldBackAreWaiting() throws IOException {
    open("tcp");
    try (ByteChannel sender = connect("tcp")) {
      Program.waitUntil(() -> link.connections.get() == 1);
      loop.call(() -> link.holdBack(true));
      sender.write(ByteBuffer.allocate(100));
      long sentNs = System.nanoTime();
      Load.pass(20 * MS);
      sender.write(ByteBuffer.allocate(100));
      loop.call(() -> link.holdBack(false));
      Program.waitUntil(() -> bytesRead.get() == 200);
      assertThat(arrivedNs[99]).isLessThan(sentNs);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"udp", "tcp"})
  void timingAReadAllocatesNothing(String scheme) throws IOException {
    open(scheme);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long id =
        loop.thread().submit(() -> Thread.currentThread().getId()).syncUninterruptibly().getNow();
    long fewestBytes = Long.MAX_VALUE;
    try (ByteChannel sender = connect(scheme)) {
      for (int round = 0; round < 6; round++) {
        long before = threads.getThreadAllocatedBytes(id);
        for (int i = 0; i < 50; i++) {
          int read = bytesRead.get();
          sender.write(ByteBuffer.allocate(1));
          while (bytesRead.get() == read) {
            Load.pass(MS / 20);
          }
        }
        fewestBytes = Math.min(fewestBytes, threads.getThreadAllocatedBytes(id) - before);
      }
    }
    assertThat(fewestBytes).isZero();
  }

  private void open(String scheme) throws IOException {
    link = new LinkState(Endpoint.parse(scheme + "://127.0.0.1:0"), log);
    source = InputTransport.open(link, loop, () -> this, true, null);
  }

  private ByteChannel connect(String scheme) throws IOException {
    InetSocketAddress address = Endpoint.parse(link.url()).resolve();
    return scheme.equals("udp")
        ? DatagramChannel.open().connect(address)
        : SocketChannel.open(address).setOption(StandardSocketOptions.TCP_NODELAY, true);
  }
}
