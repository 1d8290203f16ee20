package io.refractd.tool.correct;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.OldDelay;
import io.refractd.sample.weather.SensorHistory;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.support.unit.Quantity;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Follows the weather in a table's own rows, place by place, and doubts a value that has stuck or
 * jumped. Rows that only repeat the weather before them are a statement, and prove nothing. It also
 * keeps each place's last zenith delay, for the rows that have none.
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

  private record Delay(
      long timeNs, double delayM, double pressureHpa, @Nullable WeatherSuspicion suspicion) {}

  private final WeatherPolicy policy;
  private final Map<Mast, Track> tracks = new HashMap<>();
  private final Map<Mast, Delay> delays = new HashMap<>();
  private Mast mast = new Mast("", "", 0, 0, 0);

  /** The track of {@link #mast}, if it has one. */
  private @Nullable Track current;

  RowHistories(WeatherPolicy policy) {
    this.policy = policy;
  }

  /** Notes in a row why its weather is suspect, if it is. */
  void check(QuantityValues row, String sensor, String station) {
    if (row.timeNs() == 0 || !row.hasAny(Quantity.WEATHER)) {
      return;
    }
    select(row, sensor, station);
    Track track = current;
    boolean isNew = track == null || !repeats(row, track.last);
    // Other weather for the same time, or an earlier one, starts another case.
    if (track == null || (isNew && row.timeNs() <= track.last.timeNs())) {
      if (tracks.size() == MOST_PLACES) {
        tracks.clear();
      }
      track = new Track();
      tracks.put(mast, track);
      current = track;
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

  /** Remembers a row's own zenith delay, once the logs have given it the rest of its weather. */
  void keepDelay(QuantityValues row, String sensor, String station) {
    double delayM = row.get(Quantity.ZENITH_DELAY);
    if (row.timeNs() != 0 && !Quantity.ZENITH_DELAY.isImpossible(delayM)) {
      select(row, sensor, station);
      if (delays.size() == MOST_PLACES) {
        delays.clear();
      }
      delays.put(
          mast,
          new Delay(row.timeNs(), delayM, soundHpa(row), row.suspicion(Quantity.ZENITH_DELAY)));
    }
  }

  /** Gives a row with no zenith delay of its own an earlier row's, unless a log's is younger. */
  void recallDelay(QuantityValues row, String sensor, String station) {
    if (delays.isEmpty()) {
      return;
    }
    select(row, sensor, station);
    Delay last = delays.get(mast);
    long ageNs = last == null || row.timeNs() <= last.timeNs ? -1 : row.timeNs() - last.timeNs;
    if (last != null
        && ageNs > 0
        && (!row.has(Quantity.ZENITH_DELAY) || ageNs < row.ageNs(Quantity.ZENITH_DELAY))) {
      double hpa = soundHpa(row);
      row.set(Quantity.ZENITH_DELAY, OldDelay.carriedM(last.delayM, last.pressureHpa, hpa))
          .aged(Quantity.ZENITH_DELAY, ageNs)
          .suspect(
              Quantity.ZENITH_DELAY,
              WeatherSuspicion.worse(
                  last.suspicion,
                  Double.isNaN(last.pressureHpa + hpa) ? OldDelay.ofUnknownPressure(ageNs) : null));
    }
  }

  private static double soundHpa(QuantityValues row) {
    double hpa = row.get(Quantity.PRESSURE);
    return row.suspicion(Quantity.PRESSURE) != null || Quantity.PRESSURE.isImpossible(hpa)
        ? Double.NaN
        : hpa;
  }

  private void select(QuantityValues row, String sensor, String station) {
    double latitudeDeg = row.get(Quantity.LATITUDE);
    double longitudeDeg = row.get(Quantity.LONGITUDE);
    double heightM = row.get(Quantity.HEIGHT);
    // Most rows are of the same place as the last, and cost no allocation.
    if (!mast.is(sensor, station, latitudeDeg, longitudeDeg, heightM)) {
      mast = new Mast(sensor, station, latitudeDeg, longitudeDeg, heightM);
      current = tracks.get(mast);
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
