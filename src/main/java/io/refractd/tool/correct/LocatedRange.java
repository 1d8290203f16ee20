package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RangeObservation;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.Ephemeris;
import io.refractd.orbit.GroundStation;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * A range of a tracking file, with what the station's position and a prediction add to it.
 *
 * @param predictedRangeM NaN if there is no prediction for it
 * @param unpointed why it has no elevation, or null if it has one
 */
record LocatedRange(
    RangeObservation observation, double predictedRangeM, @Nullable String unpointed) {
  /** A range farther than this share from its prediction is of another target, or station. */
  private static final double FARTHEST_FROM_PREDICTION = 0.005;

  private static final long INSTANT_NS = 1_000_000;

  /**
   * Looks a range up.
   *
   * @param isLaserFile if so, targets have ILRS identifiers, and a prediction replaces the file's
   *     angles. A laser's angles only say where it pointed, whereas a radar measures its angles.
   */
  static LocatedRange of(
      RangeObservation range, PassGeometry geometry, boolean isLaserFile, FileRemarks remarks) {
    GroundStation station =
        geometry.hasPositions() ? geometry.station(range.station(), range.timeNs(), remarks) : null;
    String unplaced =
        geometry.hasPositions() && station == null
            ? "--stations has no pad " + MessageWording.quote(geometry.pad(range.station()))
            : null;
    if (station != null) {
      PassGeometry.locate(range.values(), station);
    } else if (unplaced != null) {
      remarks.warn(range.line(), unplaced);
    }
    if (geometry.predictions().isEmpty() || station == null) {
      return unpredicted(
          range,
          geometry.predictions().isEmpty()
              ? "give a prediction with --cpf, and --stations"
              : String.valueOf(unplaced));
    }
    long bounceNs = range.timeNs() + range.toBounceNs();
    Ephemeris ephemeris = geometry.ephemeris(isLaserFile ? range.target() : "", bounceNs);
    EarthFixed target = ephemeris == null ? null : ephemeris.at(bounceNs);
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
                    true,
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
    long bounceNs = range.timeNs() + range.toBounceNs();
    long fromNs = bounceNs - Math.round(1e9 * range.count().beforeS()) - INSTANT_NS;
    long toNs = bounceNs + Math.round(1e9 * range.count().afterS()) + INSTANT_NS;
    EarthFixed from = ephemeris.at(fromNs);
    EarthFixed to = ephemeris.at(toNs);
    return from == null || to == null
        ? NaN
        : (station.look(to).elevationDeg() - station.look(from).elevationDeg())
            * 1e9
            / (toNs - fromNs);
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
