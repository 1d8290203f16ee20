package io.refractd.testing;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** UTDF records, built and read from the format's own offsets. */
public final class Utdf {
  public static final double M_PER_COUNT = 299_792_458 / 512e9;
  public static final int VALIDITY = 50;

  private Utdf() {}

  /**
   * A C-band radar at 2024-02-29T12:00:00.25Z: SIC 1234, pad 21, azimuth 123.456°, elevation 5°,
   * range 2000 km. Astro::UTDF reads these values from it.
   */
  public static ByteBuffer example() {
    return ByteBuffer.wrap(
        HexFormat.of()
            .parseHex(
                "0d0a0144441804d20001004e71400003d09057ca7a9b038e38e40000cb9763cf000000000000"
                    + "000021ea4040301530150000054407f6000000000000000000000000000000000000040f0f"));
  }

  public static double angleDeg(ByteBuffer record, int which) {
    return record.getInt(14 + 4 * which) * 360.0 / (1L << 32);
  }

  public static ByteBuffer angleDeg(ByteBuffer record, int which, double degrees) {
    return record.putInt(14 + 4 * which, (int) Math.round(degrees / 360 * (1L << 32)));
  }

  public static double rangeM(ByteBuffer record) {
    return u48(record, 26) * M_PER_COUNT;
  }

  public static long u48(ByteBuffer record, int offset) {
    return record.getLong(offset) >>> 16;
  }

  public static ByteBuffer u48(ByteBuffer record, int offset, long value) {
    return record.putShort(offset, (short) (value >> 32)).putInt(offset + 2, (int) value);
  }
}
