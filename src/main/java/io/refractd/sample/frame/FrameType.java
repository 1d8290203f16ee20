package io.refractd.sample.frame;

import io.refractd.support.math.LittleEndian;
import org.jspecify.annotations.Nullable;

/** The native frames: a Simple Binary Encoding header, a block, and a CRC-32 of both. */
public enum FrameType {
  MEASUREMENT(1, 64),
  WEATHER(2, 40),
  CORRECTED(3, 120, 136),
  HEARTBEAT(4, 24),
  RESUME(5, 16),
  POSITION(6, 128);

  public static final int HEADER_BYTES = 8;
  public static final int CRC_BYTES = 4;
  public static final int SCHEMA_ID = 21_062;
  private static final FrameType[] ALL = values();

  private final int id;
  private final int firstBlockBytes;
  private final int blockBytes;

  FrameType(int id, int blockBytes) {
    this(id, blockBytes, blockBytes);
  }

  FrameType(int id, int firstBlockBytes, int blockBytes) {
    this.id = id;
    this.firstBlockBytes = firstBlockBytes;
    this.blockBytes = blockBytes;
  }

  /** The type with this SBE template id, or null if this release knows none. */
  public static @Nullable FrameType of(int id) {
    return id >= 1 && id <= ALL.length ? ALL[id - 1] : null;
  }

  public int blockBytes() {
    return blockBytes;
  }

  /** The length of its block in version 0. */
  public int firstBlockBytes() {
    return firstBlockBytes;
  }

  public int frameBytes() {
    return HEADER_BYTES + blockBytes + CRC_BYTES;
  }

  /** A frame with its header written, and a block of zeros. */
  byte[] newFrame() {
    byte[] frame = new byte[frameBytes()];
    LittleEndian.u16(frame, 0, blockBytes);
    LittleEndian.u16(frame, 2, id);
    LittleEndian.u16(frame, 4, SCHEMA_ID);
    LittleEndian.u16(frame, 6, blockBytes > firstBlockBytes ? 1 : 0);
    return frame;
  }
}
