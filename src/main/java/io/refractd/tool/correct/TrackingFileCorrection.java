package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.correction.TargetTracks;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.TrackingFile;
import io.refractd.format.file.crd.CrdFile;
import io.refractd.format.file.tdm.TdmFile;
import io.refractd.format.record.RecordFile;
import io.refractd.sample.Calibration;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.correct.PassGeometry.LocatedRange;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a CRD, TDM or UTDF file: into a table with a row for each range, or into its own format.
 */
final class TrackingFileCorrection implements RangeCorrector {

  private static final double LOWEST_COSECANT_DEG = 3;

  /** A range as it was corrected, and why it was not, if so. */
  private record Result(
      LocatedRange located, @Nullable RowConditions setup, @Nullable String cause) {}

  private final TrackingFile file;
  private final CorrectionSettings settings;
  private final PassGeometry geometry;
  private final FileDiagnostics messages;
  private final @Nullable Comparisons comparisons;
  private final RowPreparer rows;
  private final @Nullable RowLocators locators;
  private final boolean anglesOnly;
  private final boolean assumesRanges;
  private final boolean calibratesRanges;
  private final boolean calibratesAngles;
  private final int threads;
  private final Sample frame = new Sample();

  private final NamedTracks tracks;

  private @Nullable TrackingTable table;
  private @Nullable String firstStation;
  private @Nullable Result last;
  private long count;

  TrackingFileCorrection(
      TrackingFile file,
      CorrectionSettings settings,
      PassGeometry geometry,
      FileDiagnostics messages,
      int threads,
      @Nullable Comparisons comparisons,
      boolean locates) {
    this.comparisons = comparisons;
    this.file = file;
    this.settings = settings;
    this.geometry = geometry;
    this.messages = messages;
    rows = new RowPreparer(settings);
    locators = locates ? new RowLocators(settings, text -> messages.warn(0, text)) : null;
    tracks = new NamedTracks(settings.station());
    anglesOnly = !settings.modelFor(null).name().correctsRange();
    assumesRanges = settings.correctsAnglesAlone();
    calibratesRanges = settings.hasCalibration(Calibration::movesRange);
    calibratesAngles = settings.hasCalibration(Calibration::movesAngles);
    this.threads = threads;
  }

  /**
   * Writes a CSV table, with the columns that are needed to correct it again. With no table, it
   * writes the file again, corrected.
   */
  void writeTo(@Nullable CorrectedCsvWriter to, OutputStream out) throws IOException {
    table =
        to == null
            ? null
            : new TrackingTable(to, settings, file instanceof CrdFile, locators != null);
    if (to != null) {
      file.read(this);
    } else {
      file.rewrite(this, out);
    }
    if (count == 0) {
      throw new IllegalArgumentException("there are no ranges in it");
    }
  }

  @Override
  public Sample correct(RangeObservation observation) {
    Result result = resultOf(observation);
    RangeObservation range = result.located().observation();
    if (count == 0
        && result.cause() != null
        && range.obstacle() == null
        && !range.values().hasAny(Quantity.WEATHER)
        && !file.hasWeather()) {
      settings.requireWeather();
    }
    remark(observation, range, result);
    count++;
    if (table != null) {
      table.add(result.located(), result.cause(), frame);
    }
    messages.progress("ranges corrected");
    return frame;
  }

  @Override
  public Sample recompute(RangeObservation observation) {
    resultOf(observation);
    return frame;
  }

  @Override
  public void written() {
    messages.progress("records written");
  }

  @Override
  public void reject(long line, String cause) {
    messages.complain(line, cause);
    count++;
    if (table != null) {
      table.reject(cause);
    }
  }

  @Override
  public int threads() {
    return threads;
  }

  @Override
  public boolean anglesOnly() {
    return anglesOnly;
  }

  @Override
  public boolean assumesRanges() {
    return assumesRanges;
  }

  @Override
  public void complain(long line, String cause) {
    messages.complain(line, cause);
  }

  @Override
  public void warn(long line, String text) {
    messages.warn(line, text);
  }

  @SuppressWarnings("ReferenceEquality") // the records of one sample share their values
  private Result resultOf(RangeObservation observation) {
    if (last == null || last.located().observation().values() != observation.values()) {
      last = work(observation);
      locate(last.located().observation());
    }
    return last;
  }

  private void locate(RangeObservation range) {
    try {
      if (locators != null && frame.isLocatable()) {
        locators
            .of(range.values(), file instanceof RecordFile ? range.station() : "")
            .locate(frame);
      }
    } catch (IllegalArgumentException e) {
      messages.complainOnce(range.line(), MessageWording.cause(e));
    }
  }

