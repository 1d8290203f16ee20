package io.refractd.daemon.engine;

import io.refractd.atmosphere.Air;
import io.refractd.correction.Chain;
import io.refractd.model.PreparedModel;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One sensor's air at one wavelength, with its model for it. Every sample gets the latest. */
final class PreparedAir {
  /** A sensor's air, its number in frames, and the knowledge that it comes from. */
  record Resolved(Air air, long number, RecordedKnowledge source, Corrector corrector) {}

  /** Corrects with the quickest form of a model that there is so far, on the correcting thread. */
  static final class Corrector {
    /** Preparing a model takes about as long as tracing this many rays. */
    private static final int PREPARING_RAYS = 10;

    private final LiveModel model;
    private final Runnable wakeBuilder;
    private @Nullable Chain chain;
    private boolean traces;

    private Corrector(LiveModel model, Runnable wakeBuilder) {
      this.model = model;
      this.wakeBuilder = wakeBuilder;
    }

    boolean isPrepared() {
      return model.isPrepared();
    }

    /** Returns the work that it took, in traced rays. */
    long correct(Sample frame, Air air) {
      long rays = 0;
      if (chain == null || (traces && model.finished() != null)) {
        rays = isPrepared() ? 0 : PREPARING_RAYS;
        PreparedModel finished = model.finished();
        chain = new Chain(finished == null ? model.tracing() : finished).onTableMiss(wakeBuilder);
        traces = finished == null;
      }
      long before = chain.raysTraced();
      chain.correct(frame.traced(traces), air);
      return rays + chain.raysTraced() - before;
    }
  }

  private final Sensor sensor;
  private final Runnable wakeBuilder;
  private volatile Resolved latest;

  /** The last model with tables, which shows the building thread what parts the next will need. */
  private @Nullable PreparedModel built;

  PreparedAir(
      Sensor sensor, RecordedKnowledge source, LiveModel.Pool models, Runnable wakeBuilder) {
    this.sensor = sensor;
    this.wakeBuilder = wakeBuilder;
    latest = resolve(source.known().airFor(sensor), source, models);
  }

  Air air() {
    return latest.air();
  }

  /** Safe on any thread. */
  PreparedModel model() {
    LiveModel model = latest.corrector().model;
    return Objects.requireNonNullElseGet(model.finished(), model::tracing);
  }

  Resolved latest() {
    return latest;
  }

  /** Takes up new knowledge, and says whether the air differs in more than the weather's age. */
  boolean update(RecordedKnowledge source, LiveModel.Pool models) {
    Air before = latest.air();
    Air next = source.known().airFor(sensor);
    if (!next.conditions().equals(before.conditions())) {
      latest = resolve(next, source, models);
      return true;
    }
    boolean changed =
        next.surface().flags() != before.surface().flags()
            || !Objects.equals(next.surface().gradients(), before.surface().gradients())
            || !next.surface().errors().equals(before.surface().errors());
    latest =
        new Resolved(next, changed ? source.number() : latest.number(), source, latest.corrector());
    return changed;
  }

  /** On the building thread: spares the next sample the work of preparing the model. */
  void prepare(Runnable pause) {
    LiveModel model = latest.corrector().model;
    if (!model.isPrepared()) {
      model.tracing();
      pause.run();
    }
  }

  /** On the building thread: builds the table or the parts that it lacks. True for a new table. */
  boolean build(Runnable pause) {
    LiveModel model = latest.corrector().model;
    boolean isNew = model.build(built, pause);
    built = model.finished();
    if (built != null) {
      built.extendTables(pause);
    }
    return isNew;
  }

  private Resolved resolve(Air air, RecordedKnowledge source, LiveModel.Pool models) {
    LiveModel model = models.of(sensor.model(), air.conditions());
    return new Resolved(air, source.number(), source, new Corrector(model, wakeBuilder));
  }
}
