package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.ephemeris.Prediction;
import io.refractd.format.file.sinex.StationPositions;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.Ephemeris;
import io.refractd.orbit.GroundStation;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.MessageWording;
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

  /** A range farther than this share from its prediction is of another target, or station. */
  private static final double FARTHEST_FROM_PREDICTION = 0.005;

  private static final long INSTANT_NS = 1_000_000;

  /**
   * A range of a tracking file, with what the station's position and a prediction add to it.
   *
   * @param predictedRangeM NaN if there is no prediction for it
   * @param unpointed why it has no elevation, or null if it has one
   */
  record LocatedRange(
      RangeObservation observation, double predictedRangeM, @Nullable String unpointed) {}

  private record Day(String pad, long day) {}

  private final List<Prediction> predictions = new ArrayList<>();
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
    predictions.add(Prediction.read(input, null, remarks));
  }

  /** Adds a file of station positions. */
  void readStations(RereadableInput input) throws IOException {
    positions.read(input);
    hasPositions = true;
  }

  List<Prediction> predictions() {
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
    for (Prediction prediction : predictions) {
      Ephemeris ephemeris = prediction.ephemeris();
      boolean covers = timeNs >= ephemeris.startNs() && timeNs <= ephemeris.endNs();
      if (covers
          && (target.isEmpty() || target.equals(prediction.target()))
          && (best == null || ephemeris.doubt(timeNs) == null)) {
        best = ephemeris;
      }
    }
    return best;
  }

  static void locate(QuantityValues row, GroundStation station) {
    row.set(Quantity.LATITUDE, station.site().latitudeDeg())
        .set(Quantity.LONGITUDE, station.site().longitudeDeg())
        .set(Quantity.HEIGHT, station.site().heightM())
        .set(Quantity.ELLIPSOID_HEIGHT, station.ellipsoidHeightM());
  }

  /**
   * Looks a range up.
   *
   * @param isLaserFile if so, targets have ILRS identifiers, and a prediction replaces the file's
   *     angles. A laser's angles only say where it pointed, whereas a radar measures its angles.
   */
  LocatedRange lookUp(RangeObservation range, boolean isLaserFile, FileRemarks remarks) {
    GroundStation station = hasPositions ? station(range.station(), range.timeNs(), remarks) : null;
    String why = "give a prediction with --cpf, and --stations";
    if (station != null) {
      locate(range.values(), station);
    } else if (hasPositions) {
      String unplaced = "--stations has no pad " + MessageWording.quote(pad(range.station()));
      remarks.warn(range.line(), unplaced);
      why = predictions.isEmpty() ? why : unplaced;
    }
    if (predictions.isEmpty() || station == null) {
      return unpredicted(range, why);
    }
    Ephemeris ephemeris =
        ephemeris(isLaserFile ? range.target() : "", range.timeNs() + range.toBounceNs());
    EarthFixed target = ephemeris == null ? null : ephemeris.at(range.timeNs(), toBounceNs(range));
    if (ephemeris == null || target == null) {
      return unpredicted(
          range,
          "no --cpf covers target " + MessageWording.quote(range.target()) + " at that time");
    }
    GroundStation.Look look = station.look(target);
    if (!(Math.abs(range.values().get(Quantity.RANGE) / look.rangeM() - 1)
        <= FARTHEST_FROM_PREDICTION)) {
      String mismatch = "the prediction is not used, since it does not match the range";
      remarks.warn(range.line(), mismatch);
      return unpredicted(range, mismatch);
    }
    boolean replaces = isLaserFile || !range.values().has(Quantity.ELEVATION);
    return new LocatedRange(
        replaces
            ? range.pointed(
                new AngleSeries.Pointing(
                    AntennaMount.AZ_EL,
                    look.azimuthDeg(),
                    look.elevationDeg(),
                    elevationRateDps(range, station, ephemeris),
                    AngleSeries.Refraction.REMOVED,
                    0))
            : range,
        look.rangeM(),
        null);
  }

  /** The predicted mean over a range rate's count; NaN if there is no such rate to correct. */
  private static double elevationRateDps(
      RangeObservation range, GroundStation station, Ephemeris ephemeris) {
    if (!range.values().has(Quantity.RANGE_RATE)) {
      return NaN;
    }
    long fromNs = toBounceNs(range) - Math.round(1e9 * range.count().beforeS()) - INSTANT_NS;
    long toNs = toBounceNs(range) + Math.round(1e9 * range.count().afterS()) + INSTANT_NS;
    EarthFixed from = ephemeris.at(range.timeNs(), fromNs);
    EarthFixed to = ephemeris.at(range.timeNs(), toNs);
    return from == null || to == null
        ? NaN
        : (station.look(to).elevationDeg() - station.look(from).elevationDeg())
            * 1e9
            / (toNs - fromNs);
  }

  private static long toBounceNs(RangeObservation range) {
    return range.toBounceNs() + (range.inLeapSecond() ? DayTime.NS_PER_S : 0);
  }

  private static LocatedRange unpredicted(RangeObservation range, String why) {
    return new LocatedRange(
        range,
        NaN,
        range.values().has(Quantity.ELEVATION)
            ? null
            : "the file gives no usable elevation; " + why);
  }
}
