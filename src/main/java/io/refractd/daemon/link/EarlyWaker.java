package io.refractd.daemon.link;

import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import io.refractd.daemon.engine.WakeSchedule;
import io.refractd.support.os.Libc;
import io.refractd.support.text.DayTime;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Wakes a loop for a sample that is due. It has a timer of its own, since each of Netty's is an
 * allocation, and the kernel may let a wait's timeout run late by a thousandth of its length.
 */
public final class EarlyWaker implements AutoCloseable {
  /** The clock of {@link System#nanoTime}. */
  private static final int CLOCK_MONOTONIC = 1;

  private static final int TFD_CLOEXEC = 0x80000;
  private static final int TFD_TIMER_ABSTIME = 1;

  /** An itimerspec has an interval, which stays zero, and then these. */
  private static final int SECONDS = 16;

  private static final int NANOSECONDS = 24;

  private final SocketLoop loop;
  private final WakeSchedule schedule;
  private final Runnable rehearsal;
  private final UnsafeBuffer setting = Libc.memory(32);
  private final int timer = Libc.timerfdCreate(CLOCK_MONOTONIC, TFD_CLOEXEC);
  private final Runnable unwatch;
  private long alarmNs;

  /**
   * Call this only if it {@link #isPossible}, and not on the loop's thread.
   *
   * @param rehearsal is run on waking, to bring what the sample will need into the caches
   */
  public EarlyWaker(SocketLoop loop, WakeSchedule schedule, Runnable rehearsal) {
    this.loop = loop;
    this.schedule = schedule;
    this.rehearsal = rehearsal;
    EpollSocketHandle handle = new EpollSocketHandle(new FileDescriptor(timer), () -> {});

    // By its edges, so that the timer need never be read.
    unwatch = loop.watch(handle, EpollIoOps.EPOLLIN.with(EpollIoOps.EPOLLET));
    loop.call(() -> loop.wakeBy(this));
  }

  /** On one core, spinning would hold up the very sender or serial reader that it waits for. */
  public static boolean isPossible() {
    return SocketLoop.EPOLL
        && Libc.MISSING == null
        && Runtime.getRuntime().availableProcessors() > 1;
  }

  /** Whether to spin. If not, the timer is set to end the sleep when that will change. */
  boolean isSampleDue(long nowNs) {
    long fromNs = schedule.spinFromNs(nowNs);
    if (fromNs <= nowNs) {
      return true;
    }
    if (fromNs != alarmNs && fromNs != WakeSchedule.NEVER) {
      alarmNs = fromNs;
      setting.putLong(SECONDS, fromNs / DayTime.NS_PER_S);
      setting.putLong(NANOSECONDS, fromNs % DayTime.NS_PER_S);
      Libc.timerfdSettime(timer, TFD_TIMER_ABSTIME, setting.addressOffset(), 0);
    }
    return false;
  }

  /** The loop is spinning, and has just found nothing. */
  void foundNothing() {
    if (alarmNs != 0) {
      alarmNs = 0;
      rehearsal.run();
    }
  }

  @Override
  public void close() {
    loop.call(
        () -> {
          loop.wakeBy(null);
          unwatch.run();
          Libc.close(timer);
        });
  }
}
