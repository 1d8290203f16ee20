package io.refractd.daemon.journal;

import io.refractd.sample.frame.FrameType;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The kinds of entry in a segment, and how each is framed: a word, a payload and a check. */
enum EntryKind {
  START(1),
  SETTINGS(2),
  WEATHER(3),
  SOUNDING(4),
  /** A sensor's atmosphere. Messages about damage show this name. */
  AIR(5),
  FRAME(6);

  static final int FORMAT_VERSION = 2;
  static final String MARK = "refractd-journal ";
  static final String FIRST_LINE = MARK + FORMAT_VERSION + "\n";
  static final int WORD_BYTES = 8;
  static final int FRAMING_BYTES = WORD_BYTES + Integer.BYTES;
  static final int MOST_PAYLOAD_BYTES = 8 << 20;

  /** A frame's payload: its block, its arrival, the track's rate, and its extras. */
  static final int ARRIVED = FrameType.CORRECTED.blockBytes();

  static final int TRACK_RATE = ARRIVED + Long.BYTES;
  static final int ORIGINAL = TRACK_RATE + Double.BYTES;

  private static final int MARKER = 0xA7D5;
  private static final EntryKind[] ALL = values();
  private final int code;

  EntryKind(int code) {
    this.code = code;
  }

  /** The kind that a word announces, or null if it is not an entry's word. */
  static @Nullable EntryKind of(long word) {
    int code = (int) (word >>> 16) & 0xFFFF;
    boolean sound =
        (word & 0xFFFF) == MARKER
            && code >= 1
            && code <= ALL.length
            && word >>> 32 <= MOST_PAYLOAD_BYTES;
    return sound ? ALL[code - 1] : null;
  }

  static int payloadBytes(long word) {
    return (int) (word >>> 32);
  }

  long word(int payloadBytes) {
    return (long) payloadBytes << 32 | (long) code << 16 | MARKER;
  }

  /** Takes all that remains of a payload. The kind is added in, so that the check covers it too. */
  int check(CRC32 crc, ByteBuffer payload) {
    crc.reset();
    crc.update(payload);
    return (int) crc.getValue() + code;
  }
}
