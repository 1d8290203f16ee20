package io.refractd.sample;

import static java.lang.Double.NaN;

import io.refractd.model.AzimuthTerm;
import io.refractd.model.Correction;
import io.refractd.model.Gradients;
import io.refractd.model.IonosphericPath;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.frame.SampleIonosphere;
import io.refractd.sample.track.AntennaMount;
import io.refractd.sample.weather.SurfaceWeather;
import org.jspecify.annotations.Nullable;

/** Applies one prepared model to frames, for the daemon and for files alike. For one thread. */
public final class Corrector {
  /** How far to move a sample to find its correction's rate: small, but far above rounding. */
  private static final double RATE_STEP_DEG = 0.01;

  private static final double STAR_M = 1e15;

  /** Says what a target's other samples tell of one sample's rates. */
  public interface Rates {
    /** Stands for the elevation rate of a sample that they contradict. It gets no true rate. */
    double NO_RATE = Double.POSITIVE_INFINITY;

    /**
     * How fast the target climbs, as a mean over the sample's count if it has one. NaN leaves that
     * to the sample's own elevation rate.
     */
    double elevationRateDps(Measurement sample);
  }

  private final ModelName name;
  private final PreparedModel model;
  private final AzimuthTerm azimuthTerm;
  private final boolean geometric;
  private final Correction correction = new Correction();
  private Runnable onTableMiss = () -> {};
  private boolean tracesAll;
  private double trackRateDps;
  private @Nullable Gradients gradients;

  /**
   * Takes a prepared model.
   *
   * @param geometric whether all elevations are already true, whatever a sample's state says
   */
  public Corrector(ModelName name, PreparedModel model, boolean geometric) {
    this.name = name;
    this.model = model;
    azimuthTerm = model.azimuthTerm();
    this.geometric = geometric;
  }

  /**
   * Fills in the true values, their sigmas, the model and the flags.
   *
   * @param surface the weather that the model was prepared for
   * @param nowNs when the sample arrived, on that weather's clock
   * @param tracks the sensor's recent samples, to which this one is added; null if it has no time
   */
  public void correct(
      CorrectedFrame frame, SurfaceWeather surface, long nowNs, @Nullable Rates tracks) {
    frame.elevationDeg(AntennaMount.unwrapped(frame.elevationDeg()));
    trackRateDps = tracks == null ? NaN : tracks.elevationRateDps(frame);
    long misses = correction.tableMisses();
    fill(frame, surface, nowNs);
    if (correction.tableMisses() != misses) {
      // A replay could not know which of its rays had found a table, so all are traced.
      fillByTracing(frame, surface, nowNs);
      onTableMiss.run();
    }
  }

  /**
   * Traces what a table cannot yet serve, instead of extending the table on this thread.
   *
   * @param action gets {@link PreparedModel#extendTables} called on another thread
   */
  public Corrector onTableMiss(Runnable action) {
    correction.leaveTablesToOthers();
    onTableMiss = action;
    return this;
  }

  /** Corrects the last frame again, as it would have been if a table had been missing. */
  public void fillByTracing(CorrectedFrame frame, SurfaceWeather surface, long nowNs) {
    tracesAll = true;
    correction.traceNearTargets(true);
    try {
      fill(frame, surface, nowNs);
    } finally {
      tracesAll = false;
      correction.traceNearTargets(false);
    }
  }

  void fill(CorrectedFrame frame, SurfaceWeather surface, long nowNs) {
    double elevationDeg = frame.elevationDeg();
    if (AnglesAloneCorrection.suits(frame) && name.correctsRange() && !geometric) {
      AnglesAloneCorrection.apply(this, frame, surface, nowNs);
      return;
    }
    double rateMps = trackRateDps == Rates.NO_RATE ? NaN : frame.rangeRateMps();
    double rangeM = frame.rangeM();
    boolean rangeIsTrue = (frame.state() & Measurement.RANGE_IS_CORRECTED) != 0;
    boolean anglesAreTrue = geometric || (frame.state() & Measurement.ANGLES_ARE_TRUE) != 0;
    int flags = rangeIsTrue ? FrameFlag.ALREADY_CORRECTED.mask() : 0;
    if (Double.isNaN(elevationDeg) || (Double.isNaN(rangeM) && name.correctsRange())) {
      giveUp(frame, flags | surface.flagsAt(nowNs, frame.timeNs()));
      return;
    }
    if (rangeIsTrue && anglesAreTrue) {
      frame.trueRangeM(rangeM).trueElevationDeg(elevationDeg).trueRangeRateMps(rateMps);
      frame.rangeSigmaM(NaN).elevationSigmaDeg(NaN).model(0).flags(flags);
      return;
    }
    apply(rangeM, AntennaMount.upright(elevationDeg), anglesAreTrue);
    flags |= surface.flagsAt(nowNs, frame.timeNs()) | modelFlags();
    gradients = surface.gradients();
    double tiltM = tiltM(frame, AntennaMount.upright(elevationDeg), rangeM, anglesAreTrue);
    double apparentDeg =
        AntennaMount.upright(elevationDeg) + (anglesAreTrue ? correction.elevationDeg() : 0);
    double sigmaM = azimuthTerm.rangeSigmaM(gradients, frame.azimuthDeg(), apparentDeg, correction);
    double trueRangeM = rangeIsTrue ? rangeM : rangeM - correction.rangeM() - tiltM;
    if (Double.isNaN(correction.elevationDeg()) || trueRangeM <= 0) {
      giveUp(frame, flags);
      return;
    }
    double staleness = surface.staleness(nowNs, frame.timeNs());
    double rangeDoubt = surface.errors().range() + staleness * surface.unknown().range();
    double angleDoubt = surface.errors().angle() + staleness * surface.unknown().angle();
    frame
        .trueRangeM(trueRangeM)
        .trueElevationDeg(
            anglesAreTrue
                ? elevationDeg
                : elevationDeg - AntennaMount.sense(elevationDeg) * correction.elevationDeg())
        .rangeSigmaM(rangeIsTrue ? NaN : widened(sigmaM, correction.rangeM(), rangeDoubt))
        .elevationSigmaDeg(
            anglesAreTrue
                ? NaN
                : widened(correction.elevationSigmaDeg(), correction.elevationDeg(), angleDoubt))
        .model(name.code())
        .flags(flags);
    boolean asItCame = rangeIsTrue || Double.isNaN(rateMps);
    if (frame.ionosphere().isAsked()) {
      takeOutIonosphere(frame, rangeIsTrue, anglesAreTrue);
    }
    frame.trueRangeRateMps(rateMps - (asItCame ? 0 : correctionRateMps(frame, anglesAreTrue)));
  }

