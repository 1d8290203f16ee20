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

  private static final class Track {
    final ElevationTrack elevations = new ElevationTrack();
    final RangeRateCheck ranges = new RangeRateCheck();
    long target;
    long lastNs;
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
    Track track = find(sample.target(), timeNs);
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
    if (disputed || elevations.contradicts(timeNs, elevationDeg)) {
      return NO_RATE;
    }
    double ownDps = AntennaMount.sense(sample.elevationDeg()) * sample.elevationRateDps();
    if (Double.isNaN(ownDps)) {
      return elevations.rateDps(timeNs, elevationDeg, sample.countS(), 0);
    }
    return elevations.contradictsRate(timeNs, elevationDeg, ownDps) ? NO_RATE : NaN;
  }

  /** The target's track; for a new target or pass, an empty one. */
  private Track find(long target, long timeNs) {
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
    }
    found.target = target;
    found.lastNs = timeNs;
    found.lastUse = ++uses;
    return found;
  }
}
