package io.refractd.format.record;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a record starts at a place in a stream. A good sync word and check settle that at
 * once. Noise often passes weak ones, so then more is asked: that the record is where one was due,
 * that it is like the last, or that others follow it.
 */
final class RecordJudge {
  /** The most records that it waits for before it decides. */
  static final int MOST_RECORDS_AHEAD = 4;

  /** With this many bits of sync word and check, a record is believed wherever it is found. */
  static final int SURE_BITS = 24;

  /** With this many, it is believed at or near the place where one is due. */
  private static final int FAIR_BITS = 16;

  /** Records in a row must pass this many bits between them, to be believed for that alone. */
  private static final int RUN_BITS = 32;

  /** After this many like records in a row, the stream is taken to be one track. */
  private static final int STEADY_RECORDS = 3;

  enum Finding {
    RECORD,
    NONE,
    /** More bytes are needed. */
    UNSURE
  }

  private final RecordLayout layout;
  private final @Nullable RecordCheck check;
  private final RecordLikeness likeness;
  private final byte[] held;
  private final byte[] last;
  private final int size;
  private final int evidenceBits;
  private final int runRecords;
  private final boolean isSure;
  private final boolean mayBeSpliced;
  private boolean hasLast;
  private boolean hasPlace = true;
  private int alikeInRow;

  /** The stray bytes since a record was last due. */
  private long skipped;

  // These describe the bytes in hand, during one judgement.
  private int length;
  private boolean ended;

  RecordJudge(RecordLayout layout, byte[] held) {
    this.layout = layout;
    this.held = held;
    check = layout.check();
    likeness = new RecordLikeness(layout);
    size = layout.bytes();
    last = new byte[size + BitSpan.SLACK_BYTES];
    evidenceBits = layout.evidenceBits();
    runRecords = Math.max(2, Math.min(MOST_RECORDS_AHEAD, RUN_BITS / Math.max(1, evidenceBits)));
    isSure = evidenceBits >= SURE_BITS && check != null;
    mayBeSpliced = layout.syncBytes() > 0 && layout.checkBits() < FAIR_BITS;
  }

  /**
   * Judges the place {@code at}, which has a record's length of bytes after it.
   *
   * @param ahead 0, or negative if the place is inside the last record
   * @param readAt where the latest read began, if the bytes end where it did
   * @param ended whether no more bytes will come
   */
  Finding judge(int at, int ahead, int length, int readAt, boolean ended) {
    if (!passes(at)) {
      return Finding.NONE;
    }
    this.length = length;
    this.ended = ended;
    // Senders write whole records, so a read that is just that is a sign of where they start.
    boolean isWholeRead = at >= readAt && (at - readAt) % size == 0 && length - at == size;
    Finding unspliced = mayBeSpliced && !isWholeRead ? unspliced(at) : Finding.RECORD;
    if (isSure || unspliced != Finding.RECORD) {
      return unspliced;
    }
    boolean isDue = hasPlace && ahead == 0 && skipped == 0;
    if (isDue && check != null && evidenceBits >= FAIR_BITS) {
      return Finding.RECORD;
    } else if (likeness.fault(held, at) != null) {
      return Finding.NONE;
    } else if (isLikeLast(at) || (isWholeRead && (isDue || evidenceBits >= FAIR_BITS))) {
      return Finding.RECORD;
    }
    return isDue ? whereDue(at) : elsewhere(at, ahead < 0);
  }

  /**
   * Whether the bytes end with a record that starts inside the last, which ends at {@code fresh}.
   */
  boolean hasOverlap(int fresh, int length) {
    int at = length - size;
    boolean noneIsDue =
        fresh + layout.syncAtByte() + layout.syncBytes() <= length && !layout.hasSync(held, fresh);
    return at < fresh && noneIsDue && isSure && passes(at);
  }

  void accept(int at) {
    if (!isSure) {
      alikeInRow = isLikeLast(at) ? Math.min(alikeInRow + 1, STEADY_RECORDS) : 0;
      System.arraycopy(held, at, last, 0, size);
      hasLast = true;
    }
    hasPlace = true;
    skipped = 0;
  }

  void skip() {
    skipped++;
  }

  /** The next byte is the first of a new stream or datagram. */
  void restart() {
    hasPlace = true;
    skipped = 0;
  }

  void losePlace() {
    hasPlace = false;
  }

  /** Why bytes with the right sync word and check were not believed. */
  String objection(int at) {
    return Objects.requireNonNullElse(
        likeness.fault(held, at), "the bytes are cut short, or unlike the records around them");
  }

