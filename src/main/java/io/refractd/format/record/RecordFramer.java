package io.refractd.format.record;

import java.util.Arrays;
import java.util.HexFormat;

/**
 * Finds a layout's records in bytes that are split anywhere. After damage it tries every byte, from
 * just inside the last record on, so a bad record never takes a good one with it. {@link
 * RecordJudge} says which of those places hold a record.
 */
public final class RecordFramer {
  private static final int READ_BYTES = 2048;
  private static final byte[] NO_BYTES = {};

  /** Takes what is found, in the order of the bytes. They are valid only during the call. */
  public interface Listener {
    /** A record starts at {@code at}. Its last byte came with the time that is given. */
    void record(byte[] bytes, int at, long arrivedNs);

    /** The byte at {@code at} is in no record, like the given count of those just before it. */
    void stray(byte[] bytes, int at, long before);
  }

  private final RecordLayout layout;
  private final Listener listener;
  private final RecordJudge judge;
  private final int size;
  private final byte[] held;

  /** When each byte came, for those that are left over from an earlier read. */
  private final long[] arrivalsNs;

  private int length;

  /** Where the latest read's bytes start. It is negative if they are no longer held. */
  private int readAt;

  /** The place to try next. */
  private int next;

  /** The first byte that the listener has not been given. */
  private int fresh;

  private long strays;
  private long straySyncs;
  private boolean lookedBack = true;

  public RecordFramer(RecordLayout layout, Listener listener) {
    this.layout = layout;
    this.listener = listener;
    size = layout.bytes();
    int mostLeftOver = (RecordJudge.MOST_RECORDS_AHEAD + 2) * size;
    held = new byte[mostLeftOver + READ_BYTES + BitSpan.SLACK_BYTES];
    arrivalsNs = new long[mostLeftOver];
    judge = new RecordJudge(layout, held);
  }

  /** Takes the bytes of one read, or one datagram. */
  public void read(byte[] bytes, int offset, int count, long arrivedNs) {
    take(bytes, offset, count, arrivedNs, true);
  }

  /** Takes a piece of a file, whose ends say nothing of where records start. */
  public void readStored(byte[] bytes, int count) {
    take(bytes, 0, count, 0, false);
  }

  private void take(byte[] bytes, int offset, int count, long arrivedNs, boolean isLive) {
    readAt = length;
    for (int done = 0; done < count; ) {
      int piece = Math.min(count - done, READ_BYTES);
      int old = length;
      System.arraycopy(bytes, offset + done, held, length, piece);
      length += piece;
      done += piece;
      scan(old, arrivedNs, isLive && done == count ? readAt : Integer.MAX_VALUE, false);
      compact(old, arrivedNs);
    }
  }

  /** Settles what was waiting for more bytes. Returns and forgets those of an unfinished record. */
  public byte[] end() {
    scan(length, 0, Integer.MAX_VALUE, true);
    // Each datagram ends here, so the usual case must not allocate.
    byte[] rest = fresh == length ? NO_BYTES : Arrays.copyOfRange(held, fresh, length);
    length = 0;
    next = 0;
    fresh = 0;
    strays = 0;
    straySyncs = 0;
    lookedBack = true;
    judge.restart();
    return rest;
  }

  /** Says that the next byte may be in the middle of a record. */
  public void losePlace() {
    judge.losePlace();
  }

  /** Why no record starts at a stray byte. Call it only while the listener is given that byte. */
  public String objection(int at) {
    RecordCheck check = layout.check();
    if (!layout.hasSync(held, at)) {
      int from = at + layout.syncAtByte();
      return HexFormat.of().withUpperCase().formatHex(held, from, from + layout.syncBytes())
          + " is not the sync word";
    }
    return check != null && !check.passes(held, at) ? "the check fails" : judge.objection(at);
  }

  /** What the present run of stray bytes suggests is wrong. */
  String likelyCause() {
    if (layout.syncBytes() > 0 && straySyncs * 4 * size < strays) {
      return "the sync word is not in them, so the baud, the framing or 'sync' may be wrong";
    }
    return layout.check() == null
        ? "their values cannot be, so 'bytes', 'order' or a field may be wrong"
        : "the check fails, so 'bytes', 'order' or 'check' may be wrong";
  }

  private void scan(int old, long arrivedNs, int wholeReadAt, boolean ended) {
    while (length - next >= size) {
      RecordJudge.Finding finding = judge.judge(next, next - fresh, length, wholeReadAt, ended);
      if (finding == RecordJudge.Finding.UNSURE) {
        return;
      } else if (finding == RecordJudge.Finding.RECORD) {
        int at = next;
        next += size;
        fresh = next;
        strays = 0;
        straySyncs = 0;
        lookedBack = false;
        judge.accept(at);
        listener.record(held, at, next <= old ? arrivalsNs[next - 1] : arrivedNs);
      } else if (!lookedBack) {
        // The last record may have been cut short, and made whole with the start of a good one.
        lookedBack = true;
        next -= size - 1;
      } else {
        if (next == fresh) {
          straySyncs += layout.hasSync(held, next) ? 1 : 0;
          listener.stray(held, fresh++, strays++);
          judge.skip();
        }
        next++;
      }
    }
    if (ended && !lookedBack && length > fresh) {
      lookedBack = true;
      next -= size - 1;
      scan(old, arrivedNs, wholeReadAt, true);
    } else if (!lookedBack && length > fresh && judge.hasOverlap(fresh, length)) {
      // A good record that overlaps the last must not wait for the one after it.
      lookedBack = true;
      next = length - size;
      scan(old, arrivedNs, wholeReadAt, false);
    }
  }

  /** Keeps only the last record and what follows it, and notes when those bytes came. */
  private void compact(int old, long arrivedNs) {
    int from = lookedBack ? next : next - size;
    if (length > fresh) {
      int kept = Math.max(0, old - from);
      System.arraycopy(arrivalsNs, Math.min(from, old), arrivalsNs, 0, kept);
      Arrays.fill(arrivalsNs, kept, length - from, arrivedNs);
    }
    System.arraycopy(held, from, held, 0, length - from);
    length -= from;
    readAt -= from;
    next -= from;
    fresh -= from;
  }
}
