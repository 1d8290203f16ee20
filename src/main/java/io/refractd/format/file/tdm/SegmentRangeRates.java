package io.refractd.format.file.tdm;

import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.PagedLongs;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.ScratchFile;
import io.refractd.format.file.TimeSeries;
import io.refractd.format.file.TimeSeries.Span;
import io.refractd.sample.track.ElevationTrack;
import io.refractd.sample.track.RangeRateCheck;
import io.refractd.support.text.DayTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A segment's range rates of one keyword. This checks them against the ranges and finds their
 * elevation rates, by the same rules as for live samples, but also using the angles that come
 * later. Received frequencies need only the elevation rates, and are kept here as they are.
 */
final class SegmentRangeRates {
  // How far past a count the angles are read: enough to see a new track begin after a wild angle,
  // or else enough for the fit to settle.
  private static final long NEW_TRACK_NS = 300_000_000;
  private static final long SURE_TRACK_NS = 10 * DayTime.NS_PER_S;

  /** Angles this long before the first rate no longer affect its fit. */
  private static final long RUN_UP_NS = 600 * DayTime.NS_PER_S;

  private static final int LEAST_SAMPLES = 3;
  private static final double INSTANT_S = 1e-3;
  private static final long FARTHEST_NS =
      Math.round(ElevationTrack.LONGEST_GAP_S * DayTime.NS_PER_S);

  /** The elevation rates of the records from one index on, each followed by its sigma. */
  record Slopes(int first, PagedLongs ratesDps) {
    double get(int record, int part, double ifAbsent) {
      long index = 2L * (record - first) + part;
      return index >= 0 && index < ratesDps.size() ? ratesDps.getDouble(index) : ifAbsent;
    }
  }

  private final TimeSeries ratesMps;
  private final ScratchFile scratch;
  private final RangeObservation.Count count;
  private final Map<AngleSeries, Slopes> slopes = new HashMap<>();

  SegmentRangeRates(RangeObservation.Count count, ScratchFile scratch) {
    this.scratch = scratch;
    ratesMps = new TimeSeries(scratch);
    this.count = count;
  }

  RangeObservation.Count count() {
    return count;
  }

  boolean isEmpty() {
    return ratesMps.size() == 0;
  }

  void add(long timeNs, double rateMps) {
    ratesMps.add(timeNs, rateMps);
  }

  /** The rate whose epoch is exactly this time, or NaN. */
  double rateMps(long timeNs) {
    return ratesMps.at(timeNs);
  }

  /** Whether a rate is grossly unlike the change of the ranges, both before it and after. */
  boolean isContradicted(long timeNs, double rateMps, TimeSeries rangesM) {
    if (rangesM.size() < 2) {
      return false;
    }
    int near = rangesM.nearest(timeNs);
    boolean judged = false;
    for (int side = -1; side <= 1; side += 2) {
      int far = rangesM.nearest(rangesM.timeNs(near) + side * DayTime.NS_PER_S);
      far = far == near ? near + side : far;
      if (far < 0
          || far == rangesM.size()
          || Math.abs(rangesM.timeNs(far) - timeNs) > FARTHEST_NS) {
        continue;
      }
      double nearS = seconds(rangesM.timeNs(near) - timeNs);
      double farS = seconds(rangesM.timeNs(far) - timeNs);
      double apartS = (nearS + farS + count.beforeS() - count.afterS()) / 2;
      if (!RangeRateCheck.disagree(
          rateMps, rangesM.value(far) - rangesM.value(near), farS - nearS, apartS)) {
        return false;
      }
      judged = true;
    }
    return judged;
  }

  /**
   * The mean elevation rate over a record's count; NaN if the angles there are wild or unsure.
   *
   * @param lineDps the slope between the nearest two angles, which serves if there are no more
   */
  double elevationRateDps(long timeNs, AngleSeries angles, TimeSeries rangesM, double lineDps) {
    Slopes known = fit(angles, rangesM);
    return known != null ? known.get(ratesMps.nearest(timeNs), 0, NaN) : isEmpty() ? NaN : lineDps;
  }

