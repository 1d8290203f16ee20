package io.refractd.daemon;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.monitor.RunningStation;
import io.refractd.support.log.BackgroundThreads;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the engine on the socket loop's thread: when input has come, and on each tick. */
final class EngineDriver {
  private final CorrectionEngine engine;
  private final @Nullable JournalWriter journal;
  private final SocketLoop loop;
  private final List<RunningStation.Input> inputs;
  private final OutputFanout fanout;
  private final Consumer<Error> onDeath;
  private final AtomicBoolean drainPosted = new AtomicBoolean();
  private final AtomicBoolean tickPosted = new AtomicBoolean();
  private final Runnable postedDrain = this::runPostedDrain;
  private final Runnable endTurn = this::endTurn;
  private final Runnable workOffBacklog = this::workOffBacklog;
  private final Runnable tick = this::tick;

  /** Ticks come from another thread, as the loop would reset its own timer around each sample. */
  private final ScheduledExecutorService ticker = BackgroundThreads.scheduled("refractd-tick");

  private volatile boolean holdingInputsBack;
  private boolean hadBacklog;
  private boolean inTurn;
  private boolean running;

  EngineDriver(
      CorrectionEngine engine,
      @Nullable JournalWriter journal,
      SocketLoop loop,
      List<RunningStation.Input> inputs,
      OutputFanout fanout,
      Consumer<Error> onDeath) {
    this.engine = engine;
    this.journal = journal;
    this.loop = loop;
    this.inputs = inputs;
    this.fanout = fanout;
    this.onDeath = onDeath;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // it ticks until stopped
  void start() {
    loop.call(() -> running = true);

    if (journal != null) {
      journal.onRoom(this::wakeIfHoldingBack);
    }
    ticker.scheduleAtFixedRate(this::postTick, 0, CorrectionEngine.TICK_MS, TimeUnit.MILLISECONDS);
  }

  /** Stops ticking, and publishes what is left in the ring. */
  void stop() {
    ticker.shutdownNow();
    loop.call(
        () -> {
          running = false;
          engine.finish();
        });
  }

  /**
   * Corrects what is in the ring. The first sample in a turn of the loop is sent at once. Any more
   * were already waiting, and are sent together when the turn ends, which costs less for each.
   */
  void wake() {
    if (loop.thread().inEventLoop()) {
      drain(!inTurn);
      if (!inTurn) {
        inTurn = true;
        loop.post(endTurn);
      }
    } else if (drainPosted.compareAndSet(false, true)) {
      loop.post(postedDrain);
    }
  }

  /** Warms the caches for a sample that is due. */
  void rehearse() {
    engine.rehearse();
    endTurn();
  }

  void wakeIfHoldingBack() {
    if (holdingInputsBack) {
      wake();
    }
  }

  private void runPostedDrain() {
    drainPosted.set(false);
    drain(true);
  }

  private void endTurn() {
    inTurn = false;
    drain(true);
    if (journal != null) {
      journal.prefetch();
    }
  }

  /** An error is fatal here. Netty would only log it, and carry on with a damaged engine. */
  private void drain(boolean send) {
    try {
      if (send) {
        engine.drain();
      } else {
        engine.correctAll();
      }
      regulate();
    } catch (Error e) {
      onDeath.accept(e);
    }
  }

  private void workOffBacklog() {
    try {
      engine.workOffBacklog();
      regulate();
    } catch (Error e) {
      onDeath.accept(e);
    }
  }

  /** Holds back the senders that are too fast, and sees that a backlog gets its turn. */
  private void regulate() {
    if (engine.hasBacklog()) {
      loop.afterInput(workOffBacklog);
    }
    boolean behind = (journal != null && journal.isBehind()) || fanout.isBehind();
    boolean changed = behind != holdingInputsBack;
    if (!running || !(changed || hadBacklog || engine.hasBacklog())) {
      return;
    }
    holdingInputsBack = behind;
    hadBacklog = engine.hasBacklog();
    for (int i = 0; i < inputs.size(); i++) {
      RunningStation.Input input = inputs.get(i);
      input.link().holdBack(behind || engine.isFloodedBy(input.intake()));
    }
    if (changed) {
      // Check again: the other thread may have made room before it saw the flag change.
      loop.post(postedDrain);
    }
  }

  private void postTick() {
    if (tickPosted.compareAndSet(false, true)) {
      loop.post(tick);
    }
  }

  private void tick() {
    tickPosted.set(false);
    if (!running) {
      return;
    }
    try {
      engine.tick();
    } catch (RuntimeException | Error e) {
      onDeath.accept(e instanceof Error error ? error : new AssertionError(e));
    }
    if (holdingInputsBack) {
      drain(true);
    }
  }
}
