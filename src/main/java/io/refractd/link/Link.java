package io.refractd.link;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.util.NetUtil;
import io.refractd.config.Endpoint;
import io.refractd.log.Log;
import io.refractd.text.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What every input and output has: its endpoint, its log, and counts that any thread may read. */
public final class Link {
  /** A peer that leaks a socket each time it reconnects must not use up the heap. */
  private static final int MOST_CONNECTIONS = 256;

  private final Endpoint endpoint;
  private final Log.Topic events;
  private final Log.Topic refusals;
  private final Log.Topic losses;
  private final AtomicLong connections = new AtomicLong();
  private final AtomicLong barred = new AtomicLong();
  private final AtomicLong lost = new AtomicLong();
  private volatile @Nullable InetSocketAddress address;
  private int accepted;

  public Link(Endpoint endpoint, Log log) {
    this.endpoint = endpoint;
    events = log.topic(endpoint.url());
    refusals = log.topic(endpoint.url());
    losses = log.topic(endpoint.url());
  }

  public Endpoint endpoint() {
    return endpoint;
  }

  /** The endpoint as a peer would write it, with the port that a 0 turned into. */
  public String url() {
    InetSocketAddress bound = address;
    return bound == null || endpoint.port() != 0
        ? endpoint.url()
        : endpoint.url().replaceFirst(":0+(?=/?(\\?|$))", ":" + bound.getPort());
  }

  /** TCP connections now open; for a serial port, 1 while it is open. */
  public AtomicLong connections() {
    return connections;
  }

  /** Connections and datagrams that the allow list, or the limit on connections, turned away. */
  public AtomicLong barred() {
    return barred;
  }

  /** An output's datagrams that could not be sent, or its subscribers that were cut off. */
  public AtomicLong lost() {
    return lost;
  }

  void say(String message) {
    events.say(message);
  }

  void lose(String message) {
    lost.incrementAndGet();
    losses.say(message);
  }

  boolean admits(InetSocketAddress peer) {
    if (endpoint.admits(peer.getAddress())) {
      return true;
    }
    barred.incrementAndGet();
    refusals.say(name(peer) + " is not in the allow list");
    return false;
  }

  /** Takes a place for a new connection, if there is one. For the loop alone. */
  boolean hasRoom(Channel channel) {
    if (accepted == MOST_CONNECTIONS) {
      barred.incrementAndGet();
      refusals.say(
          name(channel.remoteAddress()) + " is turned away: " + accepted + " connections are open");
      return false;
    }
    accepted++;
    channel.closeFuture().addListener(closed -> accepted--);
    return true;
  }

  /** Counts and logs a connection for as long as it is open. */
  void track(Channel channel) {
    String peer = name(channel.remoteAddress());
    connections.incrementAndGet();
    say(peer + " connected");
    channel
        .closeFuture()
        .addListener(
            closed -> {
              connections.decrementAndGet();
              say(peer + " is gone");
            });
  }

  InetSocketAddress resolve() throws IOException {
    try {
      return endpoint.resolve();
    } catch (UnknownHostException e) {
      throw new IOException(endpoint + ": unknown host", e);
    }
  }

  /** The interface that a multicast URL names, or else the one that the kernel routes it to. */
  NetworkInterface multicastInterface() throws IOException {
    String name = endpoint.options().get("interface");
    NetworkInterface found = name == null ? routed() : NetworkInterface.getByName(name);
    if (found == null) {
      throw new IOException(
          endpoint
              + (name == null
                  ? ": no route to this group; add ?interface=NAME"
                  : ": no such network interface, or it has no address"));
    }
    return found;
  }

  /** Waits for a socket to be bound, and gives it. */
  Channel bound(ChannelFuture binding) throws IOException {
    Channel channel = await(binding);
    address = (InetSocketAddress) channel.localAddress();
    return channel;
  }

  Channel await(ChannelFuture future) throws IOException {
    if (!future.awaitUninterruptibly().isSuccess()) {
      close(future.channel());
      throw new IOException(endpoint + ": " + cause(future.cause()), future.cause());
    }
    return future.channel();
  }

  /** Starts to close a socket; nothing useful can be done if that fails. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static void close(Channel channel) {
    channel.close();
  }

  static String cause(Throwable error) {
    return Words.cause(error)
        .replaceFirst("^\\w+\\(\\.\\.\\) failed( with error\\(-\\d+\\))?: ", "");
  }

  static String name(@Nullable SocketAddress address) {
    return address instanceof InetSocketAddress inet
        ? NetUtil.toSocketAddressString(inet)
        : "a peer";
  }

  private @Nullable NetworkInterface routed() throws IOException {
    // Connecting a UDP socket only looks the route up; it sends nothing.
    try (DatagramSocket probe = new DatagramSocket()) {
      probe.connect(new InetSocketAddress(resolve().getAddress(), 9));
      return NetworkInterface.getByInetAddress(probe.getLocalAddress());
    } catch (SocketException | UncheckedIOException e) {
      return null;
    }
  }
}