  /**
   * Follows some angles, unless that has been done; null if there are no rates, or too few angles.
   */
  @Nullable Slopes fit(AngleSeries angles, TimeSeries rangesM) {
    Slopes known = slopes.get(angles);
    if (known == null && !isEmpty() && angles.elevationsDeg().size() >= LEAST_SAMPLES) {
      known = follow(angles.elevationsDeg(), rangesM);
      slopes.put(angles, known);
    }
    return known;
  }

  /** The sigma of what {@link #elevationRateDps} gave, or 0 if that was not fitted. */
  double elevationRateSigmaDps(long timeNs, AngleSeries angles) {
    Slopes known = slopes.get(angles);
    return known == null ? 0 : known.get(ratesMps.nearest(timeNs), 1, 0);
  }

  private Slopes follow(TimeSeries elevationsDeg, TimeSeries rangesM) {
    int size = elevationsDeg.size();
    int first = ratesMps.nearest(elevationsDeg.timeNs(0) - FARTHEST_NS);
    int last = ratesMps.nearest(elevationsDeg.timeNs(size - 1) + FARTHEST_NS);
    PagedLongs ratesDps = new PagedLongs(scratch);
    ElevationTrack track = new ElevationTrack();
    int next =
        Math.max(0, elevationsDeg.nearest(ratesMps.timeNs(first) - RUN_UP_NS) - LEAST_SAMPLES);
    for (int i = first; i <= last; i++) {
      long timeNs = ratesMps.timeNs(i);
      long endNs = timeNs + Math.round(count.afterS() * DayTime.NS_PER_S);
      int end = elevationsDeg.nearest(endNs);
      end += elevationsDeg.timeNs(end) < endNs ? 1 : 0;
      int least = Math.min(size, Math.max(end + 1, LEAST_SAMPLES));
      Span span = source(elevationsDeg, timeNs);
      double rateDps = next < least ? NaN : slopeDps(track, span);
      while (Double.isNaN(rateDps) && next < size) {
        // After a wild angle, reading far ahead could end the track that the next records need.
        boolean isOff =
            track.contradicts(span.firstNs(), span.first())
                || track.contradicts(span.secondNs(), span.second());
        long aheadNs = isOff ? NEW_TRACK_NS : SURE_TRACK_NS;
        if (next >= end + LEAST_SAMPLES && elevationsDeg.timeNs(next) > endNs + aheadNs) {
          break;
        }
        long sampleNs = elevationsDeg.timeNs(next);
        if (next > 0 && sampleNs - elevationsDeg.timeNs(next - 1) > FARTHEST_NS) {
          track.clear();
        }
        double rangeM = rangesM.size() == 0 ? NaN : rangesM.value(rangesM.nearest(sampleNs));
        track.add(sampleNs, elevationsDeg.value(next++), rangeM, ratesMps.value(i));
        rateDps = next < least ? NaN : slopeDps(track, span);
      }
      ratesDps.addDouble(rateDps).addDouble(Double.isNaN(rateDps) ? 0 : track.rateSigmaDps());
    }
    return new Slopes(first, ratesDps);
  }

  /** The two angles that a record takes its elevation from, or twice the one with its epoch. */
  private static Span source(TimeSeries elevationsDeg, long timeNs) {
    Span span = Objects.requireNonNull(elevationsDeg.around(timeNs));
    return span.distanceS() > 0
        ? span
        : new Span(timeNs, timeNs, span.value(), timeNs, span.value());
  }

  /** NaN if either angle is off the track. */
  private double slopeDps(ElevationTrack track, Span span) {
    return (slopeDps(track, span.firstNs(), span.first(), span.timeNs())
            + slopeDps(track, span.secondNs(), span.second(), span.timeNs()))
        / 2;
  }

  private double slopeDps(ElevationTrack track, long sampleNs, double sampleDeg, long timeNs) {
    double laterS = seconds(timeNs - sampleNs);
    double marginS = count.seconds() == 0 ? INSTANT_S : 0;
    return track.rateDps(
        sampleNs, sampleDeg, count.beforeS() + marginS - laterS, count.afterS() + marginS + laterS);
  }

  private static double seconds(long ns) {
    return (double) ns / DayTime.NS_PER_S;
  }
}
