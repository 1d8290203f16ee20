package io.refractd.daemon.engine;

import static io.refractd.support.math.FingerprintRing.NONE;
import static io.refractd.support.math.FingerprintRing.mix;
import static io.refractd.support.math.FingerprintRing.mixNumber;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.support.math.FingerprintRing;
import io.refractd.support.unit.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Finds the second copies among the samples and readings of one group of inputs. A copy has the
 * same tag, count and values as its original. If those do not tell one sample from the next, it
 * must also come by another input, so that a target at rest loses nothing. Only the correcting
 * thread uses it, and it allocates nothing.
 */
public final class DuplicateFilter {
  /** How much later than its original a copy may come. */
  static final long WINDOW_NS = TimeUnit.SECONDS.toNanos(2);

  /** The window for a tagged copy by another input, which TCP may have held through an outage. */
  private static final long BACKLOG_WINDOW_NS = TimeUnit.MINUTES.toNanos(20);

  /** The window where the next sample may look the same. */
  private static final long ANONYMOUS_WINDOW_NS = TimeUnit.MILLISECONDS.toNanos(250);

  private static final double SAME_COUNT_S = 1e-5;
  private static final int REMEMBERED = 1 << 15;
  private static final int STREAMS = 1 << 10;
  private static final int MOST_CANDIDATES = 64;

  /** Which copies an original accepts, beyond one from each other input. */
  private enum Repeats {
    NONE,
    /** One from the same input, straight after it. A count that restarts may come round again. */
    NEXT,
    /** One more from each input. */
    ONE,
    /** Any number, as both its tag and its count are its own. */
    ANY
  }

  /** The latest original of one sensor and target, or of one kind of reading. */
  private static final class Stream {
    long key;
    long entry = NONE;
    long tagNs;
    long count;
    long values;
    long input;

    /** How many times in a row that input has given just this. */
    int alike;
  }

  private final String name;
  private final List<Member> members = new CopyOnWriteArrayList<>();
  private final FingerprintRing originals = new FingerprintRing(REMEMBERED);
  private final long[] arrivalsNs = new long[REMEMBERED];
  private final Repeats[] repeats = new Repeats[REMEMBERED];

  // Each input has a bit in these.
  private final long[] givenOnce = new long[REMEMBERED];
  private final long[] givenTwice = new long[REMEMBERED];
  private final Stream[] streams = new Stream[STREAMS];
  private final AtomicLong aloneForNs = new AtomicLong();
  private long aloneSinceNs;
  private boolean alone;

  DuplicateFilter(String name) {
    this.name = name;
    Arrays.setAll(streams, place -> new Stream());
  }

  /** Adds an input to the group. The others may already be receiving. */
  Member join(int input, boolean hasSendersCount) {
    Member member = new Member(input, 1L << members.size(), hasSendersCount);
    members.add(member);
    return member;
  }

  /** One input's place in the group, and its counts, which any thread may read. */
  public final class Member {
    private final int input;
    private final long bit;
    private final boolean hasSendersCount;
    private final AtomicLong firstCopies = new AtomicLong();
    private final AtomicLong secondCopies = new AtomicLong();

    private Member(int input, long bit, boolean hasSendersCount) {
      this.input = input;
      this.bit = bit;
      this.hasSendersCount = hasSendersCount;
    }

    public String group() {
      return name;
    }

    public AtomicLong originals() {
      return firstCopies;
    }

    public AtomicLong duplicates() {
      return secondCopies;
    }

    /** Whether the group's data have lately been coming only once. */
    public boolean lacksCopies() {
      return aloneForNs.get() > WINDOW_NS;
    }

    /** The group counts as its first input, so that one barometer does not vote twice. */
    int firstInput() {
      return members.get(0).input;
    }

    /**
     * If not, the decoder has counted the copies too, and the originals need a count of their own.
     */
    boolean hasSendersCount() {
      return hasSendersCount;
    }

    /** The tag is the sender's own, or 0 if it gave none. */
    boolean isCopy(Sample sample, long tagNs, long arrivedNs) {
      long values = mixNumber(mix(0, sample.state()), sample.rangeM());
      values = mixNumber(mixNumber(values, sample.azimuthDeg()), sample.elevationDeg());
      values = sample.isLight() ? mixNumber(values, sample.wavelengthNm()) : values;
      // A decoder that counts for its sender also derives the rate, from the copies that it saw.
      values = hasSendersCount ? mixNumber(values, sample.rangeRateMps()) : values;
      long key = sample.target() << 16 | sample.sensor();
      long count = hasSendersCount ? sample.sample() : 0;
      Stream last = streamOf(key);
      double stepS = last.entry != NONE && last.key == key ? (tagNs - last.tagNs) / 1e9 : 0;
      if (stepS > 0 && sample.countS() > stepS + SAME_COUNT_S) {
        // This input lost a record that another gave. Its rate is a mean over both steps, and no
        // gap would tell the subscriber so.
        sample.count(Double.NaN, 0).rangeRateMps(Double.NaN);
      }
      return counted(judge(bit, key, tagNs, count, values, arrivedNs), arrivedNs);
    }

