package io.refractd.client;

import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.text.MessageWording;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A thread that reads one output, and dials it again whenever a connection is lost. */
final class Receiver {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final long FIRST_WAIT_NS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final long LONGEST_WAIT_NS = TimeUnit.MILLISECONDS.toNanos(500);

  private final Address address;
  private final @Nullable SSLContext tls;
  private final OutputLink link;
  private final byte[] bytes = new byte[BUFFER_BYTES];
  private final Thread thread = BackgroundThreads.daemon("refractd-subscriber", this::run);
  private volatile @Nullable Closeable socket;
  private volatile boolean stopped;

  Receiver(Address address, @Nullable SSLContext tls, OutputLink link) {
    this.address = address;
    this.tls = tls;
    this.link = link;
  }

  static void closeQuietly(@Nullable Closeable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (IOException e) {
      // It is being given up, so nothing more can be done with it.
    }
  }

  /** Takes the port, if it is UDP, so that a mistake there is known at once. */
  void bind() throws IOException {
    try {
      socket = address.isUdp() ? address.listenUdp() : null;
    } catch (IOException e) {
      throw new IOException(address.url() + ": " + MessageWording.cause(e), e);
    }
  }

  void start() {
    thread.start();
  }

  /** Closes the socket, and does not wait for the thread. */
  void stop() {
    stopped = true;
    closeQuietly(socket);
    LockSupport.unpark(thread);
  }

  private void run() {
    long waitNs = FIRST_WAIT_NS;
    String lastCause = "";
    while (!stopped) {
      long startNs = System.nanoTime();
      try {
        if (address.isUdp()) {
          readDatagrams();
        } else {
          readConnection();
        }
        lastCause = "";
      } catch (IOException e) {
        String cause = MessageWording.cause(e);
        if (!cause.equals(lastCause)) {
          link.failed(cause + "; trying again until it works");
        }
        lastCause = cause;
      }
      boolean lasted = System.nanoTime() - startNs > LONGEST_WAIT_NS;
      waitNs = lasted ? FIRST_WAIT_NS : Math.min(LONGEST_WAIT_NS, 2 * waitNs);
      // A listener may have left the thread interrupted, which would end every wait at once.
      Thread.interrupted();
      LockSupport.parkNanos(waitNs);
    }
  }

  private void readDatagrams() throws IOException {
    try (DatagramChannel channel =
        socket instanceof DatagramChannel bound && bound.isOpen() ? bound : address.listenUdp()) {
      socket = channel;
      ByteBuffer datagram = ByteBuffer.allocateDirect(BUFFER_BYTES);
      while (!stopped) {
        channel.receive(datagram.clear());
        int length = datagram.position();
        datagram.get(0, bytes, 0, length);
        link.read(bytes, 0, length);
      }
    }
  }

  private void readConnection() throws IOException {
    try (Socket plain = new Socket()) {
      socket = plain;
      if (stopped) {
        return;
      }
      Socket open = address.dial(plain, tls);
      String cause = "the daemon hung up";
      try {
        open.getOutputStream().write(link.connected());
        InputStream in = open.getInputStream();
        for (int length = in.read(bytes); length >= 0; length = in.read(bytes)) {
          link.read(bytes, 0, length);
        }
      } catch (IOException e) {
        cause = MessageWording.cause(e);
      }
      link.disconnected(cause);
    }
  }
}
