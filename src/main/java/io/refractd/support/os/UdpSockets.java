package io.refractd.support.os;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import org.jspecify.annotations.Nullable;

/**
 * Opens UDP sockets, for the daemon and the client. Multicast goes through the interface that is
 * named, or else the one that the kernel routes to.
 */
public final class UdpSockets {
  /** This holds input while the reader pauses. The kernel caps it at {@code net.core.rmem_max}. */
  private static final int RECEIVE_BUFFER_BYTES = 8 << 20;

  private UdpSockets() {}

  /** Listens on a port, or joins a group. */
  public static DatagramChannel listen(InetSocketAddress address, @Nullable String interfaceName)
      throws IOException {
    NetworkInterface through = interfaceFor(address.getAddress(), interfaceName);
    DatagramChannel socket = open(address);
    try {
      socket
          .setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
          .setOption(StandardSocketOptions.SO_REUSEADDR, through != null)
          .bind(address);
      if (through != null) {
        socket.join(address.getAddress(), through);
      }
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /**
   * Opens a socket that can send to an address or a group, and does not connect it. It is bound to
   * the address that its datagrams leave from, so that it is not open to every network.
   */
  public static DatagramChannel sendingTo(
      InetSocketAddress address, @Nullable String interfaceName, int ttl) throws IOException {
    InetSocketAddress source = null;
    try (DatagramChannel probe = unbound(address, interfaceName, ttl)) {
      source = new InetSocketAddress(probe.connect(address).socket().getLocalAddress(), 0);
    } catch (SocketException e) {
      // There is no route yet. A send will say so.
    }
    DatagramChannel socket = unbound(address, interfaceName, ttl);
    try {
      return socket.bind(source);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private static DatagramChannel unbound(
      InetSocketAddress address, @Nullable String interfaceName, int ttl) throws IOException {
    NetworkInterface through = interfaceFor(address.getAddress(), interfaceName);
    DatagramChannel socket = open(address).setOption(StandardSocketOptions.SO_BROADCAST, true);
    if (through != null) {
      socket.setOption(StandardSocketOptions.IP_MULTICAST_IF, through);
      socket.setOption(StandardSocketOptions.IP_MULTICAST_TTL, ttl);
    }
    return socket;
  }

  /** Multicast needs the socket to be of the address's own family. */
  private static DatagramChannel open(InetSocketAddress address) throws IOException {
    boolean ipv4 = address.getAddress() instanceof Inet4Address;
    return DatagramChannel.open(ipv4 ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
  }

  /** Null if this is no group. */
  private static @Nullable NetworkInterface interfaceFor(InetAddress group, @Nullable String name)
      throws IOException {
    if (!group.isMulticastAddress()) {
      return null;
    }
    NetworkInterface found = name == null ? routeTo(group) : NetworkInterface.getByName(name);
    if (found == null) {
      throw new IOException(
          name == null
              ? "no route to this group; add ?interface=NAME"
              : "no such network interface, or it has no address");
    }
    return found;
  }

  private static @Nullable NetworkInterface routeTo(InetAddress group) {
    // Connecting a UDP socket only looks the route up; it sends nothing.
    try (DatagramSocket probe = new DatagramSocket()) {
      probe.connect(new InetSocketAddress(group, 9));
      return NetworkInterface.getByInetAddress(probe.getLocalAddress());
    } catch (SocketException | UncheckedIOException e) {
      return null;
    }
  }
}
