package io.refractd.sample.track;

import static java.lang.Double.NaN;

import io.refractd.sample.Corrector;
import io.refractd.sample.frame.Measurement;
import java.util.stream.Stream;

/**
 * Follows one sensor's targets, to give elevation rates and to catch rates that cannot be trusted.
 * It never allocates.
 */
public final class TargetTracks implements Corrector.Rates {
  private static final int MOST_TARGETS = 16;
  private static final double LEAST_LEAP_M = 300;
  private static final double MOST_ACCELERATION_MPS2 = 200;

  private static final class Track {
    final ElevationTrack elevations = new ElevationTrack();
    final RangeRateCheck ranges = new RangeRateCheck();
    long target;
    long lastNs;
    double lastRangeM;
    double lastRateMps;
    double lastStepMps;
    boolean hasLeapt;
    long lastUse;
  }

  private final Track[] tracks =
      Stream.generate(Track::new).limit(MOST_TARGETS).toArray(Track[]::new);
  private long uses;

  /** Takes a sample into its target's track. */
  @Override
  public double elevationRateDps(Measurement sample) {
    double rateMps = sample.rangeRateMps();
    if (Double.isNaN(rateMps) && sample.countS() == 0) {
      return NaN;
    }
    long timeNs = sample.timeNs();
    Track track = find(sample);
    boolean disputed = track.ranges.add(timeNs, sample.rangeM(), rateMps, sample.countS());
    double elevationDeg = AntennaMount.upright(sample.elevationDeg());
    if (Double.isNaN(elevationDeg) || (sample.state() & Measurement.RANGE_IS_CORRECTED) != 0) {
      return disputed ? NO_RATE : NaN;
    }
    ElevationTrack elevations = track.elevations;
    elevations.add(timeNs, elevationDeg, sample.rangeM(), rateMps);
    if (Double.isNaN(rateMps)) {
      return NaN;
    }
    if (disputed || track.hasLeapt || elevations.contradicts(timeNs, elevationDeg)) {
      return NO_RATE;
    }
    double ownDps = AntennaMount.sense(sample.elevationDeg()) * sample.elevationRateDps();
    if (Double.isNaN(ownDps)) {
      return elevations.rateDps(timeNs, elevationDeg, sample.countS(), 0);
    }
    return elevations.contradictsRate(timeNs, elevationDeg, ownDps) ? NO_RATE : NaN;
  }

  /** The target's track; for a new target or pass, an empty one. */
  private Track find(Measurement sample) {
    long target = sample.target();
    long timeNs = sample.timeNs();
    Track found = tracks[0];
    for (Track track : tracks) {
      if (track.lastUse != 0 && track.target == target) {
        found = track;
        break;
      }
      found = track.lastUse < found.lastUse ? track : found;
    }
    if (found.target != target
        || Math.abs((timeNs - found.lastNs) / 1e9) > ElevationTrack.LONGEST_GAP_S) {
      found.elevations.clear();
      found.ranges.clear();
      found.hasLeapt = false;
    } else {
      // A lone wild range leaps straight back. One that stays is another object's.
      boolean leaps = rangeLeaps(found, sample);
      if (found.hasLeapt && !leaps) {
        found.elevations.clear();
      }
      found.hasLeapt = leaps && !found.hasLeapt;
    }
    found.lastStepMps = (sample.rangeM() - found.lastRangeM) / ((timeNs - found.lastNs) / 1e9);
    found.lastRangeM = sample.rangeM();
    found.lastRateMps = sample.rangeRateMps();
    found.target = target;
    found.lastNs = timeNs;
    found.lastUse = ++uses;
    return found;
  }

  /**
   * Whether the range has moved farther than its rate explains. The tracker is then on another
   * object, even if the step in elevation is too small to stand out from the noise.
   */
  private static boolean rangeLeaps(Track track, Measurement sample) {
    double stepS = (sample.timeNs() - track.lastNs) / 1e9;
    double movedM = sample.rangeM() - track.lastRangeM;
    double limitM =
        LEAST_LEAP_M
            + MOST_ACCELERATION_MPS2 * (Math.abs(stepS) + sample.countS()) * Math.abs(stepS);
    // The step before speaks for the ranges if it is the rate that is wrong.
    return Math.abs(movedM - stepS * track.lastRateMps) > limitM
        && !(Math.abs(movedM - stepS * track.lastStepMps) <= limitM);
  }
}