  /** The reverse: from a frame's true values to those to expect. A star has no true range. */
  public void point(CorrectedFrame frame, SurfaceWeather surface, long nowNs) {
    double trueRangeM = frame.trueRangeM();
    double givenDeg = AntennaMount.unwrapped(frame.trueElevationDeg());
    double trueDeg = AntennaMount.upright(givenDeg);
    double rangeM = Double.isNaN(trueRangeM) ? STAR_M : trueRangeM;
    SampleIonosphere ionosphere = frame.ionosphere();
    double delayM = 0;
    int flags = 0;
    if (ionosphere.isAsked()) {
      delayM = ionosphere.path().delayM(rangeM, trueDeg);
      flags = ionosphereFlags(ionosphere, rangeM, trueDeg);
      trueDeg += geometric ? 0 : delayM * ionosphere.path().bendingDegPerM(rangeM, trueDeg);
    }
    model.fromTrue(rangeM, trueDeg, correction);
    // A model takes the measured range, on which its correction hardly depends.
    for (int i = 0; i < 2 && !Double.isNaN(trueRangeM + correction.rangeM()); i++) {
      model.fromTrue(trueRangeM + correction.rangeM(), trueDeg, correction);
    }
    boolean meaningless = Double.isNaN(correction.elevationDeg());
    gradients = surface.gradients();
    double tiltM =
        azimuthTerm.delayM(
            gradients, rangeM, facingDeg(frame, givenDeg), AntennaMount.upright(givenDeg));
    frame.rangeM(trueRangeM + correction.rangeM() + tiltM + delayM);
    ionosphere.delayM(ionosphere.isAsked() && !Double.isNaN(frame.rangeM()) ? delayM : NaN);
    double aimDeg = Math.min(90, trueDeg + correction.elevationDeg());
    frame.trueElevationDeg(givenDeg);
    frame.elevationDeg(
        geometric && !meaningless
            ? givenDeg
            : AntennaMount.sense(givenDeg) < 0 ? 180 - aimDeg : aimDeg);
    frame
        .model(name.code())
        .flags(
            surface.flagsAt(nowNs, frame.timeNs())
                | flags
                | modelFlags()
                | (meaningless ? FrameFlag.UNCORRECTED.mask() : 0));
  }

  /** Marks a frame as having no true values. */
  public void giveUp(CorrectedFrame frame, int flags) {
    frame
        .trueRangeM(NaN)
        .trueElevationDeg(NaN)
        .trueRangeRateMps(NaN)
        .rangeSigmaM(NaN)
        .elevationSigmaDeg(NaN);
    frame.model(name.code()).flags(flags | FrameFlag.UNCORRECTED.mask());
  }

  /** How many rays it has had to trace so far. */
  public long raysTraced() {
    return correction.raysTraced();
  }

  /** What {@link Rates} gave for the last sample. */
  public double trackRateDps() {
    return trackRateDps;
  }

