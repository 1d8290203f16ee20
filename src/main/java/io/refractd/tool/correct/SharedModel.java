package io.refractd.tool.correct;

import io.refractd.atmosphere.Air;
import io.refractd.correction.Chain;
import io.refractd.model.Model;
import io.refractd.model.PreparedModel;
import org.jspecify.annotations.Nullable;

/**
 * The model for a run of rows that have the same conditions. The first thread to need it prepares
 * it, so a file whose weather keeps changing is spread over the cores too.
 */
final class SharedModel {
  private final Air air;
  private final boolean isForMany;
  private final @Nullable Chain[] chains = new Chain[BatchPipeline.MOST_THREADS];
  private @Nullable PreparedModel prepared;

  SharedModel(Air air, boolean isForMany) {
    this.air = air;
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

  private synchronized PreparedModel prepared() {
    if (prepared == null) {
      Model model = air.sensor().model();
      prepared =
          isForMany ? model.prepare(air.conditions()) : model.prepareForFew(air.conditions());
    }
    return prepared;
  }
}
