package io.refractd.daemon.link.arrival;

import io.refractd.support.os.Libc;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Measures how long a thread slept waiting for input, from the Linux scheduler's statistics. Time
 * spent running or waiting for a core is not sleep. A stop signal, a frozen cgroup or a garbage
 * collection shows as a second sleep, and then none of the time is counted as sleep.
 */
public final class SleepMeter implements AutoCloseable {
  /** It holds the time on a core, the time in the queue for one, and the count of turns. */
  private static final String SCHEDSTAT = "/proc/thread-self/schedstat";

  private static final int O_CLOEXEC = 0x80000;
  private static final int RUSAGE_THREAD = 1;
  private static final int RU_NVCSW = 128;

  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final UnsafeBuffer scratch = Libc.memory(256);
  private final int schedstat = Libc.open(SCHEDSTAT, O_CLOEXEC);
  private long sleeps;
  private long awakeNs;
  private long startNs;

  /** A kernel that keeps no such accounts lacks the file, or fills it with zeros. */
  public static boolean isPossible() {
    try {
      return Libc.MISSING == null && !Files.readString(Path.of(SCHEDSTAT)).strip().endsWith(" 0");
    } catch (IOException e) {
      return false;
    }
  }

  /** The clock is read last here and first below, so a delay in between never counts as sleep. */
  void start() {
    sleeps = sleeps();
    awakeNs = awakeNs();
    startNs = System.nanoTime();
  }

  /** The length of the one sleep since the start; 0 if there was none, or more than one. */
  long sleptNs() {
    long sleptNs = System.nanoTime() - startNs - (awakeNs() - awakeNs);
    return sleeps() - sleeps == 1 ? Math.max(0, sleptNs) : 0;
  }

  @Override
  public void close() {
    Libc.close(schedstat);
  }

  private long sleeps() {
    Libc.getrusage(RUSAGE_THREAD, scratch.addressOffset());
    return scratch.getLong(RU_NVCSW);
  }

  private long awakeNs() {
    // The file's own running time can be a scheduler tick out of date, so the JVM's is used.
    long runningNs = threads.getCurrentThreadCpuTime();
    long length = Libc.pread(schedstat, scratch.addressOffset(), scratch.capacity(), 0);
    long queuedNs = 0;
    for (int i = 0, field = 0; i < length && field < 2; i++) {
      byte digit = scratch.getByte(i);
      if (digit == ' ') {
        field++;
      } else if (field == 1) {
        queuedNs = 10 * queuedNs + digit - '0';
      }
    }
    return runningNs + queuedNs;
  }
}
