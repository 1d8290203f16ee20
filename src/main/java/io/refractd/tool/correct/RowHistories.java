package io.refractd.tool.correct;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.SensorHistory;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.unit.Quantity;
import java.util.HashMap;
import java.util.Map;

/**
 * Follows the weather in a table's own rows, place by place, and doubts a value that has stuck or
 * jumped. Rows that only repeat the weather before them are a statement, and prove nothing.
 */
final class RowHistories {
  private static final int MOST_PLACES = 1024;

  private record Mast(
      String sensor, String station, double latitudeDeg, double longitudeDeg, double heightM) {
    boolean is(String name, String site, double northDeg, double eastDeg, double upM) {
      return sensor.equals(name)
          && station.equals(site)
          && Double.compare(latitudeDeg, northDeg) == 0
          && Double.compare(longitudeDeg, eastDeg) == 0
          && Double.compare(heightM, upM) == 0;
    }
  }

  private static final class Track {
    final SensorHistory history = new SensorHistory();
    final QuantityValues last = new QuantityValues();
  }

  private final WeatherPolicy policy;
  private final Map<Mast, Track> tracks = new HashMap<>();
  private Mast mast = new Mast("", "", 0, 0, 0);

  RowHistories(WeatherPolicy policy) {
    this.policy = policy;
  }

  /** Notes in a row why its weather is suspect, if it is. */
  void check(QuantityValues row, String sensor, String station) {
    if (row.timeNs() == 0 || !row.hasAny(Quantity.WEATHER)) {
      return;
    }
    double latitudeDeg = row.get(Quantity.LATITUDE);
    double longitudeDeg = row.get(Quantity.LONGITUDE);
    double heightM = row.get(Quantity.HEIGHT);
    // Most rows are of the same place as the last, and cost no allocation.
    if (!mast.is(sensor, station, latitudeDeg, longitudeDeg, heightM)) {
      mast = new Mast(sensor, station, latitudeDeg, longitudeDeg, heightM);
    }
    Track track = tracks.get(mast);
    boolean isNew = track == null || !repeats(row, track.last);
    // Other weather for the same time, or an earlier one, starts another case.
    if (track == null || (isNew && row.timeNs() <= track.last.timeNs())) {
      if (tracks.size() == MOST_PLACES) {
        tracks.clear();
      }
      track = new Track();
      tracks.put(mast, track);
    }
    for (int i = 0; i < Quantity.WEATHER.size(); i++) {
      Quantity quantity = Quantity.WEATHER.get(i);
      double value = row.get(quantity);
      if (!isNew) {
        row.suspect(quantity, track.last.suspicion(quantity));
      } else if (row.has(quantity) && !quantity.isImpossible(value)) {
        track.history.of(quantity).take(value, row.timeNs(), policy);
        row.suspect(quantity, track.history.suspicion(quantity, policy));
      }
    }
    if (isNew) {
      track.last.copy(row);
    }
  }

  private static boolean repeats(QuantityValues row, QuantityValues last) {
    for (int i = 0; i < Quantity.WEATHER.size(); i++) {
      Quantity quantity = Quantity.WEATHER.get(i);
      if (Double.compare(row.get(quantity), last.get(quantity)) != 0) {
        return false;
      }
    }
    return true;
  }
}