  private Result work(RangeObservation observation) {
    LocatedRange located = geometry.lookUp(observation, file instanceof CrdFile, messages);
    RangeObservation range = located.observation();
    QuantityValues values = range.values();
    frame
        .clear()
        .values(values)
        .count(range.count().seconds(), range.count().afterS())
        .trackRateSigmaDps(range.count().climbSigmaDps())
        .timeNs(range.timeNs());
    takeState(observation, range);
    String cause =
        range.obstacle() != null
            ? range.obstacle()
            : located.unpointed() != null ? located.unpointed() : frame.impossibility();

    RowConditions setup = null;
    int flags = 0;
    try {
      boolean hasOwnWeather = values.has(Quantity.PRESSURE);
      long staleNs =
          Math.max(
              range.staleNs(),
              settings.log().fill(values, file instanceof RecordFile ? range.station() : ""));
      if (cause == null
          && frame.is(Sample.RANGE_IS_CORRECTED | Sample.ANGLES_ARE_TRUE)
          && (!calibratesAngles || frame.is(Sample.ANGLES_ARE_CALIBRATED))
          && leaveAlone(range, 0)) {
        // It needs no model, but its rate is still checked.
        if (!(file instanceof TdmFile)) {
          tracks.of(frame, "", range.station(), false, range.target()).followRate(frame);
        }
        if (frame.trackRateDps() == Sample.NO_RATE) {
          frame.trueRangeRateMps(NaN);
        }
        return new Result(located, null, null);
      }
      if (cause == null) {
        // Records are corrected as they would be live: by sensor, and with the station's weather.
        boolean isRecord = file instanceof RecordFile;
        if (hasOwnWeather && !isRecord) {
          // A tracking file's own weather is that at its instrument.
          settings.placeAtSensor(values);
        }
        PreparedRow prepared =
            rows.prepare(values, isRecord ? range.station() : "", range.station(), null);
        setup = prepared.setup();
        frame.wavelengthNm(prepared.sensor().wavelengthNm());
        if (range.isLight() && !frame.isLight()) {
          throw new IllegalArgumentException(
              "its band is one of light; give the laser's --wavelength-nm, or its --sensor");
        }
        follow(range, prepared.sensor());
        if (comparisons != null) {
          comparisons.take(prepared, frame.arrivedNs(staleNs), values, range);
          return new Result(located, setup, null);
        }
        prepared.correct(frame.arrivedNs(staleNs), 0);
        PreparedRow.remark(frame, setup.air(), messages);
        if (range.count().isRefused()) {
          frame.trueRangeRateMps(NaN).rangeRateSigmaMps(NaN);
        }
        widenSigmas(range, isPredicted(observation, range));
        flags = frame.flags() | (range.rough() ? FrameFlag.OUTSIDE_MODEL.mask() : 0);
        cause = FrameFlag.UNCORRECTED.isIn(flags) ? whyUncorrected(setup) : null;
      }
    } catch (IllegalArgumentException e) {
      cause = MessageWording.cause(e);
    }
    if (cause == null) {
      frame.flags(flags);
      return new Result(located, setup, null);
    }
    return leaveAlone(range, flags)
        ? new Result(located, null, null)
        : new Result(located, setup, cause);
  }

  private void takeState(RangeObservation read, RangeObservation located) {
    int state = located.state() | (isPredicted(read, located) ? Sample.ANGLES_ARE_CALIBRATED : 0);
    frame
        .formatState(state & Sample.CALIBRATION_STATE)
        .state(calibratesRanges || calibratesAngles ? state : state & ~Sample.CALIBRATION_STATE);
  }

  @SuppressWarnings("ReferenceEquality") // a prediction gives a pointing of its own
  private static boolean isPredicted(RangeObservation read, RangeObservation located) {
    return located.pointing() != read.pointing();
  }

  /** Adds what a doubt of the elevation may cost. The delay goes nearly as its cosecant. */
  private void widenSigmas(RangeObservation range, boolean isPredicted) {
    double bendingDeg =
        range.hasUnknownRefraction()
            ? airs(frame.elevationDeg() - frame.trueElevationDeg(), frame.instrumentDeg())
            : 0;
    double doubtDeg =
        Math.hypot(
            bendingDeg,
            range.rough() || isPredicted ? Objects.requireNonNull(range.pointing()).doubtDeg() : 0);
    if (doubtDeg > 0) {
      double uprightDeg = Math.max(LOWEST_COSECANT_DEG, AntennaMount.upright(frame.elevationDeg()));
      double share = Math.toRadians(doubtDeg) / Math.tan(Math.toRadians(uprightDeg));
      frame
          .rangeSigmaM(
              Math.hypot(
                  frame.rangeSigmaM(),
                  share * airs(frame.rangeM() - frame.trueRangeM(), frame.instrumentM())))
          .elevationSigmaDeg(
              isPredicted ? doubtDeg : Math.hypot(frame.elevationSigmaDeg(), doubtDeg));
      // The delay's rate goes as the cosecant's square.
      double rateDoubtMps = 2 * share * (frame.rangeRateMps() - frame.trueRangeRateMps());
      frame.rangeRateSigmaMps(Math.hypot(frame.rangeRateSigmaMps(), rateDoubtMps));
    }
  }

  /** The air's share of a correction. */
  private static double airs(double whole, double instruments) {
    return Double.isNaN(instruments) ? whole : whole - instruments;
  }

