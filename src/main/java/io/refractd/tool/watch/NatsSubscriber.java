package io.refractd.tool.watch;

import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.JetStreamSubscription;
import io.nats.client.Message;
import io.nats.client.PushSubscribeOptions;
import io.nats.client.api.ConsumerConfiguration;
import io.nats.client.api.DeliverPolicy;
import io.refractd.daemon.link.InputTransport;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.NatsConnections;
import io.refractd.daemon.link.Reconnector;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;

/**
 * Reads what stations have forwarded to JetStream, from every stream that holds any of them, and
 * goes on from the same places after an outage.
 */
final class NatsSubscriber implements InputTransport {
  private static final int FILTER_NOT_A_SUBSET = 10_093;
  private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long LOOK_FOR_STREAMS_NS = TimeUnit.SECONDS.toNanos(2);

  private final LinkState link;
  private final String station;
  private final String subject;
  private final BiConsumer<String, byte[]> messages;
  private final Reconnector retrier;

  /** The next message of each stream, in that stream's own numbering. */
  private final Map<String, Long> next = new HashMap<>();

  /** A stream that is made after the first look is read whole, even by a live watch. */
  private boolean fromStart;

  private boolean subscribed;
  private volatile boolean admitted;

  /**
   * Starts to read.
   *
   * @param station a name, or {@code *} for all
   * @param fromStart whether to begin with all that the streams hold
   * @param messages gets each one's station and bytes
   */
  NatsSubscriber(
      LinkState link, String station, boolean fromStart, BiConsumer<String, byte[]> messages) {
    this.link = link;
    this.station = station;
    this.messages = messages;
    subject = NatsConnections.PREFIX + "." + station + ".*";
    this.fromStart = fromStart;
    retrier = new Reconnector(link, 2000);
    NatsConnections servers = new NatsConnections(link);
    retrier.start("refractd-nats", () -> servers.withServer(this::read));
  }

  /** Fails if no server has let it read so far, since that must not pass for a quiet network. */
  void checkAdmitted() throws IOException {
    if (!admitted) {
      throw new IOException("nothing could be read from " + link.url() + ": " + link.trouble());
    }
  }

  @Override
  public void close() {
    retrier.stop();
  }

  /** Reads until the connection fails or the set of streams changes; then it is called again. */
  private void read(Connection server)
      throws IOException, InterruptedException, JetStreamApiException {
    JetStreamManagement streams = server.jetStreamManagement();
    Set<String> names = names(streams);
    next.keySet().retainAll(names);
    for (String name : names) {
      long end = streams.getStreamInfo(name).getStreamState().getLastSequence() + 1;
      next.put(name, Math.min(end, next.getOrDefault(name, fromStart ? 1 : end)));
    }
    fromStart = true;
    admitted = subscribed || names.isEmpty();
    if (names.isEmpty()) {
      throw new IOException("no stream holds " + subject + " yet");
    }
    List<JetStreamSubscription> subscriptions = new ArrayList<>();
    for (Map.Entry<String, Long> place : next.entrySet()) {
      subscriptions.add(subscribe(server, place.getKey(), place.getValue()));
    }
    subscribed = true;
    admitted = true;
    link.connections.set(1);
    link.say("reading the stream" + (names.size() > 1 ? "s " : " ") + String.join(", ", names));
    long lookedNs = System.nanoTime();
    while (!retrier.isStopped()
        && server.getStatus() == Connection.Status.CONNECTED
        && server.getLastError() == null) {
      if (!takeOneOfEach(subscriptions)) {
        LockSupport.parkNanos(POLL_NS);
      }
      if (System.nanoTime() - lookedNs > LOOK_FOR_STREAMS_NS) {
        if (!names.equals(names(streams))) {
          return;
        }
        lookedNs = System.nanoTime();
      }
    }
  }

  private Set<String> names(JetStreamManagement streams) throws IOException, JetStreamApiException {
    return new TreeSet<>(streams.getStreamNames(subject));
  }

  private JetStreamSubscription subscribe(Connection server, String stream, long sequence)
      throws IOException, JetStreamApiException {
    ConsumerConfiguration from =
        ConsumerConfiguration.builder()
            .deliverPolicy(DeliverPolicy.ByStartSequence)
            .startSequence(sequence)
            // The library starts a new consumer after three missed heartbeats, as when its server
            // dies.
            .flowControl(Duration.ofSeconds(1))
            .build();
    PushSubscribeOptions options =
        PushSubscribeOptions.builder().stream(stream).ordered(true).configuration(from).build();
    try {
      return server.jetStream().subscribe(subject, options);
    } catch (JetStreamApiException e) {
      if (e.getApiErrorCode() != FILTER_NOT_A_SUBSET) {
        throw e;
      }
      // Server 2.9 refuses a filter that only overlaps the stream's subjects, so use a wider one.
      return server.jetStream().subscribe(NatsConnections.PREFIX + ".>", options);
    }
  }

  /** Takes a message from each stream, so that a busy one hides no other. False if none had one. */
  private boolean takeOneOfEach(List<JetStreamSubscription> subscriptions)
      throws InterruptedException {
    boolean any = false;
    for (JetStreamSubscription subscription : subscriptions) {
      // The library takes a null time to mean no waiting.
      Message message = subscription.nextMessage(null);
      if (message != null) {
        any = true;
        next.put(subscription.getStreamName(), message.metaData().streamSequence() + 1);
        String[] tokens = message.getSubject().split("\\.", -1);
        if (tokens.length == 3 && (station.equals("*") || station.equals(tokens[1]))) {
          messages.accept(tokens[1], message.getData());
        }
      }
    }
    return any;
  }
}
