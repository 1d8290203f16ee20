package io.refractd.sample.track;

import io.refractd.sample.frame.AssumedRange;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.Measurement;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the last range of each of one sensor's targets, and chooses the range to assume for a
 * sample that has none. It never allocates.
 */
public final class LastRanges {
  private static final int MOST_TARGETS = 64;
  private static final double FASTEST_MPS = 12_000;
  private static final double MOST_ACCELERATION_MPS2 = 200;

  /** A target that is slower than this may well give the same range twice. */
  private static final double STILL_MPS = 50;

  private static final class Last {
    long target;
    long timeNs;
    long arrivedNs;
    double rangeM;

    /** How fast the range was changing, or NaN if nothing has shown it. */
    double speedMps;

    long lastUse;
  }

  private final Last[] targets =
      Stream.generate(Last::new).limit(MOST_TARGETS).toArray(Last[]::new);
  private long uses;

  /**
   * Remembers a frame's range, or else gives it one to assume, if the choice allows.
   *
   * @param arrivedNs on the monotonic clock; 0 in a file, whose rows then need their own times
   */
  public void follow(CorrectedFrame frame, AnglesAlone choice, long arrivedNs) {
    AssumedRange assumed = frame.assumedRange();
    assumed.clear();
    boolean follows = choice.usesLastRange() && (frame.timeNs() != 0 || arrivedNs != 0);
    if (!Double.isNaN(frame.rangeM())) {
      if (follows && (frame.state() & Measurement.DOUBTED) == 0) {
        remember(frame, arrivedNs);
      }
      return;
    }
    Last last = follows ? find(frame.target()) : null;
    // A clock that has stopped must not keep a range fresh, so its time here counts too.
    double ageS =
        last == null
            ? Double.NaN
            : Math.max(stepS(last, frame, arrivedNs), (arrivedNs - last.arrivedNs) / 1e9);
    if (last != null && ageS <= choice.lastRangeMaxAgeS()) {
      double speedMps = Double.isNaN(last.speedMps) ? FASTEST_MPS : last.speedMps;
      double reachM = (speedMps + MOST_ACCELERATION_MPS2 * ageS / 2) * ageS;
      assumed.set(last.rangeM, Math.max(0, last.rangeM - reachM), last.rangeM + reachM);
    } else if (choice.usesFarTarget()) {
      assumed.set(AssumedRange.FAR_M, choice.nearestRangeM(), AssumedRange.FAR_M);
    }
  }

  private void remember(Measurement sample, long arrivedNs) {
    Last last = find(sample.target());
    double speedMps = Math.abs(sample.rangeRateMps());
    if (last == null) {
      last = leastUsed();
    } else if (sample.rangeM() == last.rangeM && last.speedMps > STILL_MPS) {
      // A radar that has lost range may repeat its last one, which is no newer for that.
      return;
    } else {
      double stepS = stepS(last, sample, arrivedNs);
      // The step counts beside the radar's own rate, so a wild range gets wide limits.
      double stepMps = Math.abs(sample.rangeM() - last.rangeM) / stepS;
      if (stepS <= ElevationTrack.LONGEST_GAP_S && !Double.isNaN(stepMps)) {
        speedMps = speedMps > stepMps ? speedMps : Math.min(stepMps, AssumedRange.FAR_M);
      }
    }
    last.target = sample.target();
    last.timeNs = sample.timeNs();
    last.arrivedNs = arrivedNs;
    last.rangeM = sample.rangeM();
    last.speedMps = speedMps;
    last.lastUse = ++uses;
  }

  /** The time between two samples, by their tags if both have one. */
  private static double stepS(Last last, Measurement sample, long arrivedNs) {
    return last.timeNs != 0 && sample.timeNs() != 0
        ? Math.abs((double) sample.timeNs() - last.timeNs) / 1e9
        : (arrivedNs - last.arrivedNs) / 1e9;
  }

  private @Nullable Last find(long target) {
    for (Last last : targets) {
      if (last.lastUse != 0 && last.target == target) {
        return last;
      }
    }
    return null;
  }

  private Last leastUsed() {
    Last least = targets[0];
    for (Last last : targets) {
      least = last.lastUse < least.lastUse ? last : least;
    }
    return least;
  }
}
