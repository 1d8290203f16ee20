package io.refractd.daemon.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;

/** A circular buffer of an output's latest bytes. Each subscriber has its own position in it. */
final class SubscriberBacklog {
  private final byte[] bytes;
  private long written;

  SubscriberBacklog(int capacity) {
    bytes = new byte[capacity];
  }

  int capacity() {
    return bytes.length;
  }

  /** The total number of bytes written so far. */
  long written() {
    return written;
  }

  void write(byte[] frame, int length) {
    int at = (int) (written % bytes.length);
    int first = Math.min(length, bytes.length - at);
    System.arraycopy(frame, 0, bytes, at, first);
    System.arraycopy(frame, first, bytes, 0, length - first);
    written += length;
  }

  /** Copies bytes from a position on, up to the limit or to where the buffer wraps. */
  ByteBuf read(long position, int mostBytes, ByteBufAllocator allocator) {
    int at = (int) (position % bytes.length);
    int size = (int) Math.min(Math.min(mostBytes, bytes.length - at), written - position);
    return allocator.directBuffer(size).writeBytes(bytes, at, size);
  }
}
