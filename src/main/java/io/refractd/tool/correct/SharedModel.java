package io.refractd.tool.correct;

import io.refractd.model.PreparedModel;
import io.refractd.sample.Corrector;
import org.jspecify.annotations.Nullable;

/**
 * The model for a run of rows that have the same conditions. The first thread to need it prepares
 * it, so a file whose weather keeps changing is spread over the cores too.
 */
final class SharedModel {
  private final RowConditions setup;
  private final boolean isForMany;
  private final @Nullable Corrector[] correctors = new Corrector[BatchPipeline.MOST_THREADS];
  private @Nullable PreparedModel prepared;

  SharedModel(RowConditions setup, boolean isForMany) {
    this.setup = setup;
    this.isForMany = isForMany;
  }

  /**
   * The corrector that belongs to the thread with this number.
   *
   * @throws IllegalArgumentException if the model cannot work in these conditions
   */
  Corrector corrector(int thread) {
    Corrector corrector = correctors[thread];
    if (corrector == null) {
      corrector = setup.corrector(prepared());
      correctors[thread] = corrector;
    }
    return corrector;
  }

  private synchronized PreparedModel prepared() {
    if (prepared == null) {
      prepared =
          isForMany
              ? setup.model().prepare(setup.conditions())
              : setup.model().prepareForFew(setup.conditions());
    }
    return prepared;
  }
}
