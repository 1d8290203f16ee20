package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.sample.Sample;
import io.refractd.sample.track.ElevationTrack;

/** One target's last range, which serves its samples that have none. It never allocates. */
final class LastRange {
  static final double FASTEST_MPS = 12_000;
  static final double MOST_ACCELERATION_MPS2 = 200;

  /** A target that is slower than this may well give the same range twice. */
  static final double STILL_MPS = 50;

  private long timeNs;
  private long arrivedNs;
  private double rangeM = NaN;

  /** How fast the range was changing, or NaN if nothing has shown it. */
  private double speedMps;

  void clear() {
    rangeM = NaN;
  }

  void remember(Sample sample) {
    if (sample.rangeM() == rangeM && speedMps > STILL_MPS) {
      // A radar that has lost range may repeat its last one, which is no newer for that.
      return;
    }
    speedMps = Math.abs(sample.rangeRateMps());
    // The step counts beside the radar's own rate, so a wild range gets wide limits.
    double stepMps = Math.abs(sample.rangeM() - rangeM) / stepS(sample);
    if (stepS(sample) <= ElevationTrack.LONGEST_GAP_S && !Double.isNaN(stepMps)) {
      speedMps = speedMps > stepMps ? speedMps : Math.min(stepMps, Sample.FAR_M);
    }
    timeNs = sample.timeNs();
    arrivedNs = sample.arrivedNs();
    rangeM = sample.rangeM();
  }

  /** Gives a sample this range to assume, unless there is none or it is too old. */
  void offerTo(Sample sample, double maxAgeS) {
    // A clock that has stopped must not keep a range fresh, so its time here counts too.
    double ageS = Math.max(stepS(sample), (sample.arrivedNs() - arrivedNs) / 1e9);
    if (!Double.isNaN(rangeM) && ageS <= maxAgeS) {
      double reachM =
          ((Double.isNaN(speedMps) ? FASTEST_MPS : speedMps) + MOST_ACCELERATION_MPS2 * ageS / 2)
              * ageS;
      sample.assumeRange(rangeM, Math.max(0, rangeM - reachM), rangeM + reachM);
    }
  }

  /** The time since this range, by the tags if both samples have one. */
  private double stepS(Sample sample) {
    return timeNs != 0 && sample.timeNs() != 0
        ? Math.abs((double) sample.timeNs() - timeNs) / 1e9
        : (sample.arrivedNs() - arrivedNs) / 1e9;
  }
}
