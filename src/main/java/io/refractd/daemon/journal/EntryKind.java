package io.refractd.daemon.journal;

import io.refractd.support.text.MessageWording;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The kinds of entry in a segment. Each entry is a header word, a payload and a checksum. */
enum EntryKind {
  START(1),
  SETTINGS(2),

  // Only formats 1 and 2 have these. EarlierEntries reads them.
  WEATHER(3),
  SOUNDING(4),
  AIR(5),
  FRAME(6),
  IONOSPHERE(7),
  ASSUMED_RANGE(9),

  /** One source's air aloft, for the knowledge that follows. */
  COLUMN(10),

  /** What was known of the air, for the samples that follow. */
  KNOWLEDGE(11),

  SAMPLE(12);

  static final int FORMAT_VERSION = 3;
  static final String MARK = "refractd-journal ";
  static final String FIRST_LINE = MARK + FORMAT_VERSION + "\n";
  static final int WORD_BYTES = 8;
  static final int FRAMING_BYTES = WORD_BYTES + Integer.BYTES;
  static final int MOST_PAYLOAD_BYTES = 8 << 20;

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

  boolean isSample() {
    return this == SAMPLE || this == FRAME;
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