  private void follow(RangeObservation range, Sensor sensor) {
    if (sensor.anglesAlone().isOptical()) {
      frame.rangeM(NaN);
    }
    TargetTracks its = tracks.of(frame, "", range.station(), frame.isLight(), range.target());
    // A TDM's records are read more than once, so its reader follows their rates itself.
    if (!(file instanceof TdmFile
        ? its.followRange(frame, sensor.anglesAlone())
            && its.followDrift(frame, sensor.instrument().calibration())
        : its.follow(frame, sensor))) {
      messages.warn(range.line(), TargetTracks.FULL);
    }
    tracks.shareRange(frame, sensor, range.target());
  }

  /** Passes on only the values that came already corrected, and says whether the range did. */
  private boolean leaveAlone(RangeObservation range, int flags) {
    boolean cameCorrected =
        frame.is(Sample.RANGE_IS_CORRECTED | (calibratesRanges ? Sample.RANGE_IS_CALIBRATED : 0))
            && !Double.isNaN(frame.rangeM());
    boolean anglesAreTrue =
        cameCorrected
            && frame.is(
                Sample.ANGLES_ARE_TRUE | (calibratesAngles ? Sample.ANGLES_ARE_CALIBRATED : 0));
    frame
        .trueRangeM(cameCorrected ? frame.rangeM() : NaN)
        .trueRangeRateMps(cameCorrected && !range.count().isRefused() ? frame.rangeRateMps() : NaN)
        .trueElevationDeg(anglesAreTrue ? frame.elevationDeg() : NaN)
        .trueAzimuthDeg(anglesAreTrue ? frame.azimuthDeg() : NaN)
        .withoutSigmas()
        .model(0)
        .flags(
            cameCorrected
                ? FrameFlag.ALREADY_CORRECTED.mask()
                : flags | FrameFlag.UNCORRECTED.mask())
        .flag(frame.is(Sample.DOUBTED) ? FrameFlag.DOUBTED.mask() : 0);
    return cameCorrected;
  }

  private String whyUncorrected(RowConditions setup) {
    Sensor sensor = setup.air().sensor();
    if (!setup.usable()) {
      return setup.refusals().get(setup.refusals().size() - 1);
    }
    if (Double.isNaN(frame.rangeM())
        && sensor.model().name().correctsRange()
        && Double.isNaN(frame.assumedRangeM())) {
      return sensor.anglesAlone().isCorrected()
          ? "there is no valid range, and no recent one"
          : "there is no valid range; see --angles-alone, or --model berman-rockwell";
    }
    if (FrameFlag.BLOCKED.isIn(frame.flags())) {
      return "the ray meets the ground";
    }
    if (frame.rangeM() <= frame.instrumentM()) {
      return "the range is shorter than its bias and beacon delay";
    }
    return FrameFlag.DUCTED.isIn(frame.flags())
        ? "the ray is trapped in a duct, and cannot get that far"
        : sensor.model().name() + " has no value at this elevation and range";
  }

  private void remark(RangeObservation read, RangeObservation range, Result result) {
    long line = read.line();
    RowConditions setup = result.setup();
    if (result.cause() != null) {
      messages.complainOnce(line, "uncorrected: " + result.cause());
    } else if (setup != null) {
      setup.refusals().forEach(refusal -> messages.complainOnce(line, refusal));
      setup.doubts().forEach(doubt -> messages.warn(line, doubt));
      if (range.rough()) {
        messages.warn(
            line,
            (isPredicted(read, range)
                    ? "the ephemeris gives only rough angles for this range"
                    : "the nearest angles are far from this range")
                + ", so it is flagged outside-model");
      }
      int doubts = frame.flags() & ~(FrameFlag.ALREADY_CORRECTED.mask() | FrameFlag.DOUBTED.mask());
      if (table == null && doubts != 0) {
        messages.warn(
            line,
            FrameFlag.addNames(doubts, "", '|', new TextBuffer(64).add("a value is flagged "))
                + ", which its record cannot show");
      }
      Calibration terms = setup.air().sensor().instrument().calibration();
      if (frame.is(Sample.HAS_OWN_RANGE_BIAS) && terms.rangeBiasM() != 0) {
        messages.warn(line, "the file has a CORRECTION_RANGE, so range_bias_m is not applied too");
      }
      if (frame.is(Sample.HAS_OWN_ANGLE_BIASES)
          && (terms.azimuthBiasDeg() != 0 || terms.elevationBiasDeg() != 0)) {
        messages.warn(
            line,
            "the file has a CORRECTION_ANGLE, so azimuth_bias_deg and elevation_bias_deg are not"
                + " applied too");
      }
      firstStation = firstStation == null ? range.station() : firstStation;
      boolean borrows =
          !range.values().has(Quantity.LATITUDE)
              || !settings.log().isEmpty()
              || settings.given().hasAny(Quantity.WEATHER);
      if (borrows && !range.station().equals(firstStation)) {
        messages.warn(
            line,
            "the file has several stations, and the site and weather options serve them all alike");
      }
    }
  }
}
