package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.netty.util.NetUtil;
import io.refractd.station.Endpoint;
import io.refractd.support.os.Multicast;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import org.jspecify.annotations.Nullable;

/** Small operations on sockets that the transports share. */
public final class Sockets {
  private Sockets() {}

  /** Starts to close a socket; nothing useful can be done if that fails. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static void close(Channel channel) {
    channel.close();
  }

  /** An error in words for the user, without the system call that Netty names in front of it. */
  public static String cause(Throwable error) {
    return MessageWording.cause(error)
        .replaceFirst("^\\w+\\(\\.\\.\\) failed( with error\\(-\\d+\\))?: ", "");
  }

  static String peerName(Channel channel) {
    return channel.remoteAddress() instanceof InetSocketAddress peer
        ? NetUtil.toSocketAddressString(peer)
        : "a peer";
  }

  /** Opens a UDP socket that never blocks. Multicast needs it to be of the address's own family. */
  static DatagramChannel openUdp(InetSocketAddress address) throws IOException {
    boolean ipv4 = address.getAddress() instanceof Inet4Address;
    DatagramChannel socket =
        DatagramChannel.open(ipv4 ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
    socket.configureBlocking(false);
    return socket;
  }

  /** The interface that the URL names or the kernel routes to; null if it is not multicast. */
  static @Nullable NetworkInterface multicastInterface(Endpoint endpoint, InetSocketAddress address)
      throws IOException {
    try {
      return Multicast.interfaceFor(address.getAddress(), endpoint.options().get("interface"));
    } catch (IOException e) {
      throw new IOException(endpoint + ": " + e.getMessage(), e);
    }
  }
}
