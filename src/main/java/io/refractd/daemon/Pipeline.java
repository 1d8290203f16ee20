package io.refractd.daemon;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.daemon.engine.SensorSet;
import io.refractd.daemon.journal.JournalHealth;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.monitor.RunningStation;
import io.refractd.station.Station;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import java.io.IOException;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Wires a station's inputs, engine and outputs together. They all run on one thread, because
 * handing a sample to another thread takes longer than any model does.
 */
final class Pipeline implements AutoCloseable {
  private final SocketLoop loop;

  private final @Nullable JournalHealth journalHealth;
  private final StationLinks links;
  private final CorrectionEngine engine;
  private final EngineDriver driver;
  private final RayTableBuilder builder = new RayTableBuilder();
  private final WatchedFolders folders;
  private volatile Station station;

  /**
   * Opens the outputs and then the inputs. If one cannot be opened, it closes the rest.
   *
   * @param journal the caller still has to close this
   * @param onDeath is told of an error from which the correcting thread cannot recover
   */
  Pipeline(
      Station station,
      @Nullable JournalWriter journal,
      SocketLoop loop,
      Log log,
      Consumer<Error> onDeath)
      throws IOException {
    this.station = station;
    this.loop = loop;

    journalHealth = journal == null ? null : journal.health();
    links = new StationLinks(loop, log);
    FrameRecorder recorder = journal == null ? FrameRecorder.NONE : journal;
    engine =
        new CorrectionEngine(station, recorder, links.fanout, Clocks.SYSTEM, builder::wake, log);
    driver = new EngineDriver(engine, journal, loop, links, onDeath);
    builder.start(engine.air(), log);
    EngineCounters counters = engine.counters();
    folders =
        new WatchedFolders(
            engine.air()::offer, () -> counters.air().known().occasion().timeNs(), log);
    folders.follow(station);
    loop.call(engine.air()::reviewNow);
    try {
      links.openOutputs(station, engine, journal);
      links.openInputs(station, engine, driver::wake);
    } catch (IOException e) {
      close();
      throw e;
    }
    driver.start();
  }

  RunningStation running() {
    return new RunningStation(
        station, engine.counters(), links.inputs, links.outputs, journalHealth);
  }

  /** Whether every sensor is using the latest weather. Do not call this on the loop's thread. */
  boolean isUpToDate() {
    return loop.get(engine.air()::isUpToDate);
  }

  /** Takes up a station's site, weather, atmosphere and sensors. Samples flow meanwhile. */
  void reload(Station next) {
    SensorSet sensors = loop.get(() -> engine.plan(next)).get();
    loop.call(() -> engine.adopt(sensors));
    station = station.withSettingsOf(next);
    folders.follow(station);
    loop.call(engine.air()::reviewNow);
  }

  /** Stops reading, publishes what is in the ring, and closes the outputs. */
  @Override
  public void close() {
    CloseHelper.quietCloseAll(folders, builder);
    links.closeInputs();
    driver.stop();
    links.closeOutputs();
  }
}
