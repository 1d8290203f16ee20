package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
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
import io.refractd.sample.Sensor;
import io.refractd.sample.Survey;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.math.Earth;
import io.refractd.support.math.Geoid;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where targets are predicted to be, and where the stations stand. */
final class PassGeometry {
  private static final int MOST_CACHED = 1000;

  /** A range farther than this share from its prediction is of another target, or station. */
  private static final double FARTHEST_FROM_PREDICTION = 0.005;

  /** A prediction that names no target must also be this near to the file's own elevation. */
  private static final double FARTHEST_DEG = 2;

  /** The error of a height that comes from our coarse geoid. */
  private static final double GEOID_SIGMA_M = 1.5;

  /** Two predictions of one target are never further apart than this, beyond their sigmas. */
  private static final double SAME_TARGET_M = 50_000;

  private static final long INSTANT_NS = 1_000_000;

  /**
   * A range of a tracking file, with what the station's position and a prediction add to it.
   *
   * @param predictedRangeM NaN if there is no prediction for it
   * @param unpointed why it has no elevation, or null if it has one
   */
  record LocatedRange(
      RangeObservation observation, double predictedRangeM, @Nullable String unpointed) {}

  /** Where a sensor stands, with its plumb line's horizon, and how far off that may be. */
  record Stand(GroundStation station, double sigmaM) {}

  private record Day(String pad, long day) {}

  private final List<Prediction> predictions = new ArrayList<>();
  private final StationPositions positions = new StationPositions();
  private final String givenPad;
  private final CorrectionSettings settings;

  /** A position is kept for a day, since it barely drifts and each new one needs a new model. */
  private final Map<Day, Optional<GroundStation>> stations = new HashMap<>();

  private boolean hasPositions;

  /** Takes the pad that replaces whatever a file calls its station; empty for none. */
  PassGeometry(String pad, CorrectionSettings settings) {
    this.settings = settings;
    givenPad = pad;
  }

