package io.refractd.daemon;

import io.refractd.daemon.engine.LiveAir;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The thread that builds ray tables, so that no sample waits for one. */
final class RayTableBuilder implements AutoCloseable {
  /**
   * The thread sleeps this long after each piece of a table. If it shares a core with the
   * correcting thread, a sample then waits for one piece at most, and not for the whole table.
   */
  private static final long PAUSE_NS = 100_000;

  /** A pause can use up the thread's wake-up, so the request is kept here. */
  private final AtomicBoolean wanted = new AtomicBoolean(true);

  private volatile @Nullable Thread thread;
  private volatile boolean closed;

  void start(LiveAir models, Log log) {
    Log.Topic faults = log.topic("internal error");
    Thread started =
        BackgroundThreads.daemon("refractd-tables", () -> keepBuilding(models, faults));
    thread = started;
    started.start();
  }

  private void keepBuilding(LiveAir models, Log.Topic faults) {
    while (!closed) {
      try {
        if (wanted.getAndSet(false)) {
          models.buildTables(() -> LockSupport.parkNanos(PAUSE_NS));
        } else {
          LockSupport.park();
        }
      } catch (RuntimeException e) {
        faults.say("a ray table could not be built, so each ray is traced:  " + e);
      }
    }
  }

  void wake() {
    wanted.set(true);
    LockSupport.unpark(thread);
  }

  @Override
  public void close() {
    closed = true;
    wake();
  }
}