  /** A record that is where one was due, and is not like the last. */
  private Finding whereDue(int at) {
    boolean isSteady = alikeInRow == STEADY_RECORDS;
    if (!isSteady) {
      // A capture may begin anywhere, so its first bytes give way to a track that starts in them.
      boolean isRivalled = !hasLast && !isRun(at, runRecords, true) && hasRival(at, true);
      return isRivalled ? Finding.NONE : Finding.RECORD;
    } else if (!has(at, 2)) {
      return !ended ? Finding.UNSURE : length - at == size ? Finding.RECORD : Finding.NONE;
    }
    for (int other = at + 1; other < at + size; other++) {
      if (passes(other) && isLikeLast(other)) {
        return Finding.NONE;
      }
    }
    int after = at + size;
    boolean isFollowed =
        passes(after)
            && (evidenceBits > 0 || isLikeLast(after) || likeness.areAlike(held, at, held, after));
    if (isFollowed || evidenceBits > 0) {
      return isFollowed ? Finding.RECORD : Finding.NONE;
    }
    // A fast slew, or more targets, make records unlike. No track then starts at another place.
    if (!has(at, runRecords + 1) && !ended) {
      return Finding.UNSURE;
    }
    return isRun(at, runRecords, false) && !hasRival(at, true) ? Finding.RECORD : Finding.NONE;
  }

  /** A record that is neither where one was due, nor like the last. */
  private Finding elsewhere(int at, boolean overlaps) {
    boolean isSteady = alikeInRow == STEADY_RECORDS;
    if (overlaps && check == null) {
      return Finding.NONE;
    }
    if (!isSteady && !overlaps) {
      boolean isNear = hasPlace && skipped <= (long) MOST_RECORDS_AHEAD * size;
      boolean isInStep = hasPlace && skipped % size == 0 && (skipped == size || evidenceBits == 0);
      boolean isStrong = evidenceBits >= (isNear ? FAIR_BITS : SURE_BITS);
      if (isInStep || (isStrong && (check != null || innerSync(at, at) < 0))) {
        return Finding.RECORD;
      }
    }
    int inHand = Math.min(runRecords, (length - at) / size);
    boolean mustBeAlike = isSteady || evidenceBits == 0;
    if (!isRun(at, inHand, mustBeAlike)) {
      return Finding.NONE;
    } else if (inHand < runRecords && !ended) {
      return Finding.UNSURE;
    } else if (inHand < runRecords) {
      boolean endsThere = length - at == inHand * size;
      return endsThere && inHand * evidenceBits >= FAIR_BITS ? Finding.RECORD : Finding.NONE;
    }
    // An exclusive or, or a sync word that the data repeat, can pass at a second place in each
    // record.
    boolean isOnly = !hasRival(at, false) || (isRun(at, runRecords, true) && !hasRival(at, true));
    return isOnly ? Finding.RECORD : Finding.NONE;
  }

  /**
   * A record that was cut short is made up to length by the start of the next, and keeps its sync
   * word. That shows as a second record which starts inside it, where none follows it.
   */
  private Finding unspliced(int at) {
    int syncEnd = layout.syncAtByte() + layout.syncBytes();
    for (int inner = innerSync(at, at); inner >= 0; inner = innerSync(at, inner)) {
      if (at + size + syncEnd <= length && layout.hasSync(held, at + size)) {
        return Finding.RECORD;
      } else if (!has(inner, 1)) {
        // A sync word of one byte, or one that the last record had there too, is usual in data.
        boolean isUsual =
            layout.syncBytes() == 1
                || (hasLast && inner - at + syncEnd <= size && layout.hasSync(last, inner - at));
        return ended || isUsual || (check != null && length - at == size)
            ? Finding.RECORD
            : Finding.UNSURE;
      } else if (passes(inner)
          && likeness.fault(held, inner) == null
          && (check != null
              || inner + size + syncEnd > length
              || layout.hasSync(held, inner + size))) {
        return Finding.NONE;
      }
    }
    return Finding.RECORD;
  }

  /**
   * The next place after {@code after}, inside the record at {@code at}, with a sync word; or −1.
   */
  private int innerSync(int at, int after) {
    int lastPlace = Math.min(at + size - 1, length - layout.syncAtByte() - layout.syncBytes());
    for (int inner = after + 1; inner <= lastPlace; inner++) {
      if (layout.hasSync(held, inner)) {
        return inner;
      }
    }
    return -1;
  }

  /** Whether a run of records starts inside the one at {@code at}. */
  private boolean hasRival(int at, boolean mustBeAlike) {
    int records = Math.max(mustBeAlike ? 2 : 1, runRecords - 1);
    for (int other = at + 1; other < at + size; other++) {
      if (isRun(other, records, mustBeAlike)) {
        return true;
      }
    }
    return false;
  }

  private boolean isRun(int at, int records, boolean mustBeAlike) {
    boolean isRun = has(at, records);
    for (int one = at; isRun && one < at + records * size; one += size) {
      isRun =
          passes(one)
              && likeness.fault(held, one) == null
              && (!mustBeAlike || one == at || likeness.areAlike(held, one - size, held, one));
    }
    return isRun;
  }

  private boolean has(int at, int records) {
    return at + records * size <= length;
  }

  private boolean isLikeLast(int at) {
    return hasLast && likeness.areAlike(last, 0, held, at);
  }

  private boolean passes(int at) {
    return layout.hasSync(held, at)
        && (check == null || (check.passes(held, at) && (layout.syncBytes() > 0 || !isZeros(at))));
  }

  /** A dead line gives zeros, and they pass every sum. */
  private boolean isZeros(int at) {
    for (int i = at; i < at + size; i++) {
      if (held[i] != 0) {
        return false;
      }
    }
    return true;
  }
}
