package io.refractd.format.wire.sbe;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.FrameType;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.PositionFrame;
import io.refractd.sample.frame.ResumeRequest;
import io.refractd.sample.frame.WeatherFrame;
import io.refractd.support.math.LittleEndian;
import java.util.HexFormat;
import java.util.zip.CRC32;

/** Finds native frames in a stream, and resynchronises after damaged bytes. */
final class NativeDecoder implements Decoder {
  private static final int LONGEST_BLOCK_BYTES = 256;
  private static final int FRAMING_BYTES = FrameType.HEADER_BYTES + FrameType.CRC_BYTES;

  private final DecoderSink sink;
  private final byte[] held = new byte[4096];
  private final CRC32 crc = new CRC32();
  private final Sample measurement = new Sample();
  private final WeatherFrame weather = new WeatherFrame();
  private final Sample corrected = new Sample();
  private final Heartbeat heartbeat = new Heartbeat();
  private final PositionFrame position = new PositionFrame();
  private int length;
  private int skippedBytes;

  /** Whether the Corrected frame is yet to be delivered, as its position may follow. */
  private boolean holdsFrame;

  /** Whether the last frame that could have a position had one. */
  private boolean bringsPositions;

  NativeDecoder(DecoderSink sink) {
    this.sink = sink;
  }

  @Override
  public void decode(byte[] bytes, int offset, int count) {
    for (int done = 0; done < count; ) {
      int piece = Math.min(count - done, held.length - length);
      System.arraycopy(bytes, offset + done, held, length, piece);
      length += piece;
      done += piece;
      scan();
    }
    // The daemon writes the two frames together, so this waits only for bytes that are on their
    // way.
    if (holdsFrame && !(corrected.isLocatable() && (bringsPositions || startsPosition()))) {
      release();
    }
  }

  private boolean startsPosition() {
    return length >= 4 && FrameType.of(u16(2)) == FrameType.POSITION;
  }

  private void release() {
    if (holdsFrame) {
      holdsFrame = false;
      bringsPositions = corrected.isLocatable() ? corrected.hasPosition() : bringsPositions;
      sink.corrected(corrected);
    }
  }

  @Override
  public boolean end() {
    release();
    boolean cut = length > 0 && (skippedBytes == 0 || length >= FrameType.HEADER_BYTES);
    if (cut) {
      sink.reject(RejectReason.TRUNCATED, "a frame ends after " + length + " bytes");
    }
    length = 0;
    skippedBytes = 0;
    return cut;
  }

  private void scan() {
    int at = 0;
    while (length - at >= FrameType.HEADER_BYTES) {
      int frameBytes = claimedBytes(at);
      if (frameBytes == 0) {
        release();
        if (skippedBytes++ % NOISE_BYTES_PER_COUNT == 0) {
          sink.reject(
              RejectReason.DAMAGED,
              "not a native frame: " + HexFormat.ofDelimiter(" ").formatHex(held, at, at + 8));
        }
        skippedBytes = 1 + (skippedBytes - 1) % NOISE_BYTES_PER_COUNT;
        at++;
      } else if (isSound(at, frameBytes)) {
        skippedBytes = 0;
        deliver(at);
        at += frameBytes;
      } else if (at + frameBytes > length && !hasSoundFrameAfter(at)) {
        break;
      } else {
        release();
        sink.reject(RejectReason.DAMAGED, "a frame fails its CRC");
        skippedBytes = 1;
        at++;
      }
    }
    length -= at;
    System.arraycopy(held, at, held, 0, length);
  }

  /** The size of the frame whose header is here, or 0 if this is no header. */
  private int claimedBytes(int at) {
    int blockBytes = u16(at);
    if (u16(at + 4) != FrameType.SCHEMA_ID || blockBytes > LONGEST_BLOCK_BYTES) {
      return 0;
    }
    FrameType type = FrameType.of(u16(at + 2));
    boolean fits =
        type == null
            || blockBytes == type.firstBlockBytes()
            || (blockBytes > type.firstBlockBytes() && u16(at + 6) > 0);
    return fits ? blockBytes + FRAMING_BYTES : 0;
  }

  private boolean isSound(int at, int frameBytes) {
    if (frameBytes == 0 || at + frameBytes > length) {
      return false;
    }
    int covered = frameBytes - FrameType.CRC_BYTES;
    crc.reset();
    crc.update(held, at, covered);
    return (int) crc.getValue() == LittleEndian.i32(held, at + covered);
  }

  /** A damaged header may promise bytes that never come; a good frame must not wait for them. */
  private boolean hasSoundFrameAfter(int start) {
    for (int at = start + 1; at + FRAMING_BYTES <= length; at++) {
      if (isSound(at, claimedBytes(at))) {
        return true;
      }
    }
    return false;
  }

  private void deliver(int at) {
    FrameType type = FrameType.of(u16(at + 2));
    int block = at + FrameType.HEADER_BYTES;
    if (type == FrameType.POSITION) {
      if (holdsFrame) {
        position.copyBlockFrom(held, block);
        position.addTo(corrected);
      }
      release();
      bringsPositions = true;
      return;
    }
    release();
    if (type == FrameType.MEASUREMENT) {
      sink.measurement(measurement.readBlock(held, block, type.blockBytes()));
    } else if (type == FrameType.WEATHER) {
      weather.copyBlockFrom(held, block);
      sink.weather(weather.reading());
    } else if (type == FrameType.CORRECTED) {
      corrected.readBlock(held, block, u16(at)).clearPosition();
      holdsFrame = true;
    } else if (type == FrameType.HEARTBEAT) {
      heartbeat.copyBlockFrom(held, block);
      sink.heartbeat(heartbeat);
    } else if (type == FrameType.RESUME) {
      ResumeRequest request = new ResumeRequest();
      request.copyBlockFrom(held, block);
      sink.resume(request);
    }
  }

  private int u16(int at) {
    return LittleEndian.u16(held, at);
  }
}
