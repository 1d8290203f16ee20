package io.refractd.daemon.monitor;

import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.engine.LiveForecast;
import io.refractd.station.Station;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The folders that something else must keep filled, or else the corrections become less exact. */
enum SourceFolder {
  WEATHER_MODEL,
  IONOSPHERE,
  GNSS;

  /** Its key in the station file. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Why it does not serve the present time; null if it does, or if the station has none. */
  @Nullable String lack(RunningStation running, long nowNs) {
    Station station = running.station();
    EngineCounters counters = running.counters();
    return switch (this) {
      case WEATHER_MODEL -> station.weatherModel() == null ? null : lack(counters.forecast());
      case IONOSPHERE ->
          station.ionosphere() == null
              ? null
              : new IonosphereDiagnosis(counters, nowNs).lack(station.site());
      case GNSS ->
          station.gnss() == null || counters.gnssFilesServe().get()
              ? null
              : "its files have nothing for the station within an hour";
    };
  }

  private static @Nullable String lack(LiveForecast forecast) {
    LiveForecast.Standing standing = forecast.standing();
    if (standing == null) {
      return "no forecast has been read";
    }
    return standing.source().isEmpty() ? standing.reason() : null;
  }
}
