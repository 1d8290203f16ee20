package io.refractd.cli;

import io.refractd.sample.track.AnglesAlone;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for samples with no range, shared by {@code correct} and {@code replay}. */
final class AnglesAloneOptions {
  @Option(
      names = "--angles-alone",
      paramLabel = "CHOICE",
      description =
          "For samples with no range: uncorrected, last-range, far-target or last-range-or-far.")
  private AnglesAlone.@Nullable Choice choice;

  @Option(
      names = "--last-range-max-age-s",
      paramLabel = "N",
      description = "How long a last range serves (default: 10).")
  private @Nullable Double maxAgeS;

  @Option(
      names = "--nearest-range-m",
      paramLabel = "N",
      description = "How near a far target could be, which sets its sigma (default: 0).")
  private @Nullable Double nearestM;

  /** Whether any is given. Throws if they make no sense together. */
  boolean areGiven() {
    Subcommand.refuseIf(
        choice == null && (maxAgeS != null || nearestM != null),
        "--last-range-max-age-s and --nearest-range-m need --angles-alone");
    over(AnglesAlone.DEFAULT);
    return choice != null;
  }

  /** A sensor's own settings, changed by the options. */
  AnglesAlone over(AnglesAlone own) {
    Map<String, Double> changes = new HashMap<>();
    if (maxAgeS != null) {
      changes.put(AnglesAlone.MAX_AGE, maxAgeS);
    }
    if (nearestM != null) {
      changes.put(AnglesAlone.NEAREST, nearestM);
    }
    return own.with(choice).with(changes);
  }
}
