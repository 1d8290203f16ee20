package io.refractd.daemon.link;

import io.nats.client.Connection;
import io.nats.client.JetStream;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.api.PublishAck;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.api.StreamInfo;
import io.nats.client.impl.Headers;
import io.refractd.daemon.engine.FrameHistory;
import io.refractd.format.wire.Encoder;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.Station;
import io.refractd.support.text.TextBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/**
 * Forwards past and new frames to a JetStream stream, on a thread of its own. On each connection it
 * asks the stream which of this station's frames it has, and goes on from there. So none is
 * repeated, even after an outage that outlasts the stream's own check for duplicates.
 */
public final class NatsOutput implements AutoCloseable {
  private static final String NEW_STREAM = "REFRACTD";
  private static final int BATCH = 1000;
  private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long SAVE_NS = TimeUnit.SECONDS.toNanos(5);

  private record Sent(StreamPosition position, CompletableFuture<PublishAck> ack) {}

  private final LinkState link;
  private final FrameHistory history;
  private final String station;
  private final Station.Output output;
  private final NatsProgress progress;
  private final Reconnector reconnector;

  /** Starts to forward, and keeps a bookmark file in {@code folder}. It retries until closed. */
  public NatsOutput(
      LinkState link, FrameHistory history, Path folder, String station, Station.Output output) {
    this.link = link;
    this.history = history;
    this.station = station;
    this.output = output;
    String firstServer = link.endpoint().servers().get(0).url();
    progress =
        new NatsProgress(
            folder.resolve(firstServer.replaceAll("[^\\w.]+", "-") + ".sent"), history);
    link.countUnsent(this::unsent);
    reconnector = new Reconnector(link, 2000);
    NatsConnections servers = new NatsConnections(link);
    reconnector.start("refractd-nats", () -> servers.withServer(this::resume));
  }

  @Override
  public void close() {
    OutputTransport.linger(() -> link.connections.get() > 0 && unsent() > 0);
    reconnector.stop();
  }

  private long unsent() {
    StreamPosition next = history.next();
    StreamPosition done = progress.next();
    return Math.max(0, next.sequence() - (done.run() == next.run() ? done.sequence() : 1));
  }

  private void resume(Connection server)
      throws IOException, InterruptedException, JetStreamApiException {
    StreamInfo stream = stream(server.jetStreamManagement());
    String name = stream.getConfiguration().getName();
    progress.reconcile(
        new NatsStoredFrames(server, name, station), stream.getCreateTime().toInstant().toString());
    StreamPosition from = progress.next();
    StreamPosition end = history.next();
    if (from.run() == end.run() && from.sequence() > end.sequence()) {
      link.lose(
          "the stream already has frame "
              + (from.sequence() - 1)
              + " of this run, so new ones up to it are left out. If the journal is from a backup,"
              + " stop the daemon and delete its 'head'");
    }
    FrameHistory.Cursor found = history.from(from);
    try (FrameHistory.Cursor cursor = found == null ? history.oldest() : found) {
      forward(server, cursor, name);
    } finally {
      progress.save();
    }
  }

  private StreamInfo stream(JetStreamManagement streams) throws IOException, JetStreamApiException {
    List<String> names = streams.getStreamNames(subject("*"));
    if (!names.isEmpty()) {
      return streams.getStreamInfo(names.get(0));
    }
    try {
      String all = NatsConnections.PREFIX + ".>";
      return streams.addStream(
          StreamConfiguration.builder().name(NEW_STREAM).subjects(all).build());
    } catch (JetStreamApiException e) {
      throw new IOException(
          "no stream takes " + subject("*") + ", and none can be made: " + e.getErrorDescription(),
          e);
    }
  }

  private void forward(Connection server, FrameHistory.Cursor cursor, String stream)
      throws IOException, InterruptedException {
    JetStream jetStream = server.jetStream();
    Encoder encoder = output.frameEncoder();
    encoder.reportLossesTo(link::lose);
    TextBuffer text = new TextBuffer(1024);
    long savedNs = System.nanoTime();
    StreamPosition read = progress.next();
    // After a failure one frame goes alone, and the link counts as up only once that is taken.
    boolean trying = progress.isInDoubt();
    while (!reconnector.isStopped() && server.getStatus() == Connection.Status.CONNECTED) {
      if (!trying && link.connections.getAndSet(1) == 0) {
        String at =
            link.url().equals(server.getConnectedUrl()) ? "" : " at " + server.getConnectedUrl();
        link.say("forwarding to the stream " + stream + at);
      }
      StreamPosition end = history.next();
      List<Sent> batch = new ArrayList<>();
      while (batch.size() < (trying ? 1 : BATCH) && read.isBefore(end)) {
        Sample frame = cursor.next();
        StreamPosition next = frame == null ? end : StreamPosition.of(frame);
        long skipped = next.sequence() - (next.run() == read.run() ? read.sequence() : 1);
        if (skipped > 0 && read.run() != 0) {
          String missing = skipped + " frames before " + next.sequence();
          link.lose(missing + " are not in the journal, so cannot be forwarded");
        }
        if (frame == null) {
          read = end;
          break;
        }
        if (output.takes(frame.sensor())) {
          encoder.encode(frame, text.clear());
        }
        if (output.takes(frame.sensor()) && text.length() > 0 && progress.take(next)) {
          String id = station + ":" + frame.run() + ":" + frame.sequence();
          Headers headers = new Headers().put(NatsStoredFrames.ID, id);
          byte[] body = Arrays.copyOf(text.bytes(), text.length());
          batch.add(
              new Sent(next, jetStream.publishAsync(subject("" + frame.sensor()), headers, body)));
        }
        read = new StreamPosition(frame.run(), frame.sequence() + 1);
      }
      settle(server, batch);
      progress.reached(read, !read.isBefore(end));
      trying = false;
      if (!batch.isEmpty() && System.nanoTime() - savedNs > SAVE_NS) {
        savedNs = System.nanoTime();
        progress.save();
      }
      if (batch.size() < BATCH) {
        LockSupport.parkNanos(POLL_NS);
      }
    }
  }

  private void settle(Connection server, List<Sent> batch)
      throws IOException, InterruptedException {
    for (Sent sent : batch) {
      try {
        PublishAck ack = sent.ack().get(NatsConnections.PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        progress.stored(new NatsStoredFrames.Stored(sent.position(), ack.getSeqno()));
      } catch (ExecutionException | TimeoutException | CancellationException e) {
        String refusal = server.getLastError();
        if (refusal == null
            && !(e instanceof ExecutionException
                && server.getStatus() == Connection.Status.CONNECTED)) {
          throw new IOException("the server has stopped answering", e);
        }
        String cause = NatsConnections.cause(e);
        throw new IOException("the server refuses frames: " + Objects.toString(refusal, cause), e);
      }
    }
  }

  private String subject(String sensor) {
    return NatsStoredFrames.subject(station, sensor);
  }
}
