package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.netty.util.NetUtil;
import io.refractd.support.text.MessageWording;
import java.net.InetSocketAddress;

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
}
