package io.refractd.daemon.engine;

import io.refractd.air.Conditions;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;
import io.refractd.sample.Corrector;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.track.LastRanges;
import io.refractd.sample.track.TargetTracks;
import io.refractd.sample.weather.SensorAtmosphere;
import io.refractd.sample.weather.SurfaceWeather;
import io.refractd.station.Sensor;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One sensor, with its model prepared for the air. A formula is prepared at once. A ray table is
 * built by another thread, and until it is ready samples use the one before.
 */
final class SensorCorrector {
  /** A model, and the atmosphere that it was prepared for. */
  record Ready(SensorAtmosphere atmosphere, PreparedModel model, Corrector corrector) {}

  /** Prepares a model to take an earlier one's place. */
  interface Builder {
    PreparedModel prepare(Model model, Conditions conditions, PreparedModel earlier);
  }

  private final Sensor sensor;
  private final SensorCounts counts;
  private final TargetTracks tracks;
  private final LastRanges lastRanges;
  private final Runnable wakeBuilder;
  private final CorrectedFrame last = new CorrectedFrame();

  /** The atmosphere that awaits a ray table. A newer one replaces it, so no backlog builds up. */
  private final AtomicReference<@Nullable SensorAtmosphere> wanted = new AtomicReference<>();

  private SensorAtmosphere latest;
  private volatile Ready ready;
  private boolean publishedSinceTick;

  /** Takes over the tracks of the same sensor under earlier settings, if there is one. */
  SensorCorrector(
      Sensor sensor,
      SensorCounts counts,
      SensorAtmosphere first,
      PreparedModel model,
      @Nullable SensorCorrector earlier,
      Runnable wakeBuilder) {
    this.wakeBuilder = wakeBuilder;
    this.sensor = sensor;
    this.counts = counts;
    tracks = earlier == null ? new TargetTracks() : earlier.tracks;
    lastRanges = earlier == null ? new LastRanges() : earlier.lastRanges;
    latest = first;
    ready = ready(first, model);
  }

  Sensor sensor() {
    return sensor;
  }

  SensorCounts counts() {
    return counts;
  }

  SurfaceWeather surface() {
    return latest.surface();
  }

  /** False while a table is being built. */
  boolean isUpToDate() {
    return suitsLatest(ready);
  }

  /** Takes up a new atmosphere, and says whether it differs in more than the weather's age. */
  boolean update(SensorAtmosphere next) {
    if (next.conditions().equals(latest.conditions())) {
      // The prepared model still serves, so a new doubt shows in the very next frame.
      boolean changed =
          next.surface().flags() != surface().flags()
              || !Objects.equals(next.surface().gradients(), surface().gradients())
              || !next.surface().errors().equals(surface().errors());
      long number = changed ? next.atmosphere() : latest.atmosphere();
      latest = new SensorAtmosphere(latest.conditions(), next.surface(), number);
      return changed;
    }
    latest = next;
    if (sensor.model().name() == ModelName.RAY_TRACE) {
      wanted.set(next);
    } else {
      ready = ready(next, sensor.model().prepare(next.conditions()));
    }
    return true;
  }

  /** On the building thread: builds the table that is wanted, or the parts that it lacks. */
  void build(Builder builder, Runnable pause) {
    SensorAtmosphere atmosphere = wanted.getAndSet(null);
    if (atmosphere != null) {
      ready =
          ready(
              atmosphere, builder.prepare(sensor.model(), atmosphere.conditions(), ready.model()));
    }
    ready.model().extendTables(pause);
  }

  Ready ready() {
    return ready;
  }

  /** The atmosphere that a sample gets from a model: the latest, if the model still suits that. */
  SensorAtmosphere atmosphere(Ready prepared) {
    return suitsLatest(prepared) ? latest : prepared.atmosphere();
  }

  /** Corrects a frame, with what {@link #ready} and {@link #atmosphere} gave as it arrived. */
  void correct(CorrectedFrame frame, Corrector with, SensorAtmosphere atmosphere, long arrivedNs) {
    frame.light(sensor.isLaser());
    lastRanges.follow(frame, sensor.anglesAlone(), arrivedNs);
    with.correct(
        frame.atmosphere(atmosphere.atmosphere()), atmosphere.surface(), arrivedNs, tracks);
  }

  void published(CorrectedFrame frame) {
    last.copy(frame);
    publishedSinceTick = true;
  }

  /** Returns the tag of the last frame since the tick before, or 0 if there was none. */
  long tick(long nowNs) {
    long tagNs = publishedSinceTick ? last.timeNs() : 0;
    counts.tick(publishedSinceTick ? last : null, nowNs);
    publishedSinceTick = false;
    return tagNs;
  }

  @SuppressWarnings("ReferenceEquality") // update keeps the object for as long as it is equal
  private boolean suitsLatest(Ready prepared) {
    return prepared.atmosphere().conditions() == latest.conditions();
  }

  private Ready ready(SensorAtmosphere atmosphere, PreparedModel model) {
    return new Ready(
        atmosphere,
        model,
        new Corrector(sensor.model().name(), model, sensor.geometric()).onTableMiss(wakeBuilder));
  }
}
