package io.refractd.engine;

import static java.lang.Double.NaN;

import java.util.stream.Stream;

/**
 * Elevation rates from the recent samples of one sensor's targets, for instruments that give none.
 * Each is the slope of a line through samples that fade with age, since the difference of two would
 * be mostly noise at a high rate. It never allocates.
 */
public final class Tracks implements Corrector.Rates {
  private static final int MOST_TARGETS = 16;
  private static final double MEMORY_S = 0.5;
  private static final double SHORTEST_SPAN_S = 0.099;
  private static final double LONGEST_GAP_S = 61;

  private static final class Track {
    long target;
    long lastNs;
    long used;
    double spanS;
    double weight;

    // Weighted means, with time counted from the last sample, and sums of products about them.
    double meanS;
    double meanDeg;
    double timeTime;
    double timeAngle;
  }

  private final Track[] tracks =
      Stream.generate(Track::new).limit(MOST_TARGETS).toArray(Track[]::new);
  private long uses;

  /** Takes a sample, and gives the rate; NaN until the track is a tenth of a second long. */
  @Override
  public double elevationRateDps(long target, long timeNs, double elevationDeg) {
    Track track = find(target);
    double stepS = (timeNs - track.lastNs) / 1e9;
    if (track.used == 0 || track.target != target || stepS < 0 || stepS > LONGEST_GAP_S) {
      track.target = target;
      track.spanS = 0;
      track.weight = 0;
      track.timeTime = 0;
      track.timeAngle = 0;
      stepS = 0;
    }
    // Even a distant sample keeps enough weight to give the slope its digits.
    double fade = Math.max(1e-4, Math.exp(-stepS / MEMORY_S));
    double before = fade * track.weight;
    double offS = stepS - track.meanS;
    double offDeg = elevationDeg - track.meanDeg;
    track.weight = before + 1;
    double share = before / track.weight;
    track.timeTime = fade * track.timeTime + share * offS * offS;
    track.timeAngle = fade * track.timeAngle + share * offS * offDeg;
    track.meanS = -share * offS;
    track.meanDeg = elevationDeg - share * offDeg;
    track.spanS += stepS;
    track.lastNs = timeNs;
    track.used = ++uses;
    return track.spanS < SHORTEST_SPAN_S ? NaN : track.timeAngle / track.timeTime;
  }

  /** The target's track, or else the one longest unused. */
  private Track find(long target) {
    Track oldest = tracks[0];
    for (Track track : tracks) {
      if (track.used != 0 && track.target == target) {
        return track;
      }
      oldest = track.used < oldest.used ? track : oldest;
    }
    return oldest;
  }
}
