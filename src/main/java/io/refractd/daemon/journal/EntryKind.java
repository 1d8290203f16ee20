package io.refractd.daemon.journal;

import io.refractd.sample.frame.FrameType;
import io.refractd.support.text.MessageWording;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The kinds of entry in a segment. Each entry is a header word, a payload and a checksum. */
enum EntryKind {
  START(1),
  SETTINGS(2),
  WEATHER(3),
  SOUNDING(4),
  /** A sensor's atmosphere. Messages about damage show this name. */
  AIR(5),
  FRAME(6),
  /** The ionosphere of the frame that comes next. */
  IONOSPHERE(7),
  /** The range that was assumed for the frame that comes next. */
  ASSUMED_RANGE(9);

  static final int FORMAT_VERSION = 2;
  static final String MARK = "refractd-journal ";
  static final String FIRST_LINE = MARK + FORMAT_VERSION + "\n";
  static final int WORD_BYTES = 8;
  static final int FRAMING_BYTES = WORD_BYTES + Integer.BYTES;
  static final int MOST_PAYLOAD_BYTES = 8 << 20;

  /**
   * Offsets in a frame's payload: its block, arrival time, track rate and extras, in that order.
   */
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
    boolean sound = (word & 0xFFFF) == MARKER && word >>> 32 <= MOST_PAYLOAD_BYTES;
    for (int i = 0; sound && i < ALL.length; i++) {
      if (ALL[i].code == code) {
        return ALL[i];
      }
    }
    return null;
  }

  static int payloadBytes(long word) {
    return (int) (word >>> 32);
  }

  /** What to say of an entry whose checksum holds, but whose fields cannot be read. */
  String senseless() {
    return "an entry of " + MessageWording.label(this) + " makes no sense, and is passed over";
  }

  long word(int payloadBytes) {
    return (long) payloadBytes << 32 | (long) code << 16 | MARKER;
  }

  /** The checksum of a payload's remaining bytes. The kind is added in, so it is covered too. */
  int check(CRC32 crc, ByteBuffer payload) {
    crc.reset();
    crc.update(payload);
    return (int) crc.getValue() + code;
  }
}
