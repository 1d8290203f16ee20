package io.refractd.support.math;

/**
 * Finds the latest entries that have a given fingerprint, in fixed memory and with no allocation.
 * Entries are numbered from 1, and each overwrites the oldest. The caller keeps their contents in
 * arrays of its own, at their {@link #slot}s.
 */
public final class FingerprintRing {
  public static final long NONE = 0;

  private final int mask;
  private final long[] fingerprints;
  private final long[] newestInBucket;
  private final long[] olderInBucket;
  private final boolean[] hidden;
  private long next = 1;

  /** The capacity must be a power of two. */
  public FingerprintRing(int capacity) {
    mask = capacity - 1;
    fingerprints = new long[capacity];
    newestInBucket = new long[capacity];
    olderInBucket = new long[capacity];
    hidden = new boolean[capacity];
  }

  /** Adds a value to a fingerprint, with the mixing steps of SplitMix64. */
  public static long mix(long fingerprint, long value) {
    long mixed = fingerprint * 0x9E37_79B9_7F4A_7C15L + value + 1;
    mixed = (mixed ^ (mixed >>> 30)) * 0xBF58_476D_1CE4_E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D0_49BB_1331_11EBL;
    return mixed ^ (mixed >>> 31);
  }

  /** Adds a number to a fingerprint. All NaNs count as one. */
  public static long mixNumber(long fingerprint, double value) {
    return mix(fingerprint, Double.doubleToLongBits(value));
  }

  /** Adds an entry, and returns its number. */
  public long add(long fingerprint) {
    int slot = slot(next);
    fingerprints[slot] = fingerprint;
    hidden[slot] = false;
    olderInBucket[slot] = newestInBucket[slot(fingerprint)];
    newestInBucket[slot(fingerprint)] = next;
    return next++;
  }

  public int slot(long entry) {
    return (int) entry & mask;
  }

  /** The number that the next entry will have. */
  public long next() {
    return next;
  }

  public long oldest() {
    return Math.max(1, next - fingerprints.length);
  }

  /** Leaves an entry out of later searches. */
  public void hide(long entry) {
    hidden[slot(entry)] = true;
  }

  /** The latest entry with this fingerprint, or {@link #NONE}. */
  public long newest(long fingerprint) {
    int bucket = slot(fingerprint);
    newestInBucket[bucket] = visible(newestInBucket[bucket]);
    return find(newestInBucket[bucket], fingerprint);
  }

  /** The latest earlier entry with the same fingerprint, or {@link #NONE}. */
  public long before(long entry) {
    return find(step(entry), fingerprints[slot(entry)]);
  }

  private long find(long from, long fingerprint) {
    long entry = from;
    while (entry != NONE && fingerprints[slot(entry)] != fingerprint) {
      entry = step(entry);
    }
    return entry;
  }

  /** Hidden entries are unlinked on the way, so that no search passes them twice. */
  private long step(long entry) {
    int slot = slot(entry);
    olderInBucket[slot] = visible(olderInBucket[slot]);
    return olderInBucket[slot];
  }

  private long visible(long from) {
    long oldest = oldest();
    long entry = from;
    while (entry >= oldest && hidden[slot(entry)]) {
      entry = olderInBucket[slot(entry)];
    }
    return entry >= oldest ? entry : NONE;
  }
}
