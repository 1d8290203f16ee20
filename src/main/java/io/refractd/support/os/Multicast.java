package io.refractd.support.os;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import org.jspecify.annotations.Nullable;

/** Chooses the network interface through which a multicast group is reached. */
public final class Multicast {
  private Multicast() {}

  /** The interface that is named, or else that the kernel routes to; null if this is no group. */
  public static @Nullable NetworkInterface interfaceFor(InetAddress group, @Nullable String name)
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
