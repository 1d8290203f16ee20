package io.refractd.client;

import static io.refractd.support.math.FingerprintRing.NONE;
import static io.refractd.support.math.FingerprintRing.mix;
import static io.refractd.support.math.FingerprintRing.mixNumber;

import io.refractd.sample.Sample;
import io.refractd.sample.frame.FrameType;
import io.refractd.support.math.FingerprintRing;
import java.util.concurrent.TimeUnit;

/**
 * The last samples that a merge has delivered, and the rules by which a frame is a copy of one.
 * Each side can give a sample only once, so frames from one side never hide each other.
 */
final class RecentSamples {
  /** Samples with nothing to tell them apart are one only if they reached the daemons together. */
  private static final long ANONYMOUS_NS = TimeUnit.SECONDS.toNanos(1);

  /** This bounds a search among samples that all look alike. */
  private static final int MOST_CANDIDATES = 64;

  /** Why a frame is taken for a copy, with the weakest reason first. */
  private enum Likeness {
    DIFFERENT,
    /** Each daemon stamped an untagged sample with its own time of arrival. */
    ALL_BUT_TAG,
    /** Each daemon counted the samples itself, as it does for UTDF. */
    ALL_BUT_COUNT,
    KEY_ONLY,
    IDENTICAL
  }

  private static final int BLOCK_BYTES = FrameType.CORRECTED.blockBytes();

  private final FingerprintRing byTag;
  private final FingerprintRing byValues;
  private final byte[] blocks;
  private final long[] arrivalsNs;
  private final byte[] givenBy;
  private final byte[] firstSides;
  private final int allSides;
  private final Sample stored = new Sample();

  // These hold the best candidate of the present search.
  private long best;
  private Likeness bestLikeness = Likeness.DIFFERENT;
  private long bestDistanceNs;

  RecentSamples(int capacity, int sides) {
    byTag = new FingerprintRing(capacity);
    byValues = new FingerprintRing(capacity);
    blocks = new byte[capacity * BLOCK_BYTES];
    arrivalsNs = new long[capacity];
    givenBy = new byte[capacity];
    firstSides = new byte[capacity];
    allSides = (1 << sides) - 1;
  }

  static long trackKey(Sample frame) {
    return frame.target() << 16 | frame.sensor();
  }

  /** The rates are left out, because a daemon may derive them from earlier samples. */
  static long values(Sample frame) {
    return mixNumber(
        mixNumber(mixNumber(0, frame.rangeM()), frame.azimuthDeg()), frame.elevationDeg());
  }

  long next() {
    return byTag.next();
  }

  long oldest() {
    return byTag.oldest();
  }

  int slot(long entry) {
    return byTag.slot(entry);
  }

  boolean isFull() {
    return next() > arrivalsNs.length;
  }

  boolean isGivenBy(long entry, int side) {
    return (givenBy[slot(entry)] & 1 << side) != 0;
  }

  int firstSide(long entry) {
    return firstSides[slot(entry)];
  }

  /** An entry's first copy, which is valid until the next call on this object. */
  Sample firstCopy(long entry) {
    stored.readBlock(blocks, slot(entry) * BLOCK_BYTES, BLOCK_BYTES);
    return stored;
  }

  void add(int side, Sample frame, long arrivalNs) {
    byValues.add(valuesKey(frame));
    int slot = slot(byTag.add(tagKey(frame)));
    frame.writeBlock(blocks, slot * BLOCK_BYTES, BLOCK_BYTES);
    arrivalsNs[slot] = arrivalNs;
    givenBy[slot] = (byte) (1 << side);
    firstSides[slot] = (byte) side;
  }

  void give(long entry, int side) {
    givenBy[slot(entry)] |= (byte) (1 << side);
    if ((givenBy[slot(entry)] & allSides) == allSides) {
      byTag.hide(entry);
      byValues.hide(entry);
    }
  }

  /** The entry of which this frame is a copy, or {@link FingerprintRing#NONE}. */
  long original(int side, Sample frame, TrackHistory track, long arrivalNs) {
    best = NONE;
    bestLikeness = Likeness.DIFFERENT;
    search(byTag, tagKey(frame), side, frame, track, arrivalNs);
    if (bestLikeness != Likeness.IDENTICAL) {
      search(byValues, valuesKey(frame), side, frame, track, arrivalNs);
    }
    return best;
  }

  private void search(
      FingerprintRing ring, long key, int side, Sample frame, TrackHistory track, long arrivalNs) {
    long entry = ring.newest(key);
    for (int i = 0; entry != NONE && i < MOST_CANDIDATES; i++, entry = ring.before(entry)) {
      if (isGivenBy(entry, side)) {
        continue;
      }
      Sample first = firstCopy(entry);
      long apartNs = Math.abs(arrivalNs - arrivalsNs[slot(entry)]);
      Likeness likeness = likeness(first, frame, track, apartNs);
      long distanceNs =
          likeness == Likeness.ALL_BUT_TAG ? Math.abs(first.timeNs() - frame.timeNs()) : apartNs;
      int order = likeness.compareTo(bestLikeness);
      if (order > 0 || (order == 0 && best != NONE && distanceNs < bestDistanceNs)) {
        best = entry;
        bestLikeness = likeness;
        bestDistanceNs = distanceNs;
      }
    }
  }

  private static Likeness likeness(Sample first, Sample frame, TrackHistory track, long apartNs) {
    long tagNs = frame.timeNs();
    boolean sameCount = first.sample() == frame.sample();
    boolean sameValues = values(first) == values(frame);
    if (first.timeNs() != tagNs) {
      boolean near = Math.abs((double) first.timeNs() - tagNs) < track.stampToleranceNs();
      return sameCount && sameValues && near ? Likeness.ALL_BUT_TAG : Likeness.DIFFERENT;
    }
    if (!sameCount) {
      return sameValues && track.tagsAreUnique(tagNs) ? Likeness.ALL_BUT_COUNT : Likeness.DIFFERENT;
    }
    if (!sameValues) {
      return track.keysAreUnique(tagNs) ? Likeness.KEY_ONLY : Likeness.DIFFERENT;
    }
    return track.isAnonymous() && apartNs > ANONYMOUS_NS ? Likeness.DIFFERENT : Likeness.IDENTICAL;
  }

  private static long tagKey(Sample frame) {
    return mix(mix(0, trackKey(frame)), frame.timeNs());
  }

  private static long valuesKey(Sample frame) {
    return mix(mix(values(frame), trackKey(frame)), frame.sample());
  }
}
