package io.refractd.daemon.link;

import io.refractd.daemon.link.arrival.StampedSocket;
import io.refractd.daemon.link.arrival.UnreadInputAge;
import io.refractd.format.wire.Decoder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.jspecify.annotations.Nullable;

/**
 * Takes datagrams from a socket, each with its arrival time. That is the kernel's stamp, or else
 * the earliest time that is possible. Only the loop's thread may use it.
 */
final class DatagramReceiver {
  /** A smaller buffer would silently cut a large datagram short. */
  private static final int LARGEST_BYTES = 65_536;

  private final DatagramChannel socket;
  private final @Nullable StampedSocket stamped;
  private final ByteBuffer received;
  private final UnreadInputAge unread;
  private final byte[] bytes = new byte[LARGEST_BYTES];
  private int length;
  private long arrivedNs;

  DatagramReceiver(DatagramChannel socket, SocketLoop loop) {
    this.socket = socket;
    stamped = loop.hasStamps() ? stamped(socket) : null;
    received = ByteBuffer.allocateDirect(stamped == null ? LARGEST_BYTES : 0);
    unread = new UnreadInputAge(loop.inputWait());
  }

  boolean areStamped() {
    return stamped != null;
  }

  /** Takes the next datagram and returns its sender, or null if none is waiting. */
  @Nullable InetSocketAddress next() throws IOException {
    if (stamped != null) {
      arrivedNs = unread.roughlyEarliestNs();
      length = stamped.receive(bytes);
      if (length < 0) {
        unread.emptied(arrivedNs);
        return null;
      }
      arrivedNs = stamped.stampNs(arrivedNs);
      return stamped.sender();
    }
    arrivedNs = unread.earliestNs();
    long startNs = System.nanoTime();
    if (!(socket.receive(received.clear()) instanceof InetSocketAddress sender)) {
      unread.emptied(startNs);
      return null;
    }
    length = received.position();
    received.get(0, bytes, 0, length);
    return sender;
  }

  /** Notes that the caller stopped reading while datagrams may still have been waiting. */
  void leftUnread() {
    unread.leftUnread();
  }

  /** Decodes the datagram that was taken last. */
  void giveTo(Decoder decoder) {
    decoder.decode(bytes, 0, length, arrivedNs);
  }

  private static @Nullable StampedSocket stamped(DatagramChannel socket) {
    try {
      return StampedSocket.of(EpollSocketHandle.descriptorOf(socket), LARGEST_BYTES);
    } catch (IOException e) {
      return null;
    }
  }
}
