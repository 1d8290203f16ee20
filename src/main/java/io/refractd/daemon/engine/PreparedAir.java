package io.refractd.daemon.engine;

import io.refractd.air.Conditions;
import io.refractd.atmosphere.Air;
import io.refractd.correction.Chain;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;
import io.refractd.sample.Sensor;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One sensor's air at one wavelength, with its model prepared for it. A formula is prepared at
 * once. A ray table is built by another thread, and until it is ready samples use the one before.
 */
final class PreparedAir {
  /** A sensor's air, its number in frames, and the knowledge that it comes from. */
  record Resolved(Air air, long number, RecordedKnowledge source) {}

  /**
   * A model, and the air that it was prepared for.
   *
   * @param traces whether it has no tables
   */
  record Ready(Resolved resolved, PreparedModel model, Chain chain, boolean traces) {}

  /** Prepares a model to take an earlier one's place. */
  interface Builder {
    PreparedModel prepare(Model model, Conditions conditions, PreparedModel earlier);
  }

  private final Sensor sensor;
  private final Runnable wakeBuilder;

  /** The air that awaits a ray table. A newer one replaces it, so no backlog builds up. */
  private final AtomicReference<@Nullable Resolved> wanted = new AtomicReference<>();

  private Resolved latest;
  private volatile Ready ready;

  /** Takes the way to get its first model; with none, it traces rays until a table is built. */
  PreparedAir(
      Sensor sensor,
      RecordedKnowledge source,
      @Nullable Function<Conditions, PreparedModel> first,
      Runnable wakeBuilder) {
    this.sensor = sensor;
    this.wakeBuilder = wakeBuilder;
    latest = new Resolved(source.known().airFor(sensor), source.number(), source);
    Conditions conditions = latest.air().conditions();
    ready =
        ready(
            latest,
            first == null ? sensor.model().prepareForFew(conditions) : first.apply(conditions),
            first == null);
    wanted.set(first == null ? latest : null);
  }

  Air air() {
    return latest.air();
  }

  /** False while a table is being built. */
  boolean isUpToDate() {
    return suitsLatest(ready);
  }

  /** Takes up new knowledge, and says whether the air differs in more than the weather's age. */
  boolean update(RecordedKnowledge source) {
    Air before = latest.air();
    Air next = source.known().airFor(sensor);
    if (next.conditions().equals(before.conditions())) {
      // The prepared model still serves, so a new doubt shows in the very next frame.
      boolean changed =
          next.surface().flags() != before.surface().flags()
              || !Objects.equals(next.surface().gradients(), before.surface().gradients())
              || !next.surface().errors().equals(before.surface().errors());
      Air same =
          new Air(
              sensor, before.conditions(), next.surface(), next.measuredTecu(), next.ionosphere());
      latest = new Resolved(same, changed ? source.number() : latest.number(), source);
      return changed;
    }
    latest = new Resolved(next, source.number(), source);
    if (sensor.model().name() == ModelName.RAY_TRACE) {
      wanted.set(latest);
    } else {
      ready = ready(latest, sensor.model().prepare(next.conditions()), false);
    }
    return true;
  }

  /** On the building thread: builds the table that is wanted, or the parts that it lacks. */
  void build(Builder builder, Runnable pause) {
    Resolved next = wanted.getAndSet(null);
    if (next != null && sensor.model().name() == ModelName.RAY_TRACE) {
      ready =
          ready(
              next, builder.prepare(sensor.model(), next.air().conditions(), ready.model()), false);
    }
    ready.model().extendTables(pause);
  }

  Ready ready() {
    return ready;
  }

  /** The air that a sample gets from a model: the latest, if the model still suits that. */
  Resolved resolved(Ready prepared) {
    return suitsLatest(prepared) ? latest : prepared.resolved();
  }

  @SuppressWarnings("ReferenceEquality") // update keeps the object for as long as it is equal
  private boolean suitsLatest(Ready prepared) {
    return prepared.resolved().air().conditions() == latest.air().conditions();
  }

  private Ready ready(Resolved resolved, PreparedModel model, boolean traces) {
    return new Ready(resolved, model, new Chain(model).onTableMiss(wakeBuilder), traces);
  }
}