  /** Adds an ephemeris of any kind. */
  void readPrediction(RereadableInput input, @Nullable String satellite, FileRemarks remarks)
      throws IOException {
    predictions.add(Prediction.read(input, satellite, remarks));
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
   * Where a row's sensor stands, by the options and the station file, unless it is listed.
   *
   * @throws IllegalArgumentException if they do not say
   */
  Stand stand(@Nullable GroundStation listed, QuantityValues row, Consumer<String> warnings) {
    Sensor sensor =
        settings.sensorFor(
            "", row.get(Quantity.WAVELENGTH, settings.given().get(Quantity.WAVELENGTH)));
    boolean isKnown =
        !Double.isNaN(
            settings.known(row, Quantity.LATITUDE) + settings.known(row, Quantity.HEIGHT));
    Site site = isKnown ? settings.siteOf(sensor, row) : null;
    StationSetup setup = settings.station();
    if (sensor == null || setup == null || site == null) {
      return stand(listed, site, Survey.NONE, warnings);
    }
    Survey survey = sensor.instrument().survey();
    // A surveyed height is of the sensor's own place.
    boolean isThere = CorrectionSettings.isSamePlace(site, sensor.siteAt(setup.site()));
    return stand(listed, site, isThere ? survey : survey.at(NaN), warnings);
  }

  /** A position from {@code --stations} comes first, then a surveyed height, then the geoid. */
  Stand stand(
      @Nullable GroundStation listed,
      @Nullable Site site,
      Survey survey,
      Consumer<String> warnings) {
    GroundStation station = listed;
    double sigmaM = 0;
    if (station == null) {
      double heightM = settings.given().get(Quantity.ELLIPSOID_HEIGHT, survey.ellipsoidHeightM());
      if (site == null || Double.isNaN(site.longitudeDeg())) {
        throw new IllegalArgumentException(
            "an ephemeris needs the site's latitude_deg, longitude_deg and height_m, from --config"
                + " or the options, or else --stations");
      }
      if (Double.isNaN(heightM)) {
        warnings.accept(
            "with no ellipsoid_height_m, the site's height is a metre or two in doubt, and so is"
                + " each predicted range");
        heightM = site.heightM() + Geoid.heightM(site.place());
        sigmaM = GEOID_SIGMA_M;
      }
      station =
          new GroundStation(
              EarthFixed.of(new Earth.Geodetic(site.latitudeDeg(), site.longitudeDeg(), heightM)));
    }
    return new Stand(
        station.deflected(survey.deflectionNorthArcsec(), survey.deflectionEastArcsec()), sigmaM);
  }

  /** The best prediction for a time, or null if none covers it. */
  @Nullable Ephemeris ephemeris(long timeNs) {
    List<Prediction> covering = covering("", timeNs);
    for (int i = 1; i < covering.size(); i++) {
      requireOneTarget(covering.get(0).ephemeris(), covering.get(i).ephemeris(), timeNs);
    }
    return covering.isEmpty() ? null : covering.get(0).ephemeris();
  }

  /** Only a CPF names its target in a way that can be compared, so the positions must tell. */
  private static void requireOneTarget(Ephemeris one, Ephemeris other, long timeNs) {
    double apartM =
        Objects.requireNonNull(one.at(timeNs, 0))
            .plus(-1, Objects.requireNonNull(other.at(timeNs, 0)))
            .lengthM();
    if (apartM > SAME_TARGET_M + 10 * (one.sigmaM(timeNs) + other.sigmaM(timeNs))) {
      // This must end the run, and not only reject a row.
      throw new UncheckedIOException(
          new IOException(
              "the ephemerides are %s km apart at %s, so they are of several targets; give one's"
                  .formatted(Math.round(apartM / 1000), DayTime.show(timeNs))));
    }
  }

  /**
   * The predictions that cover a time. The most exact is first, and of equals the last given.
   *
   * @param target an ILRS identifier; empty for any
   */
  private List<Prediction> covering(String target, long timeNs) {
    List<Prediction> covering = new ArrayList<>();
    for (Prediction one : predictions) {
      if ((target.isEmpty() || one.target().isEmpty() || target.equals(one.target()))
          && one.ephemeris().at(timeNs, 0) != null) {
        covering.add(0, one);
      }
    }
    covering.sort(
        Comparator.comparing((Prediction one) -> one.ephemeris().doubt(timeNs) != null)
            .thenComparingDouble(one -> one.ephemeris().sigmaM(timeNs)));
    return covering;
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
    String why = "give a prediction with --ephemeris";
    if (station != null) {
      locate(range.values(), station);
    } else if (hasPositions) {
      String unplaced = "--stations has no pad " + MessageWording.quote(pad(range.station()));
      remarks.warn(range.line(), unplaced);
      why = predictions.isEmpty() ? why : unplaced;
    }
    if (predictions.isEmpty() || (hasPositions && station == null)) {
      return unpredicted(range, why);
    }
    try {
      station = stand(station, range.values(), text -> remarks.warn(0, text)).station();
    } catch (IllegalArgumentException e) {
      remarks.warn(0, MessageWording.cause(e));
      return unpredicted(range, MessageWording.cause(e));
    }
    List<Prediction> covering =
        covering(isLaserFile ? range.target() : "", range.timeNs() + range.toBounceNs());
    for (Prediction prediction : covering) {
      EarthFixed target = prediction.ephemeris().at(range.timeNs(), toBounceNs(range));
      if (target != null && matches(range, station.look(target), prediction)) {
        return predicted(
            range, isLaserFile, station, prediction.ephemeris(), station.look(target), remarks);
      }
    }
    if (covering.isEmpty()) {
      return unpredicted(
          range,
          "no --ephemeris covers target " + MessageWording.quote(range.target()) + " at that time");
    }
    String mismatch = "the prediction is not used, since it does not match the range";
    remarks.warn(range.line(), mismatch);
    return unpredicted(range, mismatch);
  }

  private static boolean matches(
      RangeObservation range, GroundStation.Look look, Prediction prediction) {
    double sigmaM = prediction.ephemeris().sigmaM(range.timeNs());
    double apartDeg =
        AntennaMount.upright(range.values().get(Quantity.ELEVATION)) - look.elevationDeg();
    return Math.abs(range.values().get(Quantity.RANGE) - look.rangeM())
            <= FARTHEST_FROM_PREDICTION * look.rangeM() + 3 * sigmaM
        && !(prediction.target().isEmpty() && Math.abs(apartDeg) > FARTHEST_DEG);
  }

  private static LocatedRange predicted(
      RangeObservation range,
      boolean isLaserFile,
      GroundStation station,
      Ephemeris ephemeris,
      GroundStation.Look look,
      FileRemarks remarks) {
    double sigmaM = ephemeris.sigmaM(range.timeNs());
    String doubt = ephemeris.doubt(range.timeNs());
    if (doubt != null && sigmaM > 0) {
      remarks.warn(range.line(), doubt);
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
                    Math.toDegrees(sigmaM / look.rangeM())))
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
