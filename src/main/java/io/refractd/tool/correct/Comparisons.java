package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.atmosphere.Air;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.ephemeris.Prediction;
import io.refractd.orbit.Ephemeris;
import io.refractd.orbit.GroundStation;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.Survey;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes measurements in place of their correction, and sets each beside its truth. That is run out
 * through the air, so the air is known where the target really was, however crooked the instrument
 * is.
 */
public final class Comparisons {
  /** No calibration is as large as these, so the instrument was on another target. */
  private static final double FARTHEST_M = 250_000;

  private static final double FARTHEST_DEG = 15;

  private static final int UNUSABLE =
      FrameFlag.UNCORRECTED.mask() | FrameFlag.OUTSIDE_MODEL.mask() | FrameFlag.DUCTED.mask();
  private static final GroundStation.Look STILL = new GroundStation.Look(0, 0, 0);

  private record Truth(
      GroundStation.Look look,
      GroundStation.Look rates,
      boolean isTagKnown,
      double sigmaM,
      double siteSigmaM) {}

  private final Sensor sensor;
  private final PassGeometry geometry;
  private final Consumer<Comparison> results;
  private final String uncovered;
  private final Sample expected = new Sample();
  private final Map<String, Long> leftOut = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  Comparisons(Sensor sensor, PassGeometry geometry, Consumer<Comparison> results) {
    this.sensor = sensor;
    this.geometry = geometry;
    this.results = results;
    uncovered =
        geometry.predictions().isEmpty()
            ? ""
            : "at times that the ephemeris does not cover; it runs from "
                + span(geometry.predictions());
  }

  /** What was left out and why, and what else the user should know. */
  public List<String> remarks() {
    return Stream.concat(
            warnings.stream().map(text -> "warning: " + text),
            leftOut.entrySet().stream()
                .map(one -> "left out: " + one.getValue() + " samples " + one.getKey()))
        .toList();
  }

  /**
   * Takes one measurement, with air that was prepared for an instrument with no calibration.
   *
   * @param row holds the truth if there is no ephemeris
   * @param range the measurement as a tracking file gave it, or null
   */
  public void take(
      PreparedRow prepared, Sample measured, QuantityValues row, @Nullable RangeObservation range) {
    if (measured.is(Sample.WAS_PLUNGED)) {
      // The mount's terms are those of its encoders' own angles.
      measured.azimuthDeg(measured.azimuthDeg() + 180).elevationDeg(180 - measured.elevationDeg());
    }
    String cause =
        prepared.sensor().id() != sensor.id() || !prepared.sensor().name().equals(sensor.name())
            ? "of other sensors"
            : measured.is(Sample.DOUBTED)
                ? "that the instrument doubts"
                : compare(prepared, measured, row, range);
    if (cause != null) {
      leftOut.merge(cause, 1L, Long::sum);
    }
  }

  /** Says why it could not, if so. */
  private @Nullable String compare(
      PreparedRow prepared, Sample measured, QuantityValues row, @Nullable RangeObservation range) {
    boolean isPredicted = !geometry.predictions().isEmpty();
    Truth truth = isPredicted ? predicted(prepared.setup().air(), measured, range) : stated(row);
    if (truth == null) {
      return isPredicted
          ? uncovered
          : "with no truth: give --ephemeris, or the columns true_range_m, true_azimuth_deg and"
              + " true_elevation_deg";
    }
    GroundStation.Look look = truth.look;
    double uprightDeg = AntennaMount.upright(look.elevationDeg());
    double facingDeg = AntennaMount.facingDeg(look.azimuthDeg(), look.elevationDeg());
    if (Math.abs(measured.rangeM() - look.rangeM()) > FARTHEST_M
        || Math.abs(AntennaMount.upright(measured.elevationDeg()) - uprightDeg) > FARTHEST_DEG) {
      return "that are far from the truth, as if of another target, site or unit";
    }
    expected.copy(measured).state(0).formatState(0).trueRangeRateMps(NaN);
    prepared.point(
        expected.trueRangeM(look.rangeM()).trueAzimuthDeg(facingDeg).trueElevationDeg(uprightDeg),
        0);
    if ((expected.flags() & UNUSABLE) != 0) {
      return "for which the air gives no sure correction";
    }
    boolean isBent = !measured.is(Sample.ANGLES_ARE_TRUE);
    boolean isDelayed = !measured.is(Sample.RANGE_IS_CORRECTED);
    double rayDeg = isBent ? expected.elevationDeg() : uprightDeg;
    int sense = isPlunged(measured, facingDeg) ? -1 : 1;
    results.accept(
        new Comparison(
            measured.timeNs(),
            uncalibrated(measured),
            new GroundStation.Look(
                isDelayed ? expected.rangeM() : look.rangeM(),
                sense > 0 ? facingDeg : facingDeg + 180,
                sense > 0 ? rayDeg : 180 - rayDeg),
            new GroundStation.Look(
                truth.rates.rangeM(), truth.rates.azimuthDeg(), sense * truth.rates.elevationDeg()),
            truth.isTagKnown,
            isDelayed && expected.rangeSigmaM() > 0 ? expected.rangeSigmaM() : 0,
            isBent && expected.elevationSigmaDeg() > 0 ? expected.elevationSigmaDeg() : 0,
            truth.sigmaM,
            truth.siteSigmaM));
    if (FrameFlag.NO_IONOSPHERE.isIn(expected.flags())) {
      warnings.add(
          "the ionosphere is left in, and goes into the range bias; give frequency_mhz and"
              + " longitude_deg");
    }
    return null;
  }

