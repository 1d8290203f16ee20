package io.refractd.testing;

import io.refractd.format.record.RecordLayout;
import io.refractd.station.LayoutFile;
import io.refractd.station.StationFileException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntBinaryOperator;

/** Records built and read one bit at a time, with no help from the product. */
public final class Records {
  public static final Path PACKED = Path.of("config/example-packed.toml").toAbsolutePath();
  public static final double PACKED_M = 0.5 * 0.9144;
  public static final double PACKED_DEG = 360.0 / (1 << 19);

  private Records() {}

  /** The fields of {@link #PACKED}. The last ten bits before its check are the radar's own. */
  public record Packed(
      long millisecond, double rangeM, double azimuthDeg, double elevationDeg, int bits, int own) {
    public static final int VALID = 8;
    public static final int RANGE_CORRECTED = 4;
    public static final int ANGLES_CORRECTED = 2;
    public static final int FLAGGED = 1;

    public static Packed of(byte[] record) {
      long gray = get(record, true, 76, 19);
      long azimuth = 0;
      for (long rest = gray; rest != 0; rest >>= 1) {
        azimuth ^= rest;
      }
      return new Packed(
          get(record, true, 24, 27),
          get(record, true, 51, 25) * PACKED_M,
          azimuth * PACKED_DEG,
          (get(record, true, 95, 19) << 45 >> 45) * PACKED_DEG,
          (int) get(record, true, 114, 4),
          (int) get(record, true, 118, 10));
    }

    public byte[] bytes() {
      byte[] record = new byte[18];
      long azimuth = Math.round(azimuthDeg / PACKED_DEG) % (1 << 19);
      put(record, true, 0, 24, 0xFAF320);
      put(record, true, 24, 27, millisecond);
      put(record, true, 51, 25, Math.round(rangeM / PACKED_M));
      put(record, true, 76, 19, azimuth ^ (azimuth >> 1));
      put(record, true, 95, 19, Math.round(elevationDeg / PACKED_DEG));
      put(record, true, 114, 4, bits);
      put(record, true, 118, 10, own);
      put(record, true, 128, 16, crc(record, 3, 16, 16, 0x1021, 0xFFFF, false));
      return record;
    }
  }

  /** One of a slow pass's records, ten to the second. */
  public static Packed ofPass(long firstMs, int index) {
    return new Packed(
        (firstMs + 100L * index) % 86_400_000,
        9e5 - 311.7 * index,
        100 + 0.013 * index,
        5 + 0.017 * index,
        Packed.VALID,
        (37 * index) % 1024);
  }

  /** Seven 16-bit words: the sync word A55A, five that change, and those five combined. */
  public static byte[] ofWords(int index, boolean big, IntBinaryOperator combine) {
    byte[] record = new byte[14];
    put(record, big, 0, 16, 0xA55A);
    int check = 0;
    for (int i = 1; i <= 5; i++) {
      int word = (7919 * i * i + 1237 * i * index) & 0xFFFF;
      put(record, big, 16 * i, 16, word);
      check = combine.applyAsInt(check, word);
    }
    put(record, big, 96, 16, check);
    return record;
  }

  public static RecordLayout layout(String text) {
    try {
      return LayoutFile.parse("test.toml", text);
    } catch (StationFileException e) {
      throw new AssertionError(text, e);
    }
  }

  public static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void put(byte[] record, boolean big, int atBit, int bits, long word) {
    for (int i = 0; i < bits; i++) {
      int mask = big ? 0x80 >> ((atBit + i) % 8) : 1 << ((atBit + i) % 8);
      boolean set = ((word >>> (big ? bits - 1 - i : i)) & 1) != 0;
      int at = (atBit + i) / 8;
      record[at] = (byte) (set ? record[at] | mask : record[at] & ~mask);
    }
  }

  public static long get(byte[] record, boolean big, int atBit, int bits) {
    long word = 0;
    for (int i = 0; i < bits; i++) {
      long bit = (record[(atBit + i) / 8] >> (big ? 7 - (atBit + i) % 8 : (atBit + i) % 8)) & 1;
      word |= bit << (big ? bits - 1 - i : i);
    }
    return word;
  }

  /** A CRC by long division, before any final exclusive or. */
  public static long crc(
      byte[] bytes, int from, int to, int bits, long polynomial, long initial, boolean reflected) {
    long register = initial;
    for (int bit = 8 * from; bit < 8 * to; bit++) {
      long top = (register >> (bits - 1)) ^ get(bytes, !reflected, bit, 1);
      register = ((register << 1) ^ (top == 0 ? 0 : polynomial)) & ((1L << bits) - 1);
    }
    return reflected ? Long.reverse(register) >>> (64 - bits) : register;
  }
}