    boolean isCopy(QuantityValues reading, long arrivedNs) {
      long quantities = (reading.sensor() + 1L) << Quantity.READINGS.size();
      long values = 0;
      for (int i = 0; i < Quantity.READINGS.size(); i++) {
        quantities |= reading.has(Quantity.READINGS.get(i)) ? 1L << i : 0;
        values = mixNumber(values, reading.get(Quantity.READINGS.get(i)));
      }
      return counted(judge(bit, ~quantities, reading.timeNs(), 0, values, arrivedNs), arrivedNs);
    }

    private boolean counted(boolean copy, long arrivedNs) {
      AtomicLong counter = copy ? secondCopies : firstCopies;
      counter.setRelease(counter.getPlain() + 1);
      aloneSinceNs = alone && !copy ? aloneSinceNs : arrivedNs;
      alone = !copy;
      aloneForNs.setRelease(arrivedNs - aloneSinceNs);
      return copy;
    }
  }

  /** Says whether this is a copy, and remembers it as an original if it is not. */
  private boolean judge(long input, long key, long tagNs, long count, long values, long nowNs) {
    Stream stream = streamOf(key);
    long fingerprint = mix(mix(mix(values, key), tagNs), count);
    long entry = originals.newest(fingerprint);
    for (int i = 0; entry != NONE && i < MOST_CANDIDATES; i++, entry = originals.before(entry)) {
      if (accepts(entry, input, entry == stream.entry, tagNs != 0, nowNs)) {
        int slot = originals.slot(entry);
        stream.alike += entry == stream.entry && input == stream.input ? 1 : 0;
        givenTwice[slot] |= givenOnce[slot] & input;
        givenOnce[slot] |= input;
        if (repeats[slot] == Repeats.NONE && Long.bitCount(givenOnce[slot]) == members.size()) {
          originals.hide(entry);
        }
        return true;
      }
    }
    boolean known = stream.entry != NONE && stream.key == key;
    boolean same =
        known && tagNs == stream.tagNs && count == stream.count && values == stream.values;
    int slot = originals.slot(originals.add(fingerprint));
    repeats[slot] = same ? Repeats.NONE : repeatsOf(stream, known, tagNs, count);
    arrivalsNs[slot] = nowNs;
    givenOnce[slot] = input;
    givenTwice[slot] = 0;
    stream.alike = same ? Math.min(stream.alike, 2) + 1 : 1;
    stream.key = key;
    stream.entry = originals.next() - 1;
    stream.tagNs = tagNs;
    stream.count = count;
    stream.values = values;
    stream.input = input;
    return false;
  }

  private Stream streamOf(long key) {
    return streams[(int) mix(0, key) & (STREAMS - 1)];
  }

  private Repeats repeatsOf(Stream last, boolean known, long tagNs, long count) {
    if (!known) {
      return tagNs != 0 || count != 0 ? Repeats.ONE : Repeats.NONE;
    }
    if (count != last.count) {
      Repeats untagged = members.size() == 1 ? Repeats.ONE : Repeats.NEXT;
      return tagNs != last.tagNs ? Repeats.ANY : untagged;
    }
    // Three alike in a row are not copies, but a target at rest under a coarse clock.
    return tagNs != 0 && last.alike <= 2 ? Repeats.ONE : Repeats.NONE;
  }

  private boolean accepts(long entry, long input, boolean isLatest, boolean tagged, long nowNs) {
    int slot = originals.slot(entry);
    boolean mayBeBacklog = tagged && (givenOnce[slot] & input) == 0;
    long windowNs =
        repeats[slot] == Repeats.NONE
            ? ANONYMOUS_WINDOW_NS
            : mayBeBacklog ? BACKLOG_WINDOW_NS : WINDOW_NS;
    if (Math.abs(nowNs - arrivalsNs[slot]) > windowNs) {
      return false;
    }
    return (givenOnce[slot] & input) == 0
        || repeats[slot] == Repeats.ANY
        || ((givenTwice[slot] & input) == 0
            && (repeats[slot] == Repeats.ONE || (repeats[slot] == Repeats.NEXT && isLatest)));
  }
}
