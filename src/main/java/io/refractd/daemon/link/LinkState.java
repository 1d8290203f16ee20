package io.refractd.daemon.link;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.NetUtil;
import io.refractd.station.Endpoint;
import io.refractd.station.TlsFiles;
import io.refractd.support.log.Log;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of one input or output: its peers, its log, and counts that any thread may read. */
public final class LinkState {
  static final String LIVE = "connected";

  private static final long QUIET_NS = TimeUnit.SECONDS.toNanos(10);

  /** Something that went wrong, and when, on the monotonic clock. */
  public record Event(String text, long atNs) {}

  /** An open connection; it is blocked while its socket takes no more. */
  public record Peer(String name, String doing, boolean blocked) {}

  private final Endpoint endpoint;
  private final Log.Topic events;
  private final Log.Topic refusals;
  private final Log.Topic losses;

  /** TCP connections now open; for a serial port, 1 while it is open. */
  public final AtomicLong connections = new AtomicLong();

  /** Connections and datagrams that the allow list, TLS or the limit on connections turned away. */
  public final AtomicLong barred = new AtomicLong();

  /** An output's datagrams that could not be sent, or its subscribers that were cut off. */
  public final AtomicLong lost = new AtomicLong();

  private volatile @Nullable InetSocketAddress address;
  private final Map<Channel, String> peers = new ConcurrentHashMap<>();
  private final @Nullable SslContext tls;
  private volatile String trouble = "not yet open";
  private volatile @Nullable Event lastLoss;
  private volatile @Nullable Event lastRefusal;
  private volatile LongSupplier unsent = () -> 0;
  private volatile @Nullable Supplier<byte[]> greeting;
  private final AtomicInteger accepted = new AtomicInteger();

  /** Frames that a serial or dialled output dropped, since it was too slow or was down. */
  public final AtomicLong dropped = new AtomicLong();

  private volatile long droppedNs;
  private boolean held;

  public LinkState(Endpoint endpoint, Log log) {
    this.endpoint = endpoint;
    TlsFiles files = endpoint.access().tls();
    tls = files == null ? null : files.context(endpoint.scheme() == Endpoint.Scheme.TCP);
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

  /** When the last of those was dropped, on the monotonic clock. */
  public long droppedNs() {
    return droppedNs;
  }

  /** Why a link that is dialled or opened is down, if it is. */
  public String trouble() {
    return trouble;
  }

  public @Nullable Event lastLoss() {
    return lastLoss;
  }

  public @Nullable Event lastRefusal() {
    return lastRefusal;
  }

  /** Frames of this run that an output has yet to forward. */
  public long unsent() {
    return unsent.getAsLong();
  }

  public List<Peer> peers() {
    return peers.entrySet().stream()
        .map(entry -> peer(entry.getKey(), entry.getValue()))
        .sorted(Comparator.comparing(Peer::name))
        .toList();
  }

  /** Sets the bytes to send first on each new connection. */
  public void greetWith(Supplier<byte[]> bytes) {
    greeting = bytes;
  }

  /** Stops reading its connections, or starts again. Only the loop's thread may call this. */
  public void holdBack(boolean hold) {
    if (hold != held) {
      held = hold;
      peers.keySet().forEach(channel -> TcpArrivals.holdBack(channel, hold));
    }
  }

  @Nullable SslContext tls() {
    return tls;
  }

  void trouble(String cause) {
    trouble = cause;
  }

  void countUnsent(LongSupplier count) {
    unsent = count;
  }

  void describe(Channel channel, String doing) {
    peers.replace(channel, doing);
  }

  public void say(String message) {
    events.say(message);
  }

  public void bar(String message) {
    barred.incrementAndGet();
    trouble = message;
    lastRefusal = new Event(message, System.nanoTime());
    refusals.say(message);
  }

  public void lose(String message) {
    lastLoss = new Event(message, System.nanoTime());
    lost.incrementAndGet();
    losses.say(message);
  }

  /**
   * Counts a dropped frame. It allocates nothing, as the correcting thread may call it for each.
   */
  void dropStale() {
    long nowNs = System.nanoTime();
    boolean first = dropped.get() == 0 || nowNs - droppedNs > QUIET_NS;
    droppedNs = nowNs;
    dropped.incrementAndGet();
    if (first) {
      losses.say("frames are being dropped, as the line is down or too slow for them");
    }
  }

  void cutOff(Channel subscriber, String cause) {
    lose(Sockets.peerName(subscriber) + " was cut off: " + cause);
    Sockets.close(subscriber);
  }

  boolean admits(InetSocketAddress peer) {
    if (endpoint.admits(peer.getAddress())) {
      return true;
    }
    bar(NetUtil.toSocketAddressString(peer) + " is not in the allow list");
    return false;
  }

  /** Counts a new connection against the limit, or refuses it. */
  boolean hasRoom(Channel channel) {
    int most = endpoint.access().mostConnections();
    if (accepted.getAndUpdate(open -> Math.min(most, open + 1)) == most) {
      bar(Sockets.peerName(channel) + " is turned away: " + most + " connections are open");
      return false;
    }
    channel.closeFuture().addListener(closed -> accepted.decrementAndGet());
    return true;
  }

  /** Counts and logs a connection for as long as it is open. */
  @SuppressWarnings("FutureReturnValueIgnored") // a failed write closes the channel
  void track(Channel channel) {
    peers.put(channel, LIVE);
    channel.config().setAutoRead(!held);
    if (greeting != null) {
      channel.writeAndFlush(Unpooled.wrappedBuffer(greeting.get()));
    }
    String peer = Sockets.peerName(channel);
    connections.incrementAndGet();
    say(peer + " connected");
    channel
        .closeFuture()
        .addListener(
            closed -> {
              peers.remove(channel);
              trouble = peer + " hung up";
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

  private static Peer peer(Channel channel, String doing) {
    return new Peer(Sockets.peerName(channel), doing, !channel.isWritable());
  }

  void bound(InetSocketAddress to) {
    address = to;
  }
}
