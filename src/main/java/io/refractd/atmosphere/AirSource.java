package io.refractd.atmosphere;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What some files of one kind say of the air. It never changes, and any thread may ask it. */
public interface AirSource {
  /**
   * What it knows on an occasion, best first.
   *
   * @param notes hears why not, and whatever else a user should know
   */
  List<Contribution> contribute(Occasion occasion, Consumer<String> notes);

  /** How it stands, for the status, the page and the metrics. */
  Standing standing(Knowledge known, Occasion now);

  /** Whether its contribution changes within a day, so that it must be asked for each time. */
  default boolean followsTime() {
    return true;
  }

  /**
   * A source's state.
   *
   * @param lack why it does not serve now; null if it does
   * @param ages always the same ones, in the same order
   */
  record Standing(List<Entry> entries, @Nullable String lack, List<Age> ages) {}

  /**
   * One thing that a source holds, and why it is or is not in use.
   *
   * @param quantity names the value, with its unit
   * @param isCurrent whether it could serve now
   */
  record Entry(
      String quantity,
      String name,
      double value,
      double ageS,
      boolean isCurrent,
      boolean inUse,
      String reason) {}

  /** A metric of age, which is infinite if there is nothing to have one. */
  record Age(String metric, String help, List<String> labels, double seconds) {}
}
