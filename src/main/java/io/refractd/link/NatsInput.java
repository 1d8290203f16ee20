package io.refractd.link;

import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.JetStreamSubscription;
import io.nats.client.Message;
import io.nats.client.PushSubscribeOptions;
import io.nats.client.api.ConsumerConfiguration;
import io.nats.client.api.DeliverPolicy;
import java.io.IOException;
import java.time.Duration;
import java.util.function.BiConsumer;

/**
 * Reads what stations have forwarded to JetStream, and goes on from the same place after an outage.
 */
public final class NatsInput implements Source {
  private static final Duration POLL = Duration.ofMillis(200);

  private final Link link;
  private final String subject;
  private final BiConsumer<String, byte[]> messages;
  private final Retrier retrier;

  /** In the stream's own numbering; 0 until it is known. */
  private long next;

  /**
   * Starts to read.
   *
   * @param station a name, or {@code *} for all
   * @param fromStart whether to begin with all that the stream holds
   * @param messages gets each one's station and bytes
   */
  public NatsInput(
      Link link, String station, boolean fromStart, BiConsumer<String, byte[]> messages) {
    this.link = link;
    this.messages = messages;
    subject = Nats.PREFIX + "." + station + ".*";
    next = fromStart ? 1 : 0;
    retrier = new Retrier(link, 2000);
    retrier.start("refractd-nats", this::attempt);
  }

  @Override
  public void close() {
    retrier.stop();
  }

  @SuppressWarnings("try") // an interrupt while it closes ends the attempt, as it should
  private void attempt() throws IOException, InterruptedException {
    try (Connection server = Nats.connect(link)) {
      JetStreamManagement streams = server.jetStreamManagement();
      String stream = Nats.streamOf(streams, subject);
      if (stream == null) {
        next = 1;
        throw new IOException("no stream holds " + subject + " yet");
      }
      long end = streams.getStreamInfo(stream).getStreamState().getLastSequence() + 1;
      next = next == 0 ? end : Math.min(next, end);
      ConsumerConfiguration from =
          ConsumerConfiguration.builder()
              .deliverPolicy(DeliverPolicy.ByStartSequence)
              .startSequence(next)
              .build();
      JetStreamSubscription subscription =
          server
              .jetStream()
              .subscribe(
                  subject,
                  PushSubscribeOptions.builder().stream(stream)
                      .ordered(true)
                      .configuration(from)
                      .build());
      link.connections().set(1);
      link.say("reading the stream " + stream);
      while (!retrier.isStopped() && server.getStatus() == Connection.Status.CONNECTED) {
        Message message = subscription.nextMessage(POLL);
        if (message != null) {
          next = message.metaData().streamSequence() + 1;
          messages.accept(message.getSubject().split("\\.", -1)[1], message.getData());
        }
      }
    } catch (JetStreamApiException e) {
      throw new IOException(e.getErrorDescription(), e);
    } finally {
      link.connections().set(0);
    }
  }
}
