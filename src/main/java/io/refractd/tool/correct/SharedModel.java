package io.refractd.tool.correct;

import io.refractd.air.Conditions;
import io.refractd.correction.Chain;
import io.refractd.model.PreparedModel;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The model for a run of rows that have the same conditions. The first thread to need it prepares
 * it, so a file whose weather keeps changing is spread over the cores too.
 */
final class SharedModel {
  private final Function<Conditions, PreparedModel> preparation;
  private final Conditions conditions;
  private final @Nullable Chain[] chains = new Chain[BatchPipeline.MOST_THREADS];
  private @Nullable PreparedModel prepared;

  SharedModel(Function<Conditions, PreparedModel> preparation, Conditions conditions) {
    this.preparation = preparation;
    this.conditions = conditions;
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

      prepared = preparation.apply(conditions);
    }
    return prepared;
  }
}
