package io.refractd.daemon;

import io.refractd.daemon.engine.CorrectionEngine;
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
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Wires a station's inputs, engine and outputs together. They all run on one thread, because
 * handing a sample to another thread takes longer than any model does.
 */
final class Pipeline implements AutoCloseable {
  private final SocketLoop loop;
  private final Log log;
  private final @Nullable JournalHealth journalHealth;
  private final StationLinks links;
  private final CorrectionEngine engine;
  private final EngineDriver driver;
  private final RayTableBuilder builder = new RayTableBuilder();
  private volatile Station station;
  private @Nullable FolderWatcher soundings;
  private @Nullable FolderWatcher ionosphere;
  private @Nullable FolderWatcher gnss;
  private @Nullable FolderWatcher weatherModel;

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
    this.log = log;
    journalHealth = journal == null ? null : journal.health();
    links = new StationLinks(loop, log);
    FrameRecorder recorder = journal == null ? FrameRecorder.NONE : journal;
    engine =
        new CorrectionEngine(station, recorder, links.fanout, Clocks.SYSTEM, builder::wake, log);
    driver = new EngineDriver(engine, journal, loop, links, onDeath);
    builder.start(engine.models(), log);
    watchSoundings();
    watchIonosphere();
    watchGnss();
    watchWeatherModel();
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
    return loop.get(engine.models()::isUpToDate);
  }

  /** Takes up a station's site, weather, atmosphere and sensors. Samples flow meanwhile. */
  void reload(Station next) {
    SensorSet sensors = loop.get(() -> engine.plan(next)).get();
    loop.call(() -> engine.adopt(sensors));
    Station before = station;
    station = before.withSettingsOf(next);
    if (!Objects.equals(before.soundings(), next.soundings())) {
      watchSoundings();
    }
    if (!Objects.equals(before.ionosphere(), next.ionosphere())) {
      watchIonosphere();
    }
    if (!Objects.equals(before.weatherModel(), next.weatherModel())
        || !before.site().equals(next.site())) {
      watchWeatherModel();
    }
    if (!Objects.equals(before.gnss(), next.gnss()) || !before.site().equals(next.site())) {
      watchGnss();
    }
  }

  /** Stops reading, publishes what is in the ring, and closes the outputs. */
  @Override
  public void close() {
    CloseHelper.quietCloseAll(soundings, ionosphere, gnss, weatherModel, builder);
    links.closeInputs();
    driver.stop();
    links.closeOutputs();
  }

  private void watchSoundings() {
    soundings =
        replace(soundings, "soundings", station.soundings(), new SoundingFolder(engine.models()));
  }

  private void watchWeatherModel() {
    Path folder = station.weatherModel();
    if (folder == null) {
      CloseHelper.quietClose(weatherModel);
      weatherModel = null;
      engine.counters().forecast().offer(null);
    } else {
      WeatherModelFolder contents =
          new WeatherModelFolder(station.site(), engine.counters().forecast());
      weatherModel = replace(weatherModel, "weather-model", folder, contents);
    }
  }

  private void watchGnss() {
    Station.Gnss wanted = station.gnss();
    GnssFolder contents =
        new GnssFolder(wanted == null ? "" : wanted.station(), station.site(), engine.models());
    gnss = replace(gnss, "gnss", wanted == null ? null : wanted.folder(), contents);
  }

  private void watchIonosphere() {
    IonosphereFolder contents = new IonosphereFolder(engine.counters().ionosphere());
    ionosphere = replace(ionosphere, "ionosphere", station.ionosphere(), contents);
  }

  /** Ends a watch and withdraws what it gave. Then it watches the new folder, if there is one. */
  private @Nullable FolderWatcher replace(
      @Nullable FolderWatcher old,
      String name,
      @Nullable Path folder,
      FolderWatcher.Contents empty) {
    CloseHelper.quietClose(old);
    empty.publish();
    return folder == null ? null : new FolderWatcher(name, folder, empty, log);
  }
}
