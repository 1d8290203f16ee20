package io.refractd.sample.track;

import static java.lang.Double.NaN;

import io.refractd.support.math.Degrees;

/**
 * One target's elevations, which give its elevation rate. A sample that is off the track is kept
 * apart, and starts a new track if those after it follow on. Elevations are from −90° to 90°.
 * Nothing allocates.
 */
public final class ElevationTrack {
  /** After a longer silence, samples are of another pass. */
  public static final double LONGEST_GAP_S = TrackArc.LONGEST_GAP_S;

  /** Any two samples lie on a line, so it takes a third to show that neither is wild. */
  private static final int LEAST_POINTS = 3;

  // A rate is given only if its sigma is under this much range rate, or under this share of itself.
  private static final double MOST_SIGMA_MPS = 0.01;
  private static final double MOST_SIGMA_SHARE = 0.03;

  /** More samples hardly improve a fit this long, so it is allowed three times the sigma. */
  private static final double LONG_WINDOW_S = 15;

  /** The step of a 20-bit encoder. Coarser encoders give whole multiples of it. */
  private static final double ENCODER_STEP_DEG = 360.0 / (1 << 20);

  private static final double FASTEST_MPS = 12_000;

  /** A target whose range changes more slowly than this may well keep one elevation. */
  private static final double STILL_MPS = 50;

  /** Beyond this the Earth's own turning moves a target faster than its orbit does. */
  private static final double FARTHEST_M = 5e7;

  private static final double INSTANT_S = 1e-3;

  private TrackArc arc = new TrackArc();
  private TrackArc candidate = new TrackArc();
  private double lastDeg = NaN;
  private double lastSine;
  private boolean hasMoved;
  private boolean isEncoded = true;
  private double rangeM = FARTHEST_M;
  private double rateSigmaDps;

  public void clear() {
    arc.clear();
    candidate.clear();
    lastDeg = NaN;
    hasMoved = false;
    isEncoded = true;
  }

  /** Takes a sample. Its range and the range's rate may be NaN. */
  public void add(long timeNs, double elevationDeg, double rangeM, double rangeRateMps) {
    boolean repeats = elevationDeg == lastDeg;
    hasMoved |= !repeats && !Double.isNaN(lastDeg);
    lastDeg = elevationDeg;
    lastSine = AntennaMount.sin(elevationDeg);
    double steps = elevationDeg / ENCODER_STEP_DEG;
    isEncoded &= Math.abs(steps - Math.rint(steps)) < 0.02;
    // A stuck encoder would pass for a smooth track with no slope, so repeats are skipped.
    if (repeats && hasMoved && !(Math.abs(rangeRateMps) < STILL_MPS)) {
      return;
    }
    this.rangeM = rangeM < FARTHEST_M ? rangeM : FARTHEST_M;
    double sine = lastSine;
    if (arc.size() == 0 || arc.admits(timeNs, sine)) {
      arc.add(timeNs, sine, this.rangeM);
      candidate.clear();
      return;
    }
    if (!candidate.admits(timeNs, sine)) {
      candidate.clear();
    }
    candidate.add(timeNs, sine, this.rangeM);
    if (candidate.size() >= Math.min(LEAST_POINTS, arc.size())) {
      TrackArc ended = arc;
      arc = candidate;
      candidate = ended;
      candidate.clear();
    }
  }

  /** Whether the track shows that an elevation is wild or stuck, or is another target's. */
  public boolean contradicts(long timeNs, double elevationDeg) {
    return arc.size() >= LEAST_POINTS
        && (arc.reaches(timeNs) ? !arc.admits(timeNs, sine(elevationDeg)) : candidate.size() == 0);
  }

  /** Whether it shows that an instrument's own elevation rate is wrong, by enough to matter. */
  public boolean contradictsRate(long timeNs, double elevationDeg, double rateDps) {
    double sine = sine(elevationDeg);
    if (arc.size() < LEAST_POINTS || !hasMoved || !arc.admits(timeNs, sine)) {
      return false;
    }
    double slope = arc.slope(timeNs, 0, 0);
    double given = Math.toRadians(rateDps) * Math.sqrt(1 - sine * sine);
    double sigma = Math.max(sigma(timeNs, 0, 0), mostSigma(sine, slope));
    return Math.abs(given - slope) > 5 * sigma;
  }

  /**
   * The mean elevation rate from some seconds before a sample to some after; both are 0 for the
   * rate at that instant. NaN if the sample is off the track, or the rate is not yet sure enough.
   */
  public double rateDps(long timeNs, double elevationDeg, double beforeS, double afterS) {
    // The mean between two samples needs no more than those two.
    if (arc.size() < (beforeS + afterS > 0 ? 2 : LEAST_POINTS) || !arc.reaches(timeNs)) {
      return NaN;
    }
    double sine = sine(elevationDeg);
    arc.focus(timeNs, beforeS, afterS);
    double slope = arc.slope(timeNs, beforeS, afterS);
    double sigma = sigma(timeNs, beforeS, afterS);
    rateSigmaDps = Math.toDegrees(sigma) / Math.sqrt(Math.max(1e-6, 1 - sine * sine));
    if (!arc.admits(timeNs, sine)
        || !(sigma <= mostSigma(sine, slope))
        || (arc.size() == 2 && Math.abs(slope) * rangeM > FASTEST_MPS)) {
      return NaN;
    }
    double backS = beforeS + afterS > 0 ? beforeS : INSTANT_S;
    double onS = beforeS + afterS > 0 ? afterS : INSTANT_S;
    return riseDeg(
            sine - backS * arc.slope(timeNs, backS, 0), sine + onS * arc.slope(timeNs, 0, onS))
        / (backS + onS);
  }

  /** The sigma of the rate that {@link #rateDps} last gave. */
  public double rateSigmaDps() {
    return rateSigmaDps;
  }

  /**
   * The largest sigma allowed in the slope of the sine. It uses the delay's sensitivity in ordinary
   * air, and not the model's, so that every model gives a rate for the same samples.
   */
  private double mostSigma(double sine, double slope) {
    double delayPerSineM = Math.min(2.5 / (sine * sine + 0.0015), 2.4e-8 * rangeM * rangeM);
    return (arc.windowS() < LONG_WINDOW_S ? 1 : 3)
        * Math.max(MOST_SIGMA_MPS / delayPerSineM, MOST_SIGMA_SHARE * Math.abs(slope));
  }

  /** The slope's sigma. An encoder's step is its least noise, as a few readings may fit exactly. */
  private double sigma(long timeNs, double beforeS, double afterS) {
    return arc.slopeSigma(
        timeNs, beforeS, afterS, isEncoded ? Math.toRadians(ENCODER_STEP_DEG) : 0);
  }

  /** The sample that was just added is the one that is asked about, as a rule. */
  private double sine(double elevationDeg) {
    return elevationDeg == lastDeg ? lastSine : AntennaMount.sin(elevationDeg);
  }

  /** The difference of two arcsines. The JDK's own would cost more than a whole correction. */
  private static double riseDeg(double fromSine, double toSine) {
    double from = Math.max(-1, Math.min(1, fromSine));
    double to = Math.max(-1, Math.min(1, toSine));
    double fromCos = Math.sqrt((1 - from) * (1 + from));
    double toCos = Math.sqrt((1 - to) * (1 + to));
    return Degrees.atan2(to * fromCos - from * toCos, toCos * fromCos + to * from, 1);
  }
}
