package io.refractd.tool.assess;

import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Picks the soundings that are complete enough to score a model by, and divides them into folds:
 * the groups that are left out of a fit in turn, to test it.
 */
final class SoundingSelection {
  private static final int FOLDS = 10;
  private static final double LOWEST_TOP_HPA = 150;
  private static final double LOWEST_HUMIDITY_TOP_HPA = 500;
  private static final double SAME_PLACE_DEG = 0.3;
  private static final Duration SAME_ASCENT = Duration.ofMinutes(90);

  private final List<TracedSounding> all = new ArrayList<>();
  private final List<Sounding.Origin> places = new ArrayList<>();
  private final Map<Integer, NavigableMap<Instant, TracedSounding>> byPlace = new HashMap<>();

  /** Traces them. A latitude and a height that are given replace the soundings' own. */
  SoundingSelection(
      List<Sounding> soundings, QuantityValues given, double wavelengthNm, Consumer<String> notes) {
    Map<String, Sounding.Origin> known = new HashMap<>();
    soundings.stream()
        .map(Sounding::origin)
        .filter(o -> !Double.isNaN(o.latitudeDeg() + o.heightM()))
        .forEach(o -> known.putIfAbsent(o.station(), o));
    Map<String, Integer> leftOut = new TreeMap<>();
    for (Sounding sounding : soundings) {
      Sounding.Origin own = sounding.origin();
      Sounding.Origin origin =
          Double.isNaN(own.latitudeDeg() + own.heightM()) && !own.station().isEmpty()
              ? known.getOrDefault(own.station(), own)
              : own;
      double latitudeDeg = given.get(Quantity.LATITUDE, origin.latitudeDeg());
      double heightM = given.get(Quantity.HEIGHT, origin.heightM());
      String cause = objection(sounding, latitudeDeg, heightM);
      int place =
          cause == null
              ? place(new Sounding.Origin("", latitudeDeg, origin.longitudeDeg(), heightM))
              : -1;
      Instant time = sounding.time();
      if (cause == null
          && time != null
          && !times(place).subMap(time.minus(SAME_ASCENT), time.plus(SAME_ASCENT)).isEmpty()) {
        cause = "were given twice";
      }
      if (cause != null) {
        leftOut.merge(cause, 1, Integer::sum);
        continue;
      }
      double longitudeDeg = origin.longitudeDeg();
      Site site =
          new Site(
              latitudeDeg,
              heightM,
              Quantity.LONGITUDE.isImpossible(longitudeDeg) ? Double.NaN : longitudeDeg);
      TracedSounding launch = TracedSounding.trace(sounding, site, place, wavelengthNm);
      all.add(launch);
      if (time != null) {
        times(place).put(time, launch);
      }
    }
    leftOut.forEach(
        (cause, count) -> notes.accept("left out: " + count + " soundings that " + cause));
    if (all.isEmpty()) {
      throw new IllegalArgumentException("no sounding can stand for the truth");
    }
  }

  List<TracedSounding> all() {
    return all;
  }

  int places() {
    return places.size();
  }

  /** Whether folds are of whole stations; with too few for that, they are of whole weeks. */
  boolean foldsByPlace() {
    return places.size() >= 5;
  }

  /** The fold of each launch. */
  int[] folds() {
    if (!foldsByPlace()) {
      long weeks = all.stream().map(SoundingSelection::week).distinct().count();
      return IntStream.range(0, all.size())
          .mapToLong(i -> weeks >= 4 ? week(all.get(i)) : i * (long) FOLDS / all.size())
          .mapToInt(group -> Math.floorMod(group, FOLDS))
          .toArray();
    }
    // The large stations get a fold each, and the small ones share the rest.
    Map<Integer, Long> counts =
        all.stream()
            .collect(
                Collectors.groupingBy(TracedSounding::place, TreeMap::new, Collectors.counting()));
    List<Integer> order =
        counts.keySet().stream().sorted(Comparator.comparing(counts::get).reversed()).toList();
    return all.stream()
        .mapToInt(launch -> order.indexOf(launch.place()))
        .map(rank -> rank < FOLDS ? rank : FOLDS + rank % FOLDS)
        .toArray();
  }

  /** The same station's latest sounding from 6 to 24 hours before, if there is one. */
  @Nullable Sounding earlier(TracedSounding launch) {
    Instant time = launch.sounding().time();
    if (time == null) {
      return null;
    }
    Map.Entry<Instant, TracedSounding> entry =
        times(launch.place()).floorEntry(time.minus(Duration.ofHours(6)));
    return entry == null || entry.getKey().isBefore(time.minus(Duration.ofHours(24)))
        ? null
        : entry.getValue().sounding();
  }

  private static long week(TracedSounding launch) {
    Instant time = launch.sounding().time();
    return time == null ? 0 : time.getEpochSecond() / Duration.ofDays(7).toSeconds();
  }

  private NavigableMap<Instant, TracedSounding> times(int place) {
    return byPlace.computeIfAbsent(place, unused -> new TreeMap<>());
  }

  private int place(Sounding.Origin origin) {
    for (int i = 0; i < places.size(); i++) {
      Sounding.Origin other = places.get(i);
      if (Math.abs(other.latitudeDeg() - origin.latitudeDeg()) < SAME_PLACE_DEG
          && !(Math.abs(other.longitudeDeg() - origin.longitudeDeg()) > SAME_PLACE_DEG)) {
        return i;
      }
    }
    places.add(origin);
    return places.size() - 1;
  }

  private static @Nullable String objection(Sounding sounding, double latitudeDeg, double heightM) {
    if (sounding.surface() == null) {
      return "have no whole reading at the surface";
    }
    if (sounding.topHpa() > LOWEST_TOP_HPA || sounding.humidityTopHpa() > LOWEST_HUMIDITY_TOP_HPA) {
      return "stop below 150 hPa, or whose humidity stops below 500";
    }
    double[] humidHpa =
        sounding.levels().stream()
            .filter(level -> !Double.isNaN(level.humidityPct()))
            .mapToDouble(Sounding.Level::pressureHpa)
            .toArray();
    if (hasGap(sounding.levels().stream().mapToDouble(Sounding.Level::pressureHpa).toArray())
        || hasGap(humidHpa)) {
      return "have a gap of over 250 hPa";
    }
    boolean placed =
        !Double.isNaN(latitudeDeg + heightM)
            && !Quantity.HEIGHT.isImpossible(heightM)
            && !Quantity.LATITUDE.isImpossible(latitudeDeg);
    return placed ? null : "do not say where they are from; give --latitude-deg and --height-m";
  }

  private static boolean hasGap(double[] hpa) {
    return IntStream.range(1, hpa.length).anyMatch(i -> hpa[i - 1] - hpa[i] > Sounding.GAP_HPA);
  }
}
