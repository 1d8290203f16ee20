package io.refractd.daemon.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A circular buffer of an output's latest bytes. Each subscriber has its own position in it. One
 * thread writes and never waits; a reader on any thread finds out if it was overtaken.
 */
final class SubscriberBacklog {
  /** Even with a small {@code queue_bytes}, a burst must fit until our own thread has sent it. */
  private static final int LEAST_BYTES = 2 << 20;

  /** Room for the frame that is being written, which readers cannot see yet. */
  private static final int SLACK_BYTES = 8192;

  private final byte[] bytes;
  private final int queueBytes;
  private final AtomicLong written = new AtomicLong();
  private int writeAt;

  SubscriberBacklog(int queueBytes) {
    this.queueBytes = queueBytes;
    bytes = new byte[Math.max(LEAST_BYTES, queueBytes) + SLACK_BYTES];
  }

  /** How far a subscriber that takes no more may fall behind. */
  int queueBytes() {
    return queueBytes;
  }

  /** How many of the latest bytes can be read. */
  int capacity() {
    return bytes.length - SLACK_BYTES;
  }

  /** The total number of bytes written so far. */
  long written() {
    return written.get();
  }

  void write(byte[] frame, int length) {
    int first = Math.min(length, bytes.length - writeAt);
    System.arraycopy(frame, 0, bytes, writeAt, first);
    writeAt += first;
    if (writeAt == bytes.length) {
      writeAt = length - first;
      System.arraycopy(frame, first, bytes, 0, writeAt);
    }
    written.setRelease(written.getPlain() + length);
    // The next frame's bytes must not be seen before this count is.
    VarHandle.storeStoreFence();
  }

  /** Copies some of the bytes between two positions. Null if they have been written over. */
  @Nullable ByteBuf read(long from, long to, ByteBufAllocator allocator) {
    int at = (int) (from % bytes.length);
    int size = (int) Math.min(bytes.length - at, to - from);
    ByteBuf copy = allocator.directBuffer(size).writeBytes(bytes, at, size);
    VarHandle.acquireFence();
    if (written() - from > capacity()) {
      copy.release();
      return null;
    }
    return copy;
  }
}
