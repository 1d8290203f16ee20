package io.refractd.format.record;

import io.refractd.sample.Sample;
import org.jspecify.annotations.Nullable;

/** The fields that hold a sample's state: as single bits, as one word, or as both. */
final class StateFields {
  private final @Nullable RecordField word;
  private final @Nullable RecordField valid;
  private final @Nullable RecordField rangeCorrected;
  private final @Nullable RecordField anglesCorrected;

  StateFields(RecordLayout layout) {
    word = layout.field(FieldRole.STATE);
    valid = layout.field(FieldRole.VALID);
    rangeCorrected = layout.field(FieldRole.RANGE_CORRECTED);
    anglesCorrected = layout.field(FieldRole.ANGLES_CORRECTED);
  }

  /** Whether a record has a way to say that it is not to be trusted. */
  boolean canDoubt() {
    return valid != null || (word != null && word.most() >= Sample.DOUBTED);
  }

  int read(byte[] bytes, int at) {
    return (word != null && isSet(word, bytes, at) ? (int) word.value(bytes, at) & 0xFFFF : 0)
        | (isSet(rangeCorrected, bytes, at) ? Sample.RANGE_IS_CORRECTED : 0)
        | (isSet(anglesCorrected, bytes, at) ? Sample.ANGLES_ARE_TRUE : 0)
        | (valid == null || isSet(valid, bytes, at) ? 0 : Sample.DOUBTED);
  }

  /** Writes a whole state into a new record. */
  void write(byte[] bytes, int state) {
    if (word != null) {
      word.putWrapped(bytes, state);
    }
    put(valid, bytes, (state & Sample.DOUBTED) == 0);
    put(rangeCorrected, bytes, (state & Sample.RANGE_IS_CORRECTED) != 0);
    put(anglesCorrected, bytes, (state & Sample.ANGLES_ARE_TRUE) != 0);
  }

  /** Sets the bits for what has just been corrected, and leaves all others. */
  void mark(byte[] bytes, int corrected) {
    if (word != null && corrected != 0) {
      word.put(bytes, (double) ((long) word.value(bytes, 0) | corrected));
    }
    if ((corrected & Sample.RANGE_IS_CORRECTED) != 0) {
      put(rangeCorrected, bytes, true);
    }
    if ((corrected & Sample.ANGLES_ARE_TRUE) != 0) {
      put(anglesCorrected, bytes, true);
    }
  }

  static void put(@Nullable RecordField bit, byte[] bytes, boolean on) {
    if (bit != null) {
      bit.put(bytes, on ? 1 : 0);
    }
  }

  private static boolean isSet(@Nullable RecordField bit, byte[] bytes, int at) {
    double value = bit == null ? 0 : bit.value(bytes, at);
    return value != 0 && Double.isFinite(value);
  }
}
