package io.refractd.atmosphere;

import io.refractd.atmosphere.surface.SelectedWeather;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Gathers what is known of the air from the surface weather and from each source. The daemon, files
 * and replay all ask this, and then {@link Knowledge#airFor} each sensor.
 *
 * @param sources those that were named, by their keys in the station file
 */
public record AirResolver(Map<String, AirSource> sources) {
  public static final AirResolver NONE = new AirResolver(Map.of());

  /**
   * What is known on an occasion.
   *
   * @param recorded a journal's contributions; each serves unless its source gives a new one
   * @param notes hears what a user should know about the sources
   */
  public Knowledge know(
      Occasion occasion,
      SelectedWeather measured,
      List<Contribution> recorded,
      Consumer<String> notes) {
    List<Contribution> contributions = new ArrayList<>(recorded);
    for (AirSource source : sources.values()) {
      List<Contribution> next = source.contribute(occasion, notes);
      next.forEach(one -> contributions.removeIf(old -> old.source().equals(one.source())));
      contributions.addAll(next);
    }
    return new Knowledge(occasion, measured, contributions);
  }

  /** Whether the answer changes within a day, even under the same weather. */
  public boolean followsTime() {
    return sources.values().stream().anyMatch(AirSource::followsTime);
  }
}
