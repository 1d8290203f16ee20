package io.refractd.tool.correct;

import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.cpf.CpfPrediction;
import io.refractd.format.file.sinex.StationPositions;
import io.refractd.orbit.Ephemeris;
import io.refractd.orbit.GroundStation;
import io.refractd.sample.QuantityValues;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where targets are predicted to be, and where the stations stand. */
final class PassGeometry {
  private static final int MOST_CACHED = 1000;

  private record Day(String pad, long day) {}

  private final List<CpfPrediction> predictions = new ArrayList<>();
  private final StationPositions positions = new StationPositions();
  private final String givenPad;

  /** A position is kept for a day, since it barely drifts and each new one needs a new model. */
  private final Map<Day, Optional<GroundStation>> stations = new HashMap<>();

  private boolean hasPositions;

  /** Takes the pad that replaces whatever a file calls its station; empty for none. */
  PassGeometry(String pad) {
    givenPad = pad;
  }

  /** Adds a CPF file. */
  void readPrediction(RereadableInput input, FileRemarks remarks) throws IOException {
    predictions.add(CpfPrediction.read(input, remarks));
  }

  /** Adds a file of station positions. */
  void readStations(RereadableInput input) throws IOException {
    positions.read(input);
    hasPositions = true;
  }

  List<CpfPrediction> predictions() {
    return predictions;
  }

  boolean hasPositions() {
    return hasPositions;
  }

  String pad(String named) {
    return givenPad.isEmpty() ? named : givenPad;
  }

  /** A station at a time, or null if no file has it. */
  @Nullable GroundStation station(String named, long timeNs, FileRemarks remarks) {
    if (stations.size() == MOST_CACHED) {
      stations.clear();
    }
    return stations
        .computeIfAbsent(
            new Day(pad(named), Math.floorDiv(timeNs, DayTime.NS_PER_DAY)),
            key ->
                Optional.ofNullable(positions.at(key.pad(), timeNs, text -> remarks.warn(0, text))))
        .orElse(null);
  }

  /**
   * The prediction for a time: the last given that is at full accuracy there, or else any that
   * covers it.
   *
   * @param target an ILRS identifier; empty for any
   */
  @Nullable Ephemeris ephemeris(String target, long timeNs) {
    Ephemeris best = null;
    for (CpfPrediction prediction : predictions) {
      Ephemeris ephemeris = prediction.ephemeris();
      boolean covers = timeNs >= ephemeris.startNs() && timeNs <= ephemeris.endNs();
      if (covers
          && (target.isEmpty() || target.equals(prediction.target()))
          && (best == null || ephemeris.isCentred(timeNs))) {
        best = ephemeris;
      }
    }
    return best;
  }

  static void locate(QuantityValues row, GroundStation station) {
    row.set(Quantity.LATITUDE, station.site().latitudeDeg())
        .set(Quantity.LONGITUDE, station.site().longitudeDeg())
        .set(Quantity.HEIGHT, station.site().heightM());
  }
}