  /** The ionosphere lies above the air, so it acts on what the air's correction has left. */
  private static void takeOutIonosphere(
      CorrectedFrame frame, boolean rangeIsTrue, boolean anglesAreTrue) {
    IonosphericPath path = frame.ionosphere().path();
    double rangeM = Double.isNaN(frame.rangeM()) ? STAR_M : frame.rangeM();
    double elevationDeg = AntennaMount.upright(frame.trueElevationDeg());
    double delayM = path.delayM(rangeM, elevationDeg);
    double sigmaM = path.sigmaM(rangeM, elevationDeg);
    if (!rangeIsTrue && !Double.isNaN(frame.trueRangeM())) {
      frame.trueRangeM(frame.trueRangeM() - delayM);
      frame.rangeSigmaM(widened(frame.rangeSigmaM(), sigmaM, 1)).ionosphere().delayM(delayM);
    }
    if (!anglesAreTrue) {
      double degPerM = path.bendingDegPerM(rangeM, elevationDeg);
      frame.trueElevationDeg(
          frame.trueElevationDeg() - AntennaMount.sense(frame.elevationDeg()) * delayM * degPerM);
      frame.elevationSigmaDeg(widened(frame.elevationSigmaDeg(), sigmaM * degPerM, 1));
    }
    frame.flags(frame.flags() | ionosphereFlags(frame.ionosphere(), rangeM, elevationDeg));
  }

  /** What the azimuth adds to the correction last worked out; 0 if it is unknown. */
  private double tiltM(Measurement frame, double uprightDeg, double rangeM, boolean isTrue) {
    double trueDeg = uprightDeg - (isTrue ? 0 : correction.elevationDeg());
    return azimuthTerm.delayM(gradients, rangeM, facingDeg(frame, frame.elevationDeg()), trueDeg);
  }

  /** A mount that is over the top looks away from its azimuth. */
  private static double facingDeg(Measurement frame, double elevationDeg) {
    return frame.azimuthDeg() + (AntennaMount.sense(elevationDeg) < 0 ? 180 : 0);
  }

  private static int ionosphereFlags(SampleIonosphere ionosphere, double rangeM, double trueDeg) {
    boolean lacking =
        ionosphere.origin() == SampleIonosphere.Origin.UNKNOWN
            && IonosphericPath.heightM(rangeM, trueDeg) > IonosphericPath.LOWEST_M;
    return lacking ? FrameFlag.NO_IONOSPHERE.mask() : 0;
  }

  private int modelFlags() {
    return (correction.isOutsideModel() ? FrameFlag.OUTSIDE_MODEL.mask() : 0)
        | (correction.isDucted() ? FrameFlag.DUCTED.mask() : 0);
  }

  private static double widened(double sigma, double correction, double doubt) {
    return doubt == 0 ? sigma : Math.sqrt(sigma * sigma + doubt * correction * correction);
  }

  /**
   * From the model's values at the two ends of the count, or else a moment before and after, so
   * that it serves every model.
   */
  private double correctionRateMps(CorrectedFrame frame, boolean anglesAreTrue) {
    double rateDps =
        Double.isNaN(trackRateDps)
            ? AntennaMount.sense(frame.elevationDeg()) * frame.elevationRateDps()
            : trackRateDps;
    if (Double.isNaN(rateDps)) {
      return NaN;
    }
    double stepS =
        Math.min(
            1,
            Math.min(
                RATE_STEP_DEG / Math.abs(rateDps),
                0.001 * frame.rangeM() / Math.abs(frame.rangeRateMps())));
    double afterS = frame.countS() > 0 ? frame.countAfterS() : stepS;
    double beforeS = frame.countS() > 0 ? frame.countS() - afterS : stepS;
    double laterM = delayM(frame, afterS, rateDps, anglesAreTrue);
    boolean laterIsTraced = correction.isTraced();
    double earlierM = delayM(frame, -beforeS, rateDps, anglesAreTrue);
    if (laterIsTraced != correction.isTraced() && !tracesAll) {
      // A table is micrometres from a trace, which over so short a time would show in the rate.
      correction.traceNearTargets(true);
      laterM = delayM(frame, afterS, rateDps, anglesAreTrue);
      earlierM = delayM(frame, -beforeS, rateDps, anglesAreTrue);
      correction.traceNearTargets(false);
    }
    return (laterM - earlierM) / (beforeS + afterS);
  }

  /**
   * What the path adds to a carrier's phase, some seconds after a sample. A rate is taken to come
   * from Doppler, and the ionosphere advances a phase by as much as it delays a range.
   */
  private double delayM(
      CorrectedFrame frame, double laterS, double rateDps, boolean anglesAreTrue) {
    double rangeM = frame.rangeM() + laterS * frame.rangeRateMps();
    double elevationDeg =
        AntennaMount.upright(AntennaMount.upright(frame.elevationDeg()) + laterS * rateDps);
    apply(rangeM, elevationDeg, anglesAreTrue);
    double tiltM = tiltM(frame, elevationDeg, rangeM, anglesAreTrue);
    double airM = correction.rangeM() + tiltM;
    if (!frame.ionosphere().isAsked()) {
      return airM;
    }
    double trueDeg = anglesAreTrue ? elevationDeg : elevationDeg - correction.elevationDeg();
    return airM - frame.ionosphere().path().delayM(rangeM, trueDeg);
  }

  private void apply(double rangeM, double elevationDeg, boolean anglesAreTrue) {
    if (anglesAreTrue) {
      model.fromTrue(rangeM, elevationDeg, correction);
    } else {
      model.fromApparent(rangeM, elevationDeg, correction);
    }
  }
}
