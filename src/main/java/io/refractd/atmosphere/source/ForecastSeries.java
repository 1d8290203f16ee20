package io.refractd.atmosphere.source;

import io.refractd.air.Persistence;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.format.file.forecast.SiteForecast;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A site's forecasts, interpolated in time. Any thread may use it. */
public final class ForecastSeries {
  /** The air is interpolated between forecasts up to this far apart. */
  private static final Duration WIDEST_GAP = Duration.ofHours(12);

  /** Further than this from any forecast, the model counts as out of date. */
  private static final Duration CURRENT = Duration.ofHours(6);

  /** The air is worked out afresh this often, since each change costs a ray table. */
  private static final long STEP_S = 600;

  /** The air at one time. */
  public record Column(SiteForecast forecast, Sounding sounding) {}

  private record Step(Instant start, List<Column> columns) {}

  private final Site site;
  private final NavigableMap<Instant, SiteForecast> byTime = new TreeMap<>();
  private volatile Step last = new Step(Instant.MIN, List.of());

  /** Of two forecasts for one time, it keeps that of the later run, or else the later listed. */
  public ForecastSeries(Site site, List<SiteForecast> forecasts) {
    this.site = site;
    for (SiteForecast one : forecasts) {
      byTime.merge(one.valid(), one, (old, next) -> next.run().isBefore(old.run()) ? old : next);
    }
  }

  /** Why there is no current air for some time. */
  String gap() {
    return byTime.isEmpty()
        ? "no weather model covers the site"
        : "the weather model has nothing within %d hours (it runs from %s to %s)"
            .formatted(CURRENT.toHours(), byTime.firstKey(), byTime.lastKey());
  }

  /**
   * The air at a time, or else at the nearest before and after it, nearest first. Within a step
   * they are the same objects.
   */
  public List<Column> at(Instant time) {
    Instant start = Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond(), STEP_S) * STEP_S);
    Step step = last;
    if (!start.equals(step.start())) {
      step =
          new Step(
              start,
              around(start).stream()
                  .map(one -> new Column(one, one.column().sounding(one.name(), site, one.valid())))
                  .toList());
      last = step;
    }
    return step.columns();
  }

  boolean isCurrent(Instant time) {
    return at(time).stream().anyMatch(one -> away(one.forecast(), time).compareTo(CURRENT) <= 0);
  }

  private List<SiteForecast> around(Instant time) {
    List<SiteForecast> near =
        Stream.of(byTime.floorEntry(time), byTime.ceilingEntry(time))
            .filter(Objects::nonNull)
            .map(Map.Entry::getValue)
            .filter(one -> away(one, time).compareTo(Persistence.REACH) < 0)
            .distinct()
            .toList();
    return near.size() == 2
            && away(near.get(0), near.get(1).valid()).compareTo(WIDEST_GAP) <= 0
            && near.get(0).column().matches(near.get(1).column())
        ? List.of(near.get(0).toward(near.get(1), time))
        : near.stream().sorted(Comparator.comparing(one -> away(one, time))).toList();
  }

  private static Duration away(SiteForecast forecast, Instant time) {
    return Duration.between(forecast.valid(), time).abs();
  }
}
