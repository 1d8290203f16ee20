package io.refractd.tool.correct;

import io.refractd.air.Conditions;
import io.refractd.correction.Chain;
import io.refractd.model.Model;
import io.refractd.model.PreparedModel;
import org.jspecify.annotations.Nullable;

/**
 * The model for a run of rows that have the same conditions. The first thread to need it prepares
 * it, so a file whose weather keeps changing is spread over the cores too.
 */
final class SharedModel {
  private final Model model;
  private final Conditions conditions;
  private final boolean isForMany;
  private final @Nullable Chain[] chains = new Chain[BatchPipeline.MOST_THREADS];
  private @Nullable PreparedModel prepared;

  SharedModel(Model model, Conditions conditions, boolean isForMany) {
    this.model = model;
    this.conditions = conditions;
    this.isForMany = isForMany;
  }

  /**
   * The chain that belongs to the thread with this number.
   *
   * @throws IllegalArgumentException if the model cannot work in these conditions
   */
  Chain chain(int thread) {
    Chain chain = chains[thread];
    if (chain == null) {
      chain = new Chain(prepared());
      chains[thread] = chain;
    }
    return chain;
  }

  synchronized PreparedModel prepared() {
    if (prepared == null) {

      prepared = isForMany ? model.prepare(conditions) : model.prepareForFew(conditions);
    }
    return prepared;
  }
}
