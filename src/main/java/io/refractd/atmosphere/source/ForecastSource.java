package io.refractd.atmosphere.source;

import io.refractd.air.Site;
import io.refractd.atmosphere.AirSource;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.format.file.forecast.SiteForecast;
import io.refractd.format.file.forecast.WeatherModelFile;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A weather model, which gives the air aloft and its gradients. */
final class ForecastSource implements AirSource {
  static final SourceKind<Forecasts> KIND =
      new SourceKind<>(
          "weather_model",
          "--weather-model",
          "GRIB on pressure levels, or Open-Meteo's JSON",
          true,
          ForecastSource::read,
          ForecastSource::new);

  private static final int MOST_SITES = 32;

  /** One file's forecasts for a site. */
  interface Forecasts {
    List<SiteForecast> at(Site site, Consumer<String> notes) throws IOException;
  }

  private record Reading(ForecastSeries series, List<String> notes) {}

  private final List<Forecasts> files;

  /** A daemon's files are read beforehand. Others are read for each site, as its rows come. */
  private final @Nullable Reading watched;

  private final Map<Site, Reading> bySite = new ConcurrentHashMap<>();

  private ForecastSource(List<Forecasts> files, SourceKind.Scope scope) {
    this.files = files;
    watched = scope.watchedSite() == null ? null : readFor(scope.watchedSite());
  }

  private static SourceKind.Holding<Forecasts> read(
      Path file, SourceKind.Scope scope, Consumer<String> notes) throws IOException {
    if (scope.watchedSite() == null) {
      return new SourceKind.Holding<>(open(file, notes), 0, 0, 0);
    }
    List<SiteForecast> read = WeatherModelFile.open(file).forecasts(scope.watchedSite(), notes);
    LongSummaryStatistics timesNs =
        read.stream()
            .mapToLong(one -> TimeUnit.SECONDS.toNanos(one.valid().getEpochSecond()))
            .summaryStatistics();
    return new SourceKind.Holding<>(
        (site, unused) -> read,
        timesNs.getMin(),
        timesNs.getMax(),
        read.stream().mapToLong(one -> 400 + 56L * one.column().levels().size()).sum());
  }

  private static Forecasts open(Path file, Consumer<String> notes) {
    try {
      return WeatherModelFile.open(file)::forecasts;
    } catch (IOException e) {
      notes.accept(MessageWording.cause(e) + "; this weather model is not used");
      return (site, unused) -> List.of();
    }
  }

  @Override
  public List<Contribution> contribute(Occasion occasion, Consumer<String> notes) {
    if (files.isEmpty() || !occasion.wantsColumn()) {
      return List.of();
    }
    Instant time = occasion.time();
    if (time == null || Double.isNaN(occasion.site().longitudeDeg())) {
      notes.accept("the weather model is not used: it needs a time, a latitude and a longitude");
      return List.of();
    }
    Reading reading = readingAt(occasion.site());
    reading.notes().forEach(notes);
    if (!reading.series().isCurrent(time)) {
      notes.accept(lack(reading));
    }
    return reading.series().at(time).stream()
        .map(
            one ->
                new Contribution(
                        KIND.key(), credit(one.forecast()) + ", in " + one.forecast().name())
                    .withColumn(one.sounding())
                    .withTilt(one.forecast().north(), one.forecast().east()))
        .toList();
  }

  @Override
  public Standing standing(Knowledge known, Occasion now) {
    Reading reading = readingAt(now.site());
    Instant time = known.occasion().time();
    ForecastSeries.Column column =
        time == null || !reading.series().isCurrent(time) ? null : reading.series().at(time).get(0);
    double ageS =
        column == null
            ? Double.POSITIVE_INFINITY
            : Math.max(
                0, now.timeNs() / DayTime.NS_PER_S - column.forecast().run().getEpochSecond());
    Entry entry =
        column == null
            ? new Entry(
                "weather_model_levels",
                "the weather_model folder",
                0,
                0,
                false,
                time != null && !reading.series().at(time).isEmpty(),
                lack(reading))
            : new Entry(
                "weather_model_levels",
                column.forecast().name(),
                column.sounding().levels().size(),
                ageS,
                true,
                true,
                "using " + credit(column.forecast()));
    String help = "Time since the run of the weather model in use; infinite if there is none";
    return new Standing(
        List.of(entry),
        column == null ? lack(reading) : null,
        List.of(new Age("weather.model.age.seconds", help, List.of(), ageS)));
  }

  @Override
  public boolean followsTime() {
    return !files.isEmpty();
  }

  private Reading readingAt(Site site) {
    if (bySite.size() == MOST_SITES && !bySite.containsKey(site)) {
      bySite.clear();
    }
    return watched != null ? watched : bySite.computeIfAbsent(site, this::readFor);
  }

  private Reading readFor(Site site) {
    List<SiteForecast> forecasts = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (Forecasts file : files) {
      try {
        forecasts.addAll(file.at(site, notes::add));
      } catch (IOException e) {
        notes.add(MessageWording.cause(e));
      }
    }
    return new Reading(new ForecastSeries(site, forecasts), notes);
  }

  private static String credit(SiteForecast forecast) {
    return "the weather model's run of " + forecast.run();
  }

  private static String lack(Reading reading) {
    return reading.series().gap() + ", so it gives way to soundings and the climate as it ages";
  }
}
