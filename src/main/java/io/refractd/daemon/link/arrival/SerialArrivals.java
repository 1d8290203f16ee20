package io.refractd.daemon.link.arrival;

import com.fazecast.jSerialComm.SerialPort;
import io.refractd.support.os.Libc;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Reads a serial port, and tells the earliest that each read's bytes can have come. A port has no
 * time stamps, so this rests on when it was last empty, and on how long the reader slept since.
 */
public final class SerialArrivals implements AutoCloseable {
  public static final int TIMEOUT_MS = 100;

  /** A delay is counted from the last look at the port, so it is overstated by up to this. */
  private static final int LOOK_EVERY_MS = 20;

  private static final short POLLIN = 1;

  /** Linux shows a reader this much at most, and holds the rest back until there is room. */
  private static final int MOST_SHOWN_BYTES = 4095;

  private final SerialPort port;
  private final InputWaitTracker wait = new InputWaitTracker(SleepMeter.isPossible());
  private final UnsafeBuffer pollFd = Libc.memory(8);
  private final int fd;
  private long arrivedNs;
  private int count;

  /** For the thread that reads, once it has opened the port. */
  public SerialArrivals(SerialPort port, Path device) {
    this.port = port;
    fd = Libc.MISSING == null ? descriptorOf(device) : -1;
    pollFd.putInt(0, fd);
    pollFd.putShort(Integer.BYTES, POLLIN);
  }

  /** Gives the count of bytes: 0 if none came in {@link #TIMEOUT_MS}, and −1 if it has gone. */
  public int read(byte[] bytes) {
    for (int waitedMs = 0; waitedMs < TIMEOUT_MS; waitedMs += LOOK_EVERY_MS) {
      long startNs = System.nanoTime();
      if (isEmpty()) {
        wait.foundNothing(startNs);
        wait.willWait();
        if (fd >= 0 && poll(LOOK_EVERY_MS) == 0) {
          continue;
        }
      }
      count = port.readBytes(bytes, bytes.length);
      arrivedNs = wait.earliestNs();
      return count;
    }
    return 0;
  }

  public long arrivedNs() {
    return arrivedNs;
  }

  @Override
  public void close() {
    wait.close();
  }

  /**
   * Uses poll, which waits for the kernel to hand over bytes in transit. Otherwise the read would
   * wait for them, and that second sleep would be mistaken for a delay of the daemon.
   */
  private boolean isEmpty() {
    return fd < 0 ? count < MOST_SHOWN_BYTES && port.bytesAvailable() == 0 : poll(0) == 0;
  }

  private int poll(int timeoutMs) {
    return Libc.poll(pollFd.addressOffset(), 1, timeoutMs);
  }

  /** Finds the port's file descriptor, which the serial library does not expose. */
  private static int descriptorOf(Path device) {
    for (File open :
        Objects.requireNonNullElse(new File("/proc/self/fd").listFiles(), new File[0])) {
      try {
        if (Files.readSymbolicLink(open.toPath()).equals(device)) {
          return Integer.parseInt(open.getName());
        }
      } catch (IOException e) {
        // It has been closed since the listing, so it is not the port.
      }
    }
    return -1;
  }
}
