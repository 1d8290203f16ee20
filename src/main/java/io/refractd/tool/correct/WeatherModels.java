package io.refractd.tool.correct;

import io.refractd.air.Site;
import io.refractd.format.file.forecast.ForecastSeries;
import io.refractd.format.file.forecast.SiteForecast;
import io.refractd.format.file.forecast.WeatherModelFile;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The weather models' files for a run, which are read for each site as its rows come. */
public final class WeatherModels {
  private static final int MOST_SITES = 32;

  private record Reading(ForecastSeries series, List<String> notes) {}

  private final List<WeatherModelFile> files = new ArrayList<>();
  private final Map<Site, Reading> bySite = new HashMap<>();

  /**
   * Opens files, or folders of them.
   *
   * @param notes hears of a file that cannot be opened, which is passed over
   */
  public WeatherModels(List<Path> paths, Consumer<String> notes) throws IOException {
    for (Path path : paths) {
      List<Path> listed = SoundingFiles.list(path);
      if (listed.isEmpty()) {
        notes.accept(path + ": the folder holds no weather model");
      }
      for (Path file : listed) {
        try {
          files.add(WeatherModelFile.open(file));
        } catch (IOException e) {
          notes.accept(MessageWording.cause(e) + "; this weather model is not used");
        }
      }
    }
  }

  boolean isEmpty() {
    return files.isEmpty();
  }

  /** The air for a row, or null, in which case {@code doubts} hears why. */
  ForecastSeries.@Nullable Air at(Site site, @Nullable Instant time, Consumer<String> doubts) {
    if (time == null || Double.isNaN(site.longitudeDeg())) {
      doubts.accept("the weather model is not used: it needs a time, a latitude and a longitude");
      return null;
    }
    if (bySite.size() == MOST_SITES && !bySite.containsKey(site)) {
      bySite.clear();
    }
    Reading reading = bySite.computeIfAbsent(site, this::read);
    reading.notes().forEach(doubts);
    ForecastSeries.Air air = reading.series().at(time);
    if (air == null) {
      doubts.accept(reading.series().gap() + ", so a sounding or the climate is used");
    }
    return air;
  }

  private Reading read(Site site) {
    List<SiteForecast> forecasts = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (WeatherModelFile file : files) {
      try {
        forecasts.addAll(file.forecasts(site, notes::add));
      } catch (IOException e) {
        notes.add(MessageWording.cause(e));
      }
    }
    return new Reading(new ForecastSeries(site, forecasts), notes);
  }
}
