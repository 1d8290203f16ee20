package io.refractd.daemon.engine;

import io.refractd.air.Conditions;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model for one state of the air, which serves at once. A ray table is built by another thread,
 * and until it is ready each ray is traced.
 */
final class LiveModel {
  /** Gives sensors with the same model and conditions the same one. */
  static final class Pool {
    private record Key(Model model, Conditions conditions) {}

    private final Map<Key, LiveModel> models = new HashMap<>();

    LiveModel of(Model model, Conditions conditions) {
      return models.computeIfAbsent(
          new Key(model, conditions), key -> new LiveModel(model, conditions));
    }
  }

  private final Model model;
  private final Conditions conditions;
  private volatile @Nullable PreparedModel tracing;
  private volatile @Nullable PreparedModel finished;
  private boolean buildBegun;

  private LiveModel(Model model, Conditions conditions) {
    this.model = model;
    this.conditions = conditions;
    finished = model.name() == ModelName.RAY_TRACE ? null : model.prepare(conditions);
  }

  /** The model with its tables, or null until they are built. A formula needs none. */
  @Nullable PreparedModel finished() {
    return finished;
  }

  boolean isPrepared() {
    return finished != null || tracing != null;
  }

  /** Whichever thread comes first prepares this. If they race both do, so that neither waits. */
  PreparedModel tracing() {
    PreparedModel prepared = tracing;
    if (prepared == null) {
      prepared = model.prepareForFew(conditions);
      tracing = prepared;
    }
    return prepared;
  }

  /** Builds the tables to follow an earlier model's, and says whether any were still to build. */
  boolean build(@Nullable PreparedModel earlier, Runnable pause) {
    if (finished != null || buildBegun) {
      return false;
    }
    buildBegun = true;
    finished = model.prepareAfter(earlier == null ? tracing() : earlier, conditions, pause);
    return true;
  }
}
