package io.refractd.format.file.sounding;

import io.refractd.air.Sounding;
import io.refractd.support.math.Place;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Some stations' soundings, to be picked by time. Immutable. */
public final class SoundingCatalogue {
  public static final SoundingCatalogue NONE = new SoundingCatalogue(List.of());

  /** A sounding older than this is no better than the climate. */
  private static final Duration OLDEST = Duration.ofDays(7);

  /** How far from the site a sounding may have been launched: 3° of arc. */
  private static final double NEAR_M = 333_600;

  /** Each station's soundings by time. One with no time is kept under {@code Instant.MIN}. */
  private final Map<String, NavigableMap<Instant, Sounding>> byStation = new TreeMap<>();

  public SoundingCatalogue(List<Sounding> soundings) {
    for (Sounding sounding : soundings) {
      byStation
          .computeIfAbsent(sounding.origin().station(), station -> new TreeMap<>())
          .put(Objects.requireNonNullElse(sounding.time(), Instant.MIN), sounding);
    }
  }

  public boolean isEmpty() {
    return byStation.isEmpty();
  }

  /** The latest sounding for a site whose longitude is unknown. */
  public @Nullable Sounding latest(String station, double latitudeDeg, @Nullable Instant time) {
    return latest(station, latitudeDeg, Double.NaN, time);
  }

  /**
   * The latest sounding in the week up to a time. If the time is null, the latest of all.
   *
   * @param station whose soundings to use, if there are any by that name
   * @param latitudeDeg otherwise those from about here are used, or from anywhere if this is NaN
   * @param longitudeDeg if this or a sounding's is NaN, the distance goes by latitude alone
   */
  public @Nullable Sounding latest(
      String station, double latitudeDeg, double longitudeDeg, @Nullable Instant time) {
    NavigableMap<Instant, Sounding> named = station.isEmpty() ? null : byStation.get(station);
    Sounding best = null;
    Instant bestTime = Instant.MIN;
    for (NavigableMap<Instant, Sounding> one :
        named != null ? List.of(named) : byStation.values()) {
      Map.Entry<Instant, Sounding> entry = time == null ? one.lastEntry() : one.floorEntry(time);
      if (entry == null
          || (named == null && distanceM(entry.getValue(), latitudeDeg, longitudeDeg) > NEAR_M)) {
        continue;
      }
      Instant launched = entry.getKey();
      boolean fresh =
          time == null || launched.equals(Instant.MIN) || !launched.plus(OLDEST).isBefore(time);
      boolean better =
          best == null
              || launched.isAfter(bestTime)
              || (launched.equals(bestTime)
                  && distanceM(entry.getValue(), latitudeDeg, longitudeDeg)
                      < distanceM(best, latitudeDeg, longitudeDeg));
      if (fresh && better) {
        best = entry.getValue();
        bestTime = launched;
      }
    }
    return best;
  }

  /** What a user should know about a sounding that is in use, or null if there is nothing. */
  public static @Nullable String shortcoming(Sounding sounding) {
    return sounding.humidityTopHpa() > 0.7 * sounding.levels().get(0).pressureHpa()
        ? "the sounding has little or no humidity aloft, so the climate's vapour is used there"
        : null;
  }

  private static double distanceM(Sounding sounding, double latitudeDeg, double longitudeDeg) {
    Sounding.Origin origin = sounding.origin();
    return new Place(latitudeDeg, longitudeDeg)
        .distanceM(new Place(origin.latitudeDeg(), origin.longitudeDeg()));
  }
}
