package io.refractd.atmosphere.source;

import io.refractd.air.Evidence;
import io.refractd.air.Persistence;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.atmosphere.AirSource;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.support.math.Place;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.agrona.collections.MutableInteger;
import org.jspecify.annotations.Nullable;

/** Radiosondes, of which the nearest in time and place give the air aloft. */
public final class SoundingSource implements AirSource {
  public static final SourceKind<List<Sounding>> KIND =
      new SourceKind<>(
          "soundings",
          "--sounding",
          "Radiosonde soundings",
          false,
          SoundingSource::read,
          (files, scope) -> new SoundingSource(files.stream().flatMap(List::stream).toList()));

  /** A station's whole archive may be dropped in a daemon's folder; only its end can matter. */
  private static final int MOST_LIVE_BYTES = 2 << 20;

  /** More would add layers to trace through, and little else. */
  private static final int MOST_USED = 4;

  /** A sounding from further away than this counts for little, and says nothing of the site. */
  private static final double NEAR_M = Persistence.REACH_M / 2;

  private static final String LACK =
      "no sounding from near the site is within a week, so the climate is used";

  /** Each station's soundings by time. One with no time is kept under {@code Instant.MIN}. */
  private final Map<String, NavigableMap<Instant, Sounding>> byStation = new TreeMap<>();

  public SoundingSource(List<Sounding> soundings) {
    for (Sounding sounding : soundings) {
      byStation
          .computeIfAbsent(sounding.origin().station(), station -> new TreeMap<>())
          .put(launched(sounding), sounding);
    }
  }

  private static SourceKind.Holding<List<Sounding>> read(
      Path file, SourceKind.Scope scope, Consumer<String> notes) throws IOException {
    Instant saved = Instant.ofEpochMilli(file.toFile().lastModified());
    Site site = scope.watchedSite();
    Queue<Sounding> kept = new PriorityQueue<>(Comparator.comparing(SoundingSource::launched));
    List<Sounding> all = new ArrayList<>();
    MutableInteger bytes = new MutableInteger();
    SoundingFiles.read(
        file,
        found -> {
          Sounding sounding =
              found.time() == null && scope.inStationFolder() ? found.savedAt(saved) : found;
          if (site == null) {
            all.add(sounding);
          } else if (!(distanceM(sounding, site.latitudeDeg(), site.longitudeDeg())
              > Persistence.REACH_M)) {
            kept.add(sounding);
            bytes.addAndGet(bytes(sounding));
            while (bytes.get() > MOST_LIVE_BYTES && kept.size() > 1) {
              bytes.addAndGet(-bytes(kept.remove()));
            }
          }
        },
        notes);
    all.addAll(kept);
    LongSummaryStatistics timesNs =
        kept.stream()
            .mapToLong(one -> TimeUnit.SECONDS.toNanos(launched(one).getEpochSecond()))
            .summaryStatistics();
    return new SourceKind.Holding<>(all, timesNs.getMin(), timesNs.getMax(), bytes.get());
  }

  private static int bytes(Sounding sounding) {
    return 500 + 48 * sounding.levels().size();
  }

  /**
   * The sounding from near a place that counts for most at a time. If the time is null, the latest.
   *
   * @param station whose soundings to use, if there are any by that name
   * @param latitudeDeg otherwise those from about here are used, or from anywhere if this is NaN
   * @param longitudeDeg if this or a sounding's is NaN, the distance goes by latitude alone
   */
  public @Nullable Sounding nearest(
      String station, double latitudeDeg, double longitudeDeg, @Nullable Instant time) {
    return ranked(station, latitudeDeg, longitudeDeg, time).stream()
        .filter(
            one ->
                byStation.containsKey(station)
                    || !(distanceM(one, latitudeDeg, longitudeDeg) > NEAR_M))
        .findFirst()
        .orElse(null);
  }

  /** Each station's last sounding before a time and its first after it, by their weights. */
  private List<Sounding> ranked(
      String station, double latitudeDeg, double longitudeDeg, @Nullable Instant time) {
    NavigableMap<Instant, Sounding> named = station.isEmpty() ? null : byStation.get(station);
    Instant when = Objects.requireNonNullElse(time, Instant.MAX);
    ToDoubleFunction<Sounding> weight =
        one -> {
          double apartM = distanceM(one, latitudeDeg, longitudeDeg);
          return Persistence.VAPOUR.correlation(
              Evidence.Column.at(time, one).ageH(), Double.isNaN(apartM) ? 0 : apartM);
        };
    return (named != null ? Stream.of(named) : byStation.values().stream())
        .flatMap(one -> Stream.of(one.floorEntry(when), one.higherEntry(when)))
        .filter(Objects::nonNull)
        .map(Map.Entry::getValue)
        .filter(one -> weight.applyAsDouble(one) > 0)
        .sorted(
            Comparator.comparingDouble(weight).thenComparing(SoundingSource::launched).reversed())
        .limit(time == null ? 1 : MOST_USED)
        .toList();
  }

  @Override
  public List<Contribution> contribute(Occasion occasion, Consumer<String> notes) {
    if (byStation.isEmpty() || !occasion.wantsColumn()) {
      return List.of();
    }
    Site site = occasion.site();
    List<Sounding> used =
        ranked(occasion.station(), site.latitudeDeg(), site.longitudeDeg(), occasion.time());
    if (used.isEmpty()) {
      notes.accept(LACK);
      return List.of();
    }
    Sounding sounding = used.get(0);
    if (distanceM(sounding, site.latitudeDeg(), site.longitudeDeg()) > NEAR_M) {
      notes.accept("the best sounding is from over 330 km away, and counts for little");
    }
    if (occasion.time() == null || !sounding.isDated()) {
      notes.accept(
          (sounding.isDated()
                  ? "there is no time, so " + sounding.credit()
                  : "the sounding has no time of its own, so it")
              + " is used with the sigma of one a day old");
    }
    if (!sounding.isWholeOver(site)) {
      notes.accept(
          "the sounding has a gap, or too little humidity, so the climate's vapour and its sigma"
              + " are used there");
    }
    return used.stream()
        .map(one -> new Contribution(KIND.key(), one.credit()).withColumn(one))
        .toList();
  }

  @Override
  public Standing standing(Knowledge known, Occasion now) {
    Sounding sonde = known.sonde();
    double ageS =
        sonde == null
            ? Double.POSITIVE_INFINITY
            : Math.abs(now.timeNs() / 1e9 - launched(sonde).getEpochSecond());
    List<Age> ages =
        List.of(
            new Age(
                "sounding.age.seconds",
                "The age of the sounding in use; infinite if there is none",
                List.of(),
                ageS));
    if (sonde == null) {
      return new Standing(List.of(), LACK, ages);
    }

    return new Standing(
        List.of(
            new Entry(
                "sounding_levels",
                sonde.credit(),
                sonde.levels().size(),
                ageS,
                true,
                true,
                "the nearest in time and place")),
        null,
        ages);
  }

  @Override
  public boolean followsTime() {
    return !byStation.isEmpty();
  }

  private static Instant launched(Sounding sounding) {
    return Objects.requireNonNullElse(sounding.time(), Instant.MIN);
  }

  private static double distanceM(Sounding sounding, double latitudeDeg, double longitudeDeg) {
    Sounding.Origin origin = sounding.origin();
    return new Place(latitudeDeg, longitudeDeg)
        .distanceM(new Place(origin.latitudeDeg(), origin.longitudeDeg()));
  }
}
