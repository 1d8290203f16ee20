package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.sample.Sample;
import io.refractd.sample.track.ElevationTrack;

/** Where one sensor last had one target, and how that was moving. It never allocates. */
final class LentTrack {
  /** A velocity is taken over at least this long, or the angles' noise would swamp it. */
  private static final double BASE_S = 0.5;

  // What a radar's reading may be off by, beside half of its bending.
  private static final double DOUBT_M = 30;
  private static final double DOUBT_RAD = 5e-4;

  /** Sensors that are not calibrated still agree on a direction to this. */
  private static final double SAME_TARGET_RAD = Math.toRadians(1);

  /** A position, with its sample's tag and time of arrival. */
  private static final class Fix {
    final double[] positionM = new double[3];
    long timeNs;
    long arrivedNs;

    void copy(Fix other) {
      System.arraycopy(other.positionM, 0, positionM, 0, 3);
      timeNs = other.timeNs;
      arrivedNs = other.arrivedNs;
    }

    /** By the tags, if both have one. */
    double secondsTo(long laterNs, long laterArrivedNs) {
      return (timeNs != 0 && laterNs != 0
              ? (double) laterNs - timeNs
              : (double) (laterArrivedNs - arrivedNs))
          / 1e9;
    }

    double secondsTo(Fix later) {
      return secondsTo(later.timeNs, later.arrivedNs);
    }
  }

  long key = -1;

  private final Fix latest = new Fix();

  /** The velocity is measured from this. The next takes its place when that is old enough. */
  private final Fix base = new Fix();

  private final Fix nextBase = new Fix();
  private final double[] offsetM = new double[3];
  private final double[] toward = new double[3];
  private double rangeM = NaN;
  private double rangeSpeedMps;
  private double bendingRad;
  private double timeBiasS;

  LentTrack startFor(long newKey) {
    key = newKey;
    rangeM = NaN;
    return this;
  }

  void remember(Sample sample, Viewpoint lender) {
    double nowM = lender.rangeM(sample);
    double stepS = latest.secondsTo(sample.timeNs(), sample.arrivedNs());
    if (nowM <= 0 || (nowM == rangeM && rangeSpeedMps > LastRange.STILL_MPS)) {
      // A radar that has lost range may repeat its last one, which is no newer for that.
      return;
    }
    boolean isNew = Double.isNaN(rangeM) || stepS < 0 || stepS > ElevationTrack.LONGEST_GAP_S;
    rangeSpeedMps =
        isNew || stepS == 0 ? Math.abs(sample.rangeRateMps()) : Math.abs(nowM - rangeM) / stepS;
    rangeM = nowM;
    lender.look(sample, rangeM, toward);
    for (int i = 0; i < 3; i++) {
      latest.positionM[i] = lender.originM(i) + rangeM * toward[i];
    }
    latest.timeNs = sample.timeNs();
    latest.arrivedNs = sample.arrivedNs();
    bendingRad = lender.bendingRad();
    timeBiasS = lender.timeBiasS();
    if (isNew || nextBase.secondsTo(latest) >= BASE_S) {
      base.copy(isNew ? latest : nextBase);
      nextBase.copy(latest);
    }
  }

  /**
   * Gives a sample the target's range to assume, unless this is too old, elsewhere, or no better.
   */
  void offerTo(Sample sample, Viewpoint borrower, double maxAgeS) {
    double aheadS =
        latest.secondsTo(sample.timeNs(), sample.arrivedNs()) - borrower.timeBiasS() + timeBiasS;
    // A clock that has stopped must not keep a range fresh, so its time here counts too.
    double ageS = Math.max(Math.abs(aheadS), (sample.arrivedNs() - latest.arrivedNs) / 1e9);
    if (Double.isNaN(rangeM) || ageS > maxAgeS) {
      return;
    }
    double spanS = base.secondsTo(latest);
    double noiseM = DOUBT_M + DOUBT_RAD * rangeM;
    for (int i = 0; i < 3; i++) {
      offsetM[i] = latest.positionM[i] - base.positionM[i];
    }
    // A wild reading gives a speed that nothing has.
    boolean hasVelocity = spanS >= BASE_S && length(offsetM) <= LastRange.FASTEST_MPS * spanS;
    double doubtMps =
        hasVelocity
            ? noiseM / spanS + LastRange.MOST_ACCELERATION_MPS2 * (spanS + ageS) / 2
            : LastRange.FASTEST_MPS;
    for (int i = 0; i < 3; i++) {
      offsetM[i] =
          latest.positionM[i]
              + (hasVelocity ? offsetM[i] * aheadS / spanS : 0)
              - borrower.originM(i);
    }
    double assumedM = length(offsetM);
    double reachM = noiseM + rangeM * bendingRad / 2 + doubtMps * ageS;
    boolean isBetter =
        !(sample.farthestRangeM() - sample.nearestRangeM() <= 2 * reachM)
            || Double.isNaN(sample.assumedRangeM());
    if (isBetter
        && borrower.missM(sample, offsetM, assumedM, toward)
            <= reachM + SAME_TARGET_RAD * assumedM) {
      sample.assumeRange(assumedM, Math.max(0, assumedM - reachM), assumedM + reachM);
    }
  }

  private static double length(double[] vector) {
    return Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
  }
}
