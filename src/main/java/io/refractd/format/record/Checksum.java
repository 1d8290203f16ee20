package io.refractd.format.record;

/** A sum or a CRC of some bytes. Its {@code toString} names it, with all its parameters. */
public sealed interface Checksum {
  int bits();

  long of(byte[] bytes, int from, int to);

  /** Damage passes about once in two to this power. */
  default int strengthBits() {
    return bits();
  }

  /** What it takes at a time. */
  default Word word() {
    return Word.BYTE;
  }

  /** Whether it can cover this many bytes. */
  default boolean canCover(int count) {
    return count % word().bytes() == 0;
  }

  /** What a sum takes at a time: one byte, or two in either order. */
  enum Word {
    BYTE,
    BIG,
    LITTLE;

    public static Word ofTwoBytes(boolean bigEndian) {
      return bigEndian ? BIG : LITTLE;
    }

    int bytes() {
      return this == BYTE ? 1 : 2;
    }

    int read(byte[] bytes, int at) {
      int first = bytes[at] & 0xFF;
      if (this == BYTE) {
        return first;
      }
      int second = bytes[at + 1] & 0xFF;
      return this == BIG ? first << 8 | second : second << 8 | first;
    }
  }

  /** The sum of whole words and an initial value, without its carry. */
  record Sum(Word word, int bits, long initial, long finalXor) implements Checksum {
    @Override
    public long of(byte[] bytes, int from, int to) {
      long sum = initial;
      for (int i = from; i < to; i += word.bytes()) {
        sum += word.read(bytes, i);
      }
      return (sum ^ finalXor) & ((1L << bits) - 1);
    }

    /** The sum of a few dozen bytes never reaches the highest bits. */
    @Override
    public int strengthBits() {
      return word == Word.BYTE ? Math.min(bits, 10) : bits;
    }

    @Override
    public String toString() {
      String kind = word == Word.BYTE ? "sum-" : "word-sum-";
      return kind + bits + ", initial " + initial + ", final_xor " + finalXor;
    }
  }

  /** The exclusive or of whole words. */
  record Xor(Word word) implements Checksum {
    @Override
    public int bits() {
      return Byte.SIZE * word.bytes();
    }

    @Override
    public long of(byte[] bytes, int from, int to) {
      int sum = 0;
      for (int i = from; i < to; i += word.bytes()) {
        sum ^= word.read(bytes, i);
      }
      return sum;
    }

    @Override
    public String toString() {
      return word == Word.BYTE ? "xor-8" : "word-xor-16";
    }
  }

  /** A CRC of up to 32 bits, by table. Its parameters are as CRC catalogues give them. */
  final class Crc implements Checksum {
    public static final Crc CCITT_16 = new Crc(16, 0x1021, 0xFFFF, false, 0);
    public static final Crc IEEE_32 = new Crc(32, 0x04C1_1DB7L, 0xFFFF_FFFFL, true, 0xFFFF_FFFFL);

    private final int[] table = new int[256];
    private final int bits;
    private final boolean reflected;
    private final int start;
    private final long finalXor;
    private final String name;

    /** Takes the polynomial and the initial value unreflected, whether or not the CRC is. */
    public Crc(int bits, long polynomial, long initial, boolean reflected, long finalXor) {
      this.bits = bits;
      this.reflected = reflected;
      this.finalXor = finalXor;
      name =
          String.format(
              "crc of %d bits, polynomial 0x%X, initial 0x%X%s, final_xor 0x%X",
              bits, polynomial, initial, reflected ? ", reflected" : "", finalXor);
      // The register is kept at the top of an int, or reflected at the bottom, whatever its width.
      int divisor = (int) polynomial << -bits;
      int first = (int) initial << -bits;
      start = reflected ? Integer.reverse(first) : first;
      for (int i = 0; i < table.length; i++) {
        int register = reflected ? Integer.reverse(i) : i << 24;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
          register = register < 0 ? register << 1 ^ divisor : register << 1;
        }
        table[i] = reflected ? Integer.reverse(register) : register;
      }
    }

    @Override
    public int bits() {
      return bits;
    }

    @Override
    public long of(byte[] bytes, int from, int to) {
      int register = start;
      if (reflected) {
        for (int i = from; i < to; i++) {
          register = register >>> 8 ^ table[(register ^ bytes[i]) & 0xFF];
        }
        return Integer.toUnsignedLong(register) ^ finalXor;
      }
      for (int i = from; i < to; i++) {
        register = register << 8 ^ table[(register >>> 24 ^ bytes[i]) & 0xFF];
      }
      return Integer.toUnsignedLong(register >>> -bits) ^ finalXor;
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
