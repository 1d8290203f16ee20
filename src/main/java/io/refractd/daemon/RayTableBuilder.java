package io.refractd.daemon;

import io.refractd.daemon.engine.PreparedModels;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The thread that builds ray tables, so that no sample waits for one. */
final class RayTableBuilder implements AutoCloseable {
  private volatile @Nullable Thread thread;
  private volatile boolean closed;

  void start(PreparedModels models, Log log) {
    Log.Topic faults = log.topic("internal error");
    Thread started =
        BackgroundThreads.daemon("refractd-tables", () -> keepBuilding(models, faults));
    thread = started;
    started.start();
  }

  private void keepBuilding(PreparedModels models, Log.Topic faults) {
    while (!closed) {
      try {
        models.buildTables();
        LockSupport.park();
      } catch (RuntimeException e) {
        faults.say("a ray table could not be built; the old one stays, and ages: " + e);
      }
    }
  }

  void wake() {
    LockSupport.unpark(thread);
  }

  @Override
  public void close() {
    closed = true;
    wake();
  }
}
