package io.refractd.client;

import io.refractd.sample.Sample;
import io.refractd.support.math.FingerprintRing;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes one stream of several daemons' frames, by delivering the first copy of each sample. */
final class Merge {
  static final int REMEMBERED_SAMPLES = 1 << 16;
  private static final int TRACKS = 1 << 11;
  private static final int PLACES_PER_TRACK = 8;

  // Values with no sigma may still differ in their last digits.
  private static final double ROUNDING_M = 1e-4;
  private static final double ROUNDING_DEG = 1e-7;

  private final List<String> urls;
  private final Listener listener;
  private final RecentSamples recent;
  private final MergedGaps gaps;
  private final TrackHistory[] tracks = new TrackHistory[TRACKS];
  private final long[] nextEntryWhenHeard;
  private final boolean[] inOldBacklog;
  private final Frame view = new Frame();
  private final Frame firstView = new Frame();

  Merge(List<String> urls, Listener listener) {
    this.urls = urls;
    this.listener = listener;
    recent = new RecentSamples(REMEMBERED_SAMPLES, urls.size());
    gaps = new MergedGaps(recent, urls.size(), listener);
    nextEntryWhenHeard = new long[urls.size()];
    inOldBacklog = new boolean[urls.size()];
    Arrays.fill(nextEntryWhenHeard, recent.next());
    Arrays.setAll(tracks, place -> new TrackHistory(urls.size()));
  }

  void frame(int side, Sample frame, long nowNs) {
    TrackHistory track = trackOf(frame);
    track.follow(side, frame.timeNs(), frame.sample(), RecentSamples.values(frame), recent.next());
    // A frozen daemon's latency says how long ago the sample really reached it.
    long arrivalNs = nowNs - frame.latencyNs();
    long entry = recent.original(side, frame, track, arrivalNs);
    boolean old =
        entry == FingerprintRing.NONE && track.isForgotten(side, frame.timeNs(), frame.sample());
    view.of(frame, urls.get(side));
    if (entry != FingerprintRing.NONE) {
      recent.give(entry, side);
      gaps.matched(side, entry);
      Sample first = recent.firstCopy(entry);
      track.matched(side, first.timeNs() == frame.timeNs());
      compare(firstView.of(first, urls.get(recent.firstSide(entry))), view);
    } else if (!old) {
      forgetOldest();
      recent.add(side, frame, arrivalNs);
      gaps.added(side);
      listener.frame(view);
    } else if (!inOldBacklog[side]) {
      listener.notice(urls.get(side), "skipping a backlog that another side delivered long ago");
    }
    inOldBacklog[side] = old;
    nextEntryWhenHeard[side] = recent.next();
  }

  /** Takes note that a side's own numbers skipped some frames. */
  void gap(int side, long count) {
    gaps.open(side, count);
  }

  /** How many samples the other sides have given since this one's last. */
  long samplesSince(int side) {
    return recent.next() - nextEntryWhenHeard[side];
  }

  void tick() {
    gaps.tick();
  }

  void finish() {
    gaps.finish();
  }

  private void compare(Frame first, Frame second) {
    if (differ(first.trueRangeM(), second.trueRangeM(), rangeBarM(first) + rangeBarM(second))
        || differ(
            first.trueElevationDeg(),
            second.trueElevationDeg(),
            elevationBarDeg(first) + elevationBarDeg(second))) {
      listener.disagree(first, second);
    }
    if (first.flags() != 0 && second.flags() == 0) {
      listener.unflaggedCopy(second);
    }
  }

  private static boolean differ(double one, double other, double allowed) {
    return Double.isNaN(one) != Double.isNaN(other) || Math.abs(one - other) > allowed;
  }

  private static double rangeBarM(Frame frame) {
    return frame.rangeSigmaM() > ROUNDING_M ? frame.rangeSigmaM() : ROUNDING_M;
  }

  private static double elevationBarDeg(Frame frame) {
    return frame.elevationSigmaDeg() > ROUNDING_DEG ? frame.elevationSigmaDeg() : ROUNDING_DEG;
  }

  private void forgetOldest() {
    long entry = recent.oldest();
    for (int side = 0; recent.isFull() && side < urls.size(); side++) {
      if (!recent.isGivenBy(entry, side)) {
        gaps.forget(side, entry);
        Sample frame = recent.firstCopy(entry);
        TrackHistory track = known(RecentSamples.trackKey(frame));
        if (track != null) {
          track.forget(side, entry, frame.timeNs(), frame.sample());
        }
      }
    }
  }

  /** A new track takes the place of whichever of its neighbours has been idle longest. */
  private TrackHistory trackOf(Sample frame) {
    long key = RecentSamples.trackKey(frame);
    TrackHistory track = known(key);
    if (track == null) {
      track = place(key, 0);
      for (int i = 1; i < PLACES_PER_TRACK; i++) {
        track = place(key, i).lastEntry < track.lastEntry ? place(key, i) : track;
      }
      track.reset(key, recent.next());
    }
    return track;
  }

  private @Nullable TrackHistory known(long key) {
    for (int i = 0; i < PLACES_PER_TRACK; i++) {
      if (place(key, i).key == key) {
        return place(key, i);
      }
    }
    return null;
  }

  private TrackHistory place(long key, int choice) {
    return tracks[(int) (FingerprintRing.mix(0, key) + choice) & (TRACKS - 1)];
  }
}
