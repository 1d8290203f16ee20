package io.refractd.daemon.link.arrival;

import io.refractd.support.clock.Clocks;
import io.refractd.support.os.Libc;
import io.refractd.support.text.DayTime;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteOrder;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Receives from a socket together with the kernel's time stamp, in one system call. */
public final class StampedSocket {
  private static final int SOL_SOCKET = 1;
  private static final int SO_TIMESTAMPNS = 35;
  private static final int MSG_PEEK = 0x02;
  private static final int MSG_TRUNC = 0x20;
  private static final int MSG_DONTWAIT = 0x40;
  private static final int EAGAIN = 11;
  private static final int AF_INET = 2;

  // One block holds a msghdr, and then the iovec, control message, address and data that it names.
  private static final int NAME_POINTER = 0;
  private static final int NAME_LENGTH = 8;
  private static final int IOVEC_POINTER = 16;
  private static final int IOVEC_COUNT = 24;
  private static final int CONTROL_POINTER = 32;
  private static final int CONTROL_LENGTH = 40;
  private static final int IOVEC = 56;
  private static final int CONTROL = 72;
  private static final int CONTROL_BYTES = 32;
  private static final int NAME = CONTROL + CONTROL_BYTES;
  private static final int NAME_BYTES = 32;
  private static final int DATA = NAME + NAME_BYTES;

  private final int fd;
  private final UnsafeBuffer block;
  private final KernelStampConverter clock = new KernelStampConverter(Clocks.SYSTEM);

  /** The last sender's address as the kernel gave it, up to the end of an IPv6 one. */
  private final long[] senderWords = new long[3];

  private @Nullable InetSocketAddress sender;

  private StampedSocket(int fd, int mostBytes) {
    this.fd = fd;
    block = Libc.memory(DATA + mostBytes);
    long address = block.addressOffset();
    block.putLong(NAME_POINTER, address + NAME);
    block.putLong(IOVEC_POINTER, address + IOVEC);
    block.putLong(IOVEC_COUNT, 1);
    block.putLong(CONTROL_POINTER, address + CONTROL);
    block.putLong(IOVEC, address + DATA);
    block.putLong(IOVEC + Long.BYTES, mostBytes);
  }

  /** Null if the kernel will not stamp this socket. */
  public static @Nullable StampedSocket of(int fd, int mostBytes) {
    return askForStamps(fd) ? new StampedSocket(fd, mostBytes) : null;
  }

  /**
   * Turns stamps on. Connections inherit that, so bytes that come before the accept are stamped.
   */
  public static boolean askForStamps(int fd) {
    return Libc.setsockopt(fd, SOL_SOCKET, SO_TIMESTAMPNS, new int[] {1}, Integer.BYTES) == 0;
  }

  /** Takes the next datagram, and gives its length, or −1 if there is none. */
  public int receive(byte[] into) throws IOException {
    int length = call(MSG_DONTWAIT);
    if (length >= 0) {
      block.getBytes(DATA, into, 0, length);
    } else if (Libc.errno() != EAGAIN) {
      throw new IOException(Libc.strerror(Libc.errno()));
    }
    return length;
  }

  /** Counts the bytes that wait in a stream, and takes none. The stamp is that of the last. */
  public int peek() {
    return call(MSG_DONTWAIT | MSG_PEEK | MSG_TRUNC);
  }

  /** The last call's stamp on the monotonic clock, or {@code earliestNs} if it had none. */
  public long stampNs(long earliestNs) {
    if (block.getLong(CONTROL_LENGTH) < CONTROL_BYTES
        || block.getInt(CONTROL + 12) != SO_TIMESTAMPNS) {
      return earliestNs;
    }
    long wallNs = block.getLong(CONTROL + 16) * DayTime.NS_PER_S + block.getLong(CONTROL + 24);
    return clock.monotonicNs(wallNs, earliestNs);
  }

  /** Who sent the last datagram. It is the same object for as long as it is the same sender. */
  public InetSocketAddress sender() throws IOException {
    for (int i = 0; i < senderWords.length; i++) {
      long word = block.getLong(NAME + Long.BYTES * i);
      if (word != senderWords[i]) {
        senderWords[i] = word;
        sender = null;
      }
    }
    if (sender == null) {
      boolean ipv4 = block.getShort(NAME) == AF_INET;
      byte[] address = new byte[ipv4 ? 4 : 16];
      block.getBytes(NAME + (ipv4 ? 4 : 8), address);
      int port = Short.toUnsignedInt(block.getShort(NAME + 2, ByteOrder.BIG_ENDIAN));
      sender = new InetSocketAddress(InetAddress.getByAddress(address), port);
    }
    return sender;
  }

  private int call(int flags) {
    block.putInt(NAME_LENGTH, NAME_BYTES);
    block.putLong(CONTROL_LENGTH, CONTROL_BYTES);
    return (int) Libc.recvmsg(fd, block.addressOffset(), flags);
  }
}
