package io.refractd.atmosphere.source;

import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.format.file.forecast.SiteForecast;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A site's forecasts, interpolated in time. Any thread may use it. */
public final class ForecastSeries {
  /** No forecast serves further than this from its own time. */
  private static final Duration REACH = Duration.ofHours(6);

  /** The air is worked out afresh this often, since each change costs a ray table. */
  private static final long STEP_S = 600;

  /** The air at one time. */
  public record Column(SiteForecast forecast, Sounding sounding) {}

  private record Step(Instant start, @Nullable Column column) {}

  private final Site site;
  private final NavigableMap<Instant, SiteForecast> byTime = new TreeMap<>();
  private volatile Step last = new Step(Instant.MIN, null);

  /** Of two forecasts for one time, it keeps that of the later run, or else the later listed. */
  public ForecastSeries(Site site, List<SiteForecast> forecasts) {
    this.site = site;
    for (SiteForecast one : forecasts) {
      byTime.merge(one.valid(), one, (old, next) -> next.run().isBefore(old.run()) ? old : next);
    }
  }

  /** Why there is no air for some time. */
  String gap() {
    return byTime.isEmpty()
        ? "no weather model covers the site"
        : "the weather model has nothing within %d hours (it runs from %s to %s)"
            .formatted(REACH.toHours(), byTime.firstKey(), byTime.lastKey());
  }

  /** The air at a time, or null if no forecast is near it. Within a step it is the same object. */
  public @Nullable Column at(Instant time) {
    Instant start = Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond(), STEP_S) * STEP_S);
    Step step = last;
    if (!start.equals(step.start())) {
      SiteForecast found = interpolated(start);
      step =
          new Step(
              start,
              found == null
                  ? null
                  : new Column(found, found.column().sounding(found.name(), site, found.valid())));
      last = step;
    }
    return step.column();
  }

  private @Nullable SiteForecast interpolated(Instant time) {
    SiteForecast before = inReach(byTime.floorEntry(time), time);
    SiteForecast after = inReach(byTime.ceilingEntry(time), time);
    if (before == null || after == null || before.valid().equals(after.valid())) {
      return before == null ? after : before;
    }
    if (before.column().matches(after.column())) {
      return before.toward(after, time);
    }
    return away(before, time).compareTo(away(after, time)) <= 0 ? before : after;
  }

  private static @Nullable SiteForecast inReach(
      Map.@Nullable Entry<Instant, SiteForecast> entry, Instant time) {
    return entry == null || away(entry.getValue(), time).compareTo(REACH) > 0
        ? null
        : entry.getValue();
  }

  private static Duration away(SiteForecast forecast, Instant time) {
    return Duration.between(forecast.valid(), time).abs();
  }
}