  /**
   * What is calibrated already, or by its file's own bias, or came from no encoder, says nothing of
   * the instrument.
   */
  private static GroundStation.Look uncalibrated(Sample measured) {
    boolean hasAngles =
        !measured.is(Sample.ANGLES_ARE_CALIBRATED) && !measured.is(Sample.HAS_OWN_ANGLE_BIASES);
    boolean hasRange =
        !measured.is(Sample.RANGE_IS_CALIBRATED) && !measured.is(Sample.HAS_OWN_RANGE_BIAS);
    return new GroundStation.Look(
        hasRange ? measured.rangeM() : NaN,
        hasAngles ? measured.azimuthDeg() : NaN,
        hasAngles ? measured.elevationDeg() : NaN);
  }

  /**
   * Next to the zenith, a crooked encoder may be on the wrong side of 90°, but its azimuth is not.
   */
  private static boolean isPlunged(Sample measured, double facingDeg) {
    boolean isHigh =
        Math.abs(measured.elevationDeg() - 90) < 2
            && !Double.isNaN(measured.azimuthDeg() + facingDeg);
    return isHigh
        ? Math.abs(AntennaMount.signed(measured.azimuthDeg() - facingDeg)) > 90
        : AntennaMount.sense(measured.elevationDeg()) < 0;
  }

  private static @Nullable Truth stated(QuantityValues row) {
    GroundStation.Look look =
        new GroundStation.Look(
            row.get(Quantity.TRUE_RANGE),
            row.get(Quantity.TRUE_AZIMUTH),
            row.get(Quantity.TRUE_ELEVATION));
    return row.has(Quantity.TRUE_ELEVATION) && row.impossibility() == null
        ? new Truth(look, STILL, true, 0, 0)
        : null;
  }

  private @Nullable Truth predicted(Air air, Sample measured, @Nullable RangeObservation range) {
    long timeNs =
        measured.timeNs()
            - Math.round(1e9 * sensor.instrument().calibration().timeBiasS())
            + (range == null ? 0 : range.toBounceNs());
    Ephemeris ephemeris = measured.timeNs() == 0 ? null : geometry.ephemeris(timeNs);
    Survey survey = sensor.instrument().survey();
    GroundStation listed =
        geometry.hasPositions()
            ? geometry.station(range == null ? "" : range.station(), timeNs, FileRemarks.IGNORED)
            : null;
    PassGeometry.Stand stand;
    try {
      stand = geometry.stand(listed, air.conditions().site(), survey, warnings::add);
    } catch (IllegalArgumentException e) {
      // No other row would fare better, so this ends the run.
      throw new UncheckedIOException(new IOException(e.getMessage(), e));
    }
    Ephemeris.Sighting sighting =
        ephemeris == null ? null : ephemeris.sight(stand.station(), timeNs, Ephemeris.Tag.BOUNCE);
    if (ephemeris == null || sighting == null || Double.isNaN(sighting.rangeRateMps())) {
      return null;
    }
    Optional.ofNullable(ephemeris.doubt(timeNs)).ifPresent(warnings::add);
    return new Truth(
        sighting.look(),
        new GroundStation.Look(
            sighting.rangeRateMps(), sighting.azimuthRateDps(), sighting.elevationRateDps()),
        range != null,
        ephemeris.sigmaM(timeNs),
        stand.sigmaM());
  }

  private static String span(List<Prediction> predictions) {
    List<Ephemeris> all = predictions.stream().map(Prediction::ephemeris).toList();
    return DayTime.show(all.stream().mapToLong(Ephemeris::startNs).min().orElseThrow())
        + " to "
        + DayTime.show(all.stream().mapToLong(Ephemeris::endNs).max().orElseThrow());
  }
}
