package io.refractd.daemon.link;

import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import io.refractd.support.os.UdpSockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.agrona.CloseHelper;

/**
 * Sends whole frames in datagrams, to one address or to a multicast group. It has a plain socket
 * that never blocks, since a trip through Netty's pipeline is a tenth of a sample's whole delay.
 */
public final class UdpOutput implements OutputTransport {
  private static final int LARGEST_DATAGRAM_BYTES = 1400;
  private static final int QUEUE_BYTES = 1 << 20;
  private static final long RETRY_US = 200;
  private static final long REOPEN_NS = 1_000_000_000;
  private static final int SENDS_BETWEEN_CONNECTS = 1024;

  private final LinkState link;
  private final SocketLoop loop;
  private final InetSocketAddress destination;

  private final boolean sharesDatagrams;

  /** Unsent datagrams, each preceded by its length. Frames may still be added to the last. */
  private final ByteBuffer queue = ByteBuffer.allocateDirect(QUEUE_BYTES);

  private final ByteBuffer window = queue.duplicate();
  private DatagramChannel socket;
  private long openedNs = System.nanoTime();
  private int first;
  private int filling = -1;
  private boolean retrying;
  private boolean connected;
  private long unconnectedSends;
  private long overflowBytes;

  public UdpOutput(LinkState link, SocketLoop loop, Station.Output output) throws IOException {
    // A computer that was built for a radar may read only one record from each datagram.
    sharesDatagrams = output.layout() == null;
    this.link = link;
    this.loop = loop;
    destination = link.resolve();
    if (!link.endpoint().admits(destination.getAddress())) {
      throw new IOException(link.endpoint() + ": its own allow list bars this address");
    }
    try {
      socket = open(link.endpoint(), destination);
    } catch (IOException e) {
      throw new IOException(link.endpoint() + ": " + Sockets.cause(e), e);
    }

    connect();
  }

  @Override
  public void write(byte[] frame, int length, long ageNs) {
    if (queue.remaining() < Short.BYTES + length && !makeRoom(length)) {
      return;
    }
    if (filling < 0
        || (!sharesDatagrams && length > 0)
        || queue.getShort(filling) + length > LARGEST_DATAGRAM_BYTES) {
      filling = queue.position();
      queue.putShort((short) 0);
    }
    queue.put(frame, 0, length).putShort(filling, (short) (queue.getShort(filling) + length));
  }

  @Override
  public void flush() {
    while (first < queue.position()) {
      int end = first + Short.BYTES + queue.getShort(first);
      if (!send(window.limit(end).position(first + Short.BYTES))) {
        if (!retrying) {
          retrying = true;
          loop.later(RETRY_US, this::retry);
        }
        return;
      }
      first = end;
    }
    queue.clear();
    first = 0;
    filling = -1;
  }

  @Override
  public void close() {
    loop.call(() -> CloseHelper.quietClose(socket));
  }

  /** False if the socket is full. */
  private boolean send(ByteBuffer datagram) {
    if (!datagram.hasRemaining()) {
      return true;
    }
    try {
      if (connected) {
        try {
          return socket.write(datagram) > 0;
        } catch (IOException e) {
          // This error may be about an earlier datagram, so send this one again, unconnected.
          connected = false;
          socket.disconnect();
        }
      }
      boolean sent = socket.send(datagram, destination) > 0;
      if (++unconnectedSends % SENDS_BETWEEN_CONNECTS == 0) {
        connect();
      }
      return sent;
    } catch (IOException e) {
      link.lose("a datagram was not sent: " + Sockets.cause(e));
      reopen();
      return true;
    }
  }

  private static DatagramChannel open(Endpoint endpoint, InetSocketAddress destination)
      throws IOException {
    DatagramChannel opened =
        UdpSockets.sendingTo(destination, endpoint.options().get("interface"), endpoint.ttl());
    opened.configureBlocking(false);
    return opened;
  }

  /** This machine's address may have changed, and the socket is bound to the old one. */
  private void reopen() {
    try {
      if (socket.isOpen() && System.nanoTime() - openedNs > REOPEN_NS) {
        openedNs = System.nanoTime();
        DatagramChannel old = socket;
        socket = open(link.endpoint(), destination);
        old.close();
      }
    } catch (IOException e) {
      // The loss is reported, and a later one tries again.
    }
  }

  /** A connected socket keeps its route, which the kernel otherwise looks up for each datagram. */
  private void connect() {
    try {
      socket.connect(destination);
      connected = true;
    } catch (IOException e) {
      // There is no route yet. An unconnected send will say so, or find one.
    }
  }

  private void retry() {
    retrying = false;
    flush();
  }

  /** Makes room for a frame if it can. If not, one loss is counted for each datagram's worth. */
  private boolean makeRoom(int length) {
    flush();
    if (first > QUEUE_BYTES / 8) {
      queue.flip().position(first).compact();
      filling -= first;
      first = 0;
    }
    if (queue.remaining() >= Short.BYTES + length) {
      overflowBytes = 0;
      return true;
    }
    if (overflowBytes % LARGEST_DATAGRAM_BYTES < length) {
      link.lose("a datagram was not sent: the network is not keeping up");
    }
    overflowBytes += length;
    return false;
  }
}
