package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.sample.track.ElevationTrack;
import io.refractd.sample.track.RangeRateCheck;

/** One target's track, which gives elevation rates and catches rates that cannot be trusted. */
final class RateTrack {
  private static final double LEAST_LEAP_M = 300;
  private static final double MOST_ACCELERATION_MPS2 = 200;

  private final ElevationTrack elevations = new ElevationTrack();
  private final RangeRateCheck ranges = new RangeRateCheck();
  private long lastNs;
  private double lastRangeM = NaN;
  private double lastRateMps;
  private double lastStepMps;
  private boolean hasLeapt;

  void clear() {
    elevations.clear();
    ranges.clear();
    lastRangeM = NaN;
    hasLeapt = false;
  }

  /** Takes a sample, sets its track rate's sigma, and gives its {@link Sample#trackRateDps}. */
  double add(Sample sample) {
    step(sample);
    long timeNs = sample.timeNs();
    double rateMps = sample.rangeRateMps();
    boolean disputed = ranges.add(timeNs, sample.rangeM(), rateMps, sample.countS());
    double elevationDeg = AntennaMount.upright(sample.elevationDeg());
    if (Double.isNaN(elevationDeg) || sample.is(Sample.RANGE_IS_CORRECTED)) {
      return disputed ? Sample.NO_RATE : NaN;
    }
    elevations.add(timeNs, elevationDeg, sample.rangeM(), rateMps);
    if (Double.isNaN(rateMps)) {
      return NaN;
    }
    if (disputed || hasLeapt || elevations.contradicts(timeNs, elevationDeg)) {
      return Sample.NO_RATE;
    }
    double ownDps = AntennaMount.sense(sample.elevationDeg()) * sample.elevationRateDps();
    if (Double.isNaN(ownDps)) {
      double rateDps = elevations.rateDps(timeNs, elevationDeg, sample.countS(), 0);
      sample.trackRateSigmaDps(Double.isNaN(rateDps) ? 0 : elevations.rateSigmaDps());
      return rateDps;
    }
    return elevations.contradictsRate(timeNs, elevationDeg, ownDps) ? Sample.NO_RATE : NaN;
  }

  /** Starts afresh for another pass, or another object. */
  private void step(Sample sample) {
    double stepS = (sample.timeNs() - lastNs) / 1e9;
    double movedM = sample.rangeM() - lastRangeM;
    if (Math.abs(stepS) > ElevationTrack.LONGEST_GAP_S) {
      clear();
    } else {
      // A lone wild range leaps straight back. One that stays is another object's.
      boolean leaps = rangeLeaps(movedM, stepS, sample.countS());
      if (hasLeapt && !leaps) {
        elevations.clear();
      }
      hasLeapt = leaps && !hasLeapt;
    }
    lastStepMps = movedM / stepS;
    lastRangeM = sample.rangeM();
    lastRateMps = sample.rangeRateMps();
    lastNs = sample.timeNs();
  }

  /**
   * Whether the range has moved farther than its rate explains. The tracker is then on another
   * object, even if the step in elevation is too small to stand out from the noise.
   */
  private boolean rangeLeaps(double movedM, double stepS, double countS) {
    double limitM =
        LEAST_LEAP_M + MOST_ACCELERATION_MPS2 * (Math.abs(stepS) + countS) * Math.abs(stepS);
    // The step before speaks for the ranges if it is the rate that is wrong.
    return Math.abs(movedM - stepS * lastRateMps) > limitM
        && !(Math.abs(movedM - stepS * lastStepMps) <= limitM);
  }
}
