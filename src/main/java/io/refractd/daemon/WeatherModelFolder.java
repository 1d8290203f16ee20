package io.refractd.daemon;

import io.refractd.air.Site;
import io.refractd.daemon.engine.LiveForecast;
import io.refractd.format.file.forecast.ForecastSeries;
import io.refractd.format.file.forecast.SiteForecast;
import io.refractd.format.file.forecast.WeatherModelFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The site's forecasts, from the weather models' files in a watched folder. */
final class WeatherModelFolder implements FolderWatcher.Contents {
  /** Beyond this many, the files that end soonest are forgotten. */
  private static final int MOST_FORECASTS = 2000;

  private final Map<Path, List<SiteForecast>> kept = new LinkedHashMap<>();
  private final Site site;
  private final LiveForecast live;

  WeatherModelFolder(Site site, LiveForecast live) {
    this.site = site;
    this.live = live;
  }

  @Override
  public void read(Path file, Consumer<String> notes) throws IOException {
    kept.put(file, WeatherModelFile.open(file).forecasts(site, notes));
    while (kept.size() > 1 && kept.values().stream().mapToInt(List::size).sum() > MOST_FORECASTS) {
      kept.keySet().stream().min(Comparator.comparing(this::end)).ifPresent(kept::remove);
    }
  }

  @Override
  public void withdraw(Path file) {
    kept.remove(file);
  }

  @Override
  public void publish() {
    live.offer(new ForecastSeries(site, kept.values().stream().flatMap(List::stream).toList()));
  }

  private Instant end(Path file) {
    return kept.getOrDefault(file, List.of()).stream()
        .map(SiteForecast::valid)
        .max(Comparator.naturalOrder())
        .orElse(Instant.MIN);
  }
}
