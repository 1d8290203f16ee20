package io.refractd.correction;

import io.refractd.sample.Axis;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.sample.track.ElevationTrack;

/**
 * How fast one of a target's values changes: a Kalman filter of the value, its rate and its
 * acceleration. Variances are in units of a usual radar's noise, and are scaled by how far the
 * samples really fall from the track. It is far cheaper than an {@link ElevationTrack}, and
 * rougher.
 */
final class DriftTrack {
  private static final double FIRST_RATE_VARIANCE = 1e8;
  private static final double FIRST_ACCELERATION_VARIANCE = 400;

  /** What the acceleration's variance gains in a second. At 20 Hz the track remembers about one. */
  private static final double WANDER = 4;

  private static final double GATE_SIGMAS = 10;
  private static final double LEAST_SCALE = 0.01;
  private static final double SCALE_GAIN = 0.1;

  private final Axis axis;
  private final boolean isAngle;
  private final double usualNoise;
  private final double usualWeight;

  private long timeNs;
  private boolean hasStrayed;
  private double scale = 1;
  private double value = Double.NaN;
  private double rate;
  private double acceleration;

  // The covariance of those three.
  private double vv;
  private double vr;
  private double va;
  private double rr;
  private double ra;
  private double aa;

  DriftTrack(Axis axis) {
    this.axis = axis;
    isAngle = axis == Axis.AZIMUTH || axis == Axis.ELEVATION;
    usualNoise = isAngle ? 0.01 : axis == Axis.RANGE ? 5 : 0.2;
    usualWeight = 1 / (usualNoise * usualNoise);
  }

  void clear() {
    value = Double.NaN;
    scale = 1;
  }

  /** Takes a sample's value, and notes in it the mean rate from then to so many seconds later. */
  void add(Sample sample, double measured, double laterS) {
    double stepS = (sample.timeNs() - timeNs) * 1e-9;
    if (Double.isNaN(measured) || sample.timeNs() == 0) {
      return;
    }
    if (Double.isNaN(value) || Math.abs(stepS) > ElevationTrack.LONGEST_GAP_S) {
      clear();
      start(sample.timeNs(), measured);
    } else if (stepS >= 0 && follows(stepS, measured)) {
      timeNs = sample.timeNs();
      hasStrayed = false;
      double variance = rr + laterS * (ra + laterS * aa / 4);
      sample.drift(
          axis, rate + acceleration * laterS / 2, usualNoise * Math.sqrt(scale * variance));
    } else if (hasStrayed) {
      // One sample off the track is wild or late. Two are another object, or a noisier one.
      scale = 4 * Math.max(1, scale);
      start(sample.timeNs(), measured);
    } else {
      hasStrayed = true;
    }
  }

  private void start(long firstNs, double first) {
    timeNs = firstNs;
    hasStrayed = false;
    value = first;
    rate = acceleration = vr = va = ra = 0;
    vv = 1;
    rr = FIRST_RATE_VARIANCE;
    aa = FIRST_ACCELERATION_VARIANCE;
  }

  /** Moves the track on by some seconds, to a value; unless that is too far from it. */
  private boolean follows(double t, double measured) {
    double half = t * t / 2;
    double wander = WANDER * t;
    double nextVa = va + t * ra + half * aa;
    double nextRa = ra + t * aa;
    double movedVr = vr + t * rr + half * ra;
    double nextVv = vv + t * (vr + movedVr) + half * (va + nextVa) + wander * half * half * 0.2;
    double nextVr = movedVr + t * nextVa + wander * half * t * 0.25;
    nextVa += wander * half * (1.0 / 3);

    double miss = measured - (value + t * rate + half * acceleration);
    miss = isAngle ? AntennaMount.signed(miss) : miss;
    double weight = 1 / (1 + nextVv);
    double surprise = miss * miss * weight * usualWeight;
    if (surprise > GATE_SIGMAS * GATE_SIGMAS * Math.max(1, scale)) {
      return false;
    }
    scale = Math.max(LEAST_SCALE, scale + SCALE_GAIN * (surprise - scale));
    value = measured - miss * weight;
    rate += t * acceleration + miss * weight * nextVr;
    acceleration += miss * weight * nextVa;
    rr += t * (ra + nextRa) + wander * half * (2.0 / 3) - weight * nextVr * nextVr;
    ra = nextRa + wander * t / 2 - weight * nextVr * nextVa;
    aa += wander - weight * nextVa * nextVa;
    vv = weight * nextVv;
    vr = weight * nextVr;
    va = weight * nextVa;
    return true;
  }
}
