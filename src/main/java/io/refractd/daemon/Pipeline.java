package io.refractd.daemon;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.daemon.engine.InputIntake;
import io.refractd.daemon.engine.SensorSet;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.daemon.link.FrameHistory;
import io.refractd.daemon.link.InputTransport;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.OutputTransport;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.monitor.RunningStation;
import io.refractd.format.file.sounding.SoundingCatalogue;
import io.refractd.format.wire.InputFormat;
import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import io.refractd.support.text.TextBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * A station's inputs, engine and outputs, all on one loop: a hop to another thread costs more than
 * any model.
 */
final class Pipeline implements AutoCloseable {
  private final SocketLoop loop;
  private final Log log;
  private final @Nullable JournalWriter journal;
  private final Consumer<Error> onDeath;
  private final OutputFanout fanout = new OutputFanout();
  private final RayTableBuilder builder = new RayTableBuilder();
  private final CorrectionEngine engine;
  private final List<RunningStation.Input> inputs = new ArrayList<>();
  private final List<LinkState> outputs = new ArrayList<>();
  private final List<InputTransport> sources = new ArrayList<>();
  private final AtomicBoolean drainPosted = new AtomicBoolean();
  private final Runnable postedDrain;
  private volatile Station station;
  private final Runnable endTurn = this::endTurn;

  /** A timer of the loop's own would be set and cancelled around each sample. */
  private final ScheduledExecutorService ticker = BackgroundThreads.scheduled("refractd-tick");

  private final AtomicBoolean tickPosted = new AtomicBoolean();
  private boolean inTurn;
  private @Nullable SoundingFolderWatcher soundings;
  private volatile boolean holding;
  private boolean open;

  /**
   * Opens the outputs and then the inputs, or nothing.
   *
   * @param journal stays the caller's to close
   * @param onDeath hears of an error that the correcting thread cannot go on from
   */
  @SuppressWarnings("FutureReturnValueIgnored") // it ticks until closed
  Pipeline(
      Station station,
      @Nullable JournalWriter journal,
      SocketLoop loop,
      Log log,
      Consumer<Error> onDeath)
      throws IOException {
    this.station = station;
    this.journal = journal;
    this.loop = loop;
    this.log = log;
    this.onDeath = onDeath;
    engine =
        new CorrectionEngine(
            station,
            journal == null ? FrameRecorder.NONE : journal,
            fanout,
            Clocks.SYSTEM,
            builder::wake,
            log);
    builder.start(engine.sky(), log);
    watchSoundings();
    postedDrain =
        () -> {
          drainPosted.set(false);
          drain(true);
        };
    try {
      for (Station.Output output : station.outputs()) {
        open(output);
      }
      for (Station.Input input : station.inputs()) {
        open(input);
      }
    } catch (IOException e) {
      close();
      throw e;
    }
    loop.call(() -> open = true);
    if (journal != null) {
      journal.onRoom(
          () -> {
            if (holding) {
              wake();
            }
          });
    }
    Runnable tick = this::tick;
    ticker.scheduleAtFixedRate(
        () -> {
          if (tickPosted.compareAndSet(false, true)) {
            loop.post(tick);
          }
        },
        0,
        CorrectionEngine.TICK_MS,
        TimeUnit.MILLISECONDS);
  }

  RunningStation watched() {
    return new RunningStation(
        station, engine.counters(), inputs, outputs, journal == null ? null : journal.health());
  }

  /** Whether every sensor is using the latest weather. Not for the loop's own thread. */
  boolean isUpToDate() {
    return loop.thread().submit(engine.sky()::isUpToDate).syncUninterruptibly().getNow();
  }

  /** Takes up a station's site, weather, atmosphere and sensors. Samples flow meanwhile. */
  void reload(Station next) {
    SensorSet roster =
        loop.thread().submit(() -> engine.plan(next)).syncUninterruptibly().getNow().get();
    Station before = station;
    Station merged = before.withSettingsOf(next);
    loop.call(
        () -> {
          engine.adopt(roster);
          before.sensorIds().putAll(next.sensorIds());
          before.sensorIds().keySet().retainAll(next.sensorIds().keySet());
        });
    station = merged;
    if (!Objects.equals(before.soundings(), next.soundings())) {
      watchSoundings();
    }
  }

  /** Stops reading, publishes what is in the ring, and closes the outputs. */
  @Override
  public void close() {
    ticker.shutdownNow();
    CloseHelper.quietCloseAll(soundings, builder);
    BackgroundThreads.together(sources.stream().<Runnable>map(source -> source::close).toList());
    loop.call(
        () -> {
          open = false;
          engine.drain();
        });
    fanout.close();
  }

  private void watchSoundings() {
    CloseHelper.quietClose(soundings);
    engine.sky().offer(SoundingCatalogue.NONE);
    Path folder = station.soundings();
    soundings = folder == null ? null : new SoundingFolderWatcher(folder, engine.sky(), log);
  }

  private void open(Station.Output output) throws IOException {
    LinkState link = new LinkState(output.endpoint(), log);
    OutputTransport outlet;
    if (output.endpoint().scheme() == Endpoint.Scheme.NATS) {
      outlet =
          OutputTransport.forward(
              link, Objects.requireNonNull(journal), station.name(), output.format());
    } else {
      TextBuffer preamble = new TextBuffer(0);
      output.format().encoder().preamble(preamble);
      FrameHistory history =
          output.resume()
              ? new JournalHistory(
                  engine, journal == null ? null : journal.directory(), output.format())
              : null;
      outlet =
          OutputTransport.open(
              link,
              loop,
              Arrays.copyOf(preamble.bytes(), preamble.length()),
              output.queueBytes(),
              history);
    }
    fanout.add(output.format(), outlet);
    outputs.add(link);
  }

  private void open(Station.Input input) throws IOException {
    LinkState link = new LinkState(input.endpoint(), log);
    InputIntake intake = engine.newIntake(input.endpoint().url(), this::wake);
    InputFormat format = input.format();
    sources.add(InputTransport.open(link, loop, () -> intake.newDecoder(format), format));
    inputs.add(new RunningStation.Input(link, intake, format));
  }

  /**
   * The first sample of a turn of the loop is sent at once. Any more were waiting already, and go
   * together at its end, so that the further behind the daemon is, the less each costs.
   */
  private void wake() {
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

  private void endTurn() {
    inTurn = false;
    drain(true);
    if (journal != null) {
      journal.prefetch();
    }
  }

  /** Netty would log an error and carry on, with the engine in who knows what state. */
  private void drain(boolean send) {
    try {
      if (send) {
        engine.drain();
      } else {
        engine.correctAll();
      }
      if (journal != null && open && journal.isBehind() != holding) {
        holding = !holding;
        inputs.forEach(input -> input.link().holdBack(holding));
        // Room may have come before the other thread could see that it was awaited.
        loop.post(postedDrain);
      }
    } catch (Error e) {
      onDeath.accept(e);
    }
  }

  private void tick() {
    tickPosted.set(false);
    if (!open) {
      return;
    }
    try {
      engine.tick();
    } catch (RuntimeException | Error e) {
      onDeath.accept(e instanceof Error error ? error : new AssertionError(e));
    }
    if (holding) {
      drain(true);
    }
  }
}
