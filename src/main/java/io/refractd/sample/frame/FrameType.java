package io.refractd.sample.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** The native frames: a Simple Binary Encoding header, a block, and a CRC-32 of both. */
public enum FrameType {
  MEASUREMENT(1, 64),
  WEATHER(2, 40),
  CORRECTED(3, 120),
  HEARTBEAT(4, 24),
  RESUME(5, 16);

  public static final int HEADER_BYTES = 8;
  public static final int CRC_BYTES = 4;
  public static final int SCHEMA_ID = 21_062;
  private static final FrameType[] ALL = values();

  private final int id;
  private final int blockBytes;

  FrameType(int id, int blockBytes) {
    this.id = id;
    this.blockBytes = blockBytes;
  }

  /** The type with this SBE template id, or null if this release knows none. */
  public static @Nullable FrameType of(int id) {
    return id >= 1 && id <= ALL.length ? ALL[id - 1] : null;
  }

  public int blockBytes() {
    return blockBytes;
  }

  public int frameBytes() {
    return HEADER_BYTES + blockBytes + CRC_BYTES;
  }

  /** A frame with its header written, and a block of zeros. */
  UnsafeBuffer newFrame() {
    UnsafeBuffer frame = new UnsafeBuffer(new byte[frameBytes()]);
    frame.putShort(0, (short) blockBytes, LITTLE_ENDIAN);
    frame.putShort(2, (short) id, LITTLE_ENDIAN);
    frame.putShort(4, (short) SCHEMA_ID, LITTLE_ENDIAN);
    return frame;
  }
}
