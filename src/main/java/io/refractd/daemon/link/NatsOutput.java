package io.refractd.daemon.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nats.client.Connection;
import io.nats.client.JetStream;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.Message;
import io.nats.client.api.MessageGetRequest;
import io.nats.client.api.MessageInfo;
import io.nats.client.api.PublishAck;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.api.StreamInfo;
import io.nats.client.impl.Headers;
import io.refractd.daemon.engine.FrameHistory;
import io.refractd.format.wire.Encoder;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.Station;
import io.refractd.support.text.TextBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Forwards past and new frames to a JetStream stream, on a thread of its own. On each connection it
 * asks the stream for this station's last frame and goes on from there. So no frame is repeated,
 * even after an outage that outlasts the stream's own check for duplicates.
 */
public final class NatsOutput implements AutoCloseable {
  private static final String NEW_STREAM = "REFRACTD";
  private static final String ID = "Nats-Msg-Id";
  private static final int NO_MESSAGE = 10_037;
  private static final int BATCH = 1000;
  private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long SAVE_NS = TimeUnit.SECONDS.toNanos(5);

  private record Sent(StreamPosition position, CompletableFuture<PublishAck> ack) {}

  private final LinkState link;
  private final FrameHistory history;
  private final String station;
  private final Station.Output output;
  private final Path bookmark;
  private final Reconnector reconnector;

  /** Every frame before this position is in the stream. */
  private volatile StreamPosition stored = new StreamPosition(0, 1);

  /** Whether the server refused the frame at {@link #stored}, and which later ones it took. */
  private boolean refused;

  private final Set<StreamPosition> taken = new HashSet<>();

  /** The creation time of the stream that {@link #stored} refers to, which identifies it. */
  private String streamCreated = "";

  /** Starts to forward, and keeps a bookmark file in {@code folder}. It retries until closed. */
  public NatsOutput(
      LinkState link, FrameHistory history, Path folder, String station, Station.Output output) {
    this.link = link;
    this.history = history;
    this.station = station;
    this.output = output;
    bookmark = folder.resolve(link.endpoint().url().replaceAll("[^\\w.]+", "-") + ".sent");
    link.countUnsent(this::unsent);
    reconnector = new Reconnector(link, 2000);
    reconnector.start("refractd-nats", () -> NatsConnections.withServer(link, this::resume));
  }

  @Override
  public void close() {
    OutputTransport.linger(() -> link.connections().get() > 0 && unsent() > 0);
    reconnector.stop();
  }

  private long unsent() {
    StreamPosition next = history.next();
    StreamPosition done = stored;
    return Math.max(0, next.sequence() - (done.run() == next.run() ? done.sequence() : 1));
  }

  private void resume(Connection server)
      throws IOException, InterruptedException, JetStreamApiException {
    StreamInfo stream = stream(server.jetStreamManagement());
    String name = stream.getConfiguration().getName();
    StreamPosition from = start(stream.getCreateTime().toInstant().toString(), last(server, name));
    FrameHistory.Cursor found = from == null ? null : history.from(from);
    stored = from == null ? new StreamPosition(0, 1) : from;
    try (FrameHistory.Cursor cursor = found == null ? history.oldest() : found) {
      forward(server, cursor, name);
    } finally {
      save();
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

  /** Decides where to resume forwarding; null means at the oldest frame that is kept. */
  private @Nullable StreamPosition start(String created, @Nullable StreamPosition last)
      throws IOException {
    boolean sameStream = created.equals(streamCreated);
    streamCreated = created;
    refused &= sameStream;
    if (!refused) {
      taken.clear();
    }
    if (refused || last == null) {
      // A stream that has let all our frames expire must not get them again.
      return sameStream
          ? stored
          : Files.exists(bookmark)
              ? position(Files.readString(bookmark, ISO_8859_1), streamCreated, " ")
              : null;
    }
    if (!last.isBefore(history.next())) {
      link.lose(
          "the stream already has frame "
              + last.sequence()
              + " of this run, so new ones up to it are left out. If the journal is from a backup,"
              + " stop the daemon and delete its 'head'");
    }
    return new StreamPosition(last.run(), last.sequence() + 1);
  }

  private void forward(Connection server, FrameHistory.Cursor cursor, String stream)
      throws IOException, InterruptedException {
    JetStream jetStream = server.jetStream();
    Encoder encoder = output.frameEncoder();
    TextBuffer text = new TextBuffer(1024);
    long savedNs = System.nanoTime();
    while (!reconnector.isStopped() && server.getStatus() == Connection.Status.CONNECTED) {
      if (!refused && link.connections().getAndSet(1) == 0) {
        link.say("forwarding to the stream " + stream);
      }
      StreamPosition end = history.next();
      StreamPosition read = stored;
      List<Sent> batch = new ArrayList<>();
      while (batch.size() < (refused ? 1 : BATCH) && read.isBefore(end)) {
        CorrectedFrame frame = cursor.next();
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
        if (output.takes(frame.sensor()) && text.length() > 0 && !taken.remove(next)) {
          Headers id = new Headers().put(ID, station + ":" + frame.run() + ":" + frame.sequence());
          byte[] body = Arrays.copyOf(text.bytes(), text.length());
          batch.add(new Sent(next, jetStream.publishAsync(subject("" + frame.sensor()), id, body)));
        }
        read = new StreamPosition(frame.run(), frame.sequence() + 1);
      }
      settle(server, batch);
      stored = read;
      if (!batch.isEmpty() && System.nanoTime() - savedNs > SAVE_NS) {
        savedNs = System.nanoTime();
        save();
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
        sent.ack().get(NatsConnections.PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
      } catch (ExecutionException | TimeoutException | CancellationException e) {
        stored = sent.position();
        try {
          server.flush(NatsConnections.PATIENCE);
        } catch (TimeoutException | IllegalStateException gone) {
          throw new IOException("the server has stopped answering", gone);
        }
        // The server is up, so it refused this frame. It may have taken later ones, so the next
        // attempt must resume here and not after the stream's last frame.
        refused = true;
        batch.stream()
            .filter(other -> other.ack().isDone() && !other.ack().isCompletedExceptionally())
            .forEach(other -> taken.add(other.position()));
        throw new IOException(
            "the server refuses frames: "
                + (e instanceof TimeoutException
                    ? Objects.toString(server.getLastError(), "no answer")
                    : NatsConnections.cause(e)),
            e);
      }
    }
    refused = false;
  }

  private String subject(String sensor) {
    return NatsConnections.PREFIX + "." + station + "." + sensor;
  }

  /**
   * Asks the stream's leader for our last frame. The library's own call would use a direct read
   * where the stream allows one, which needs another permission and may reach a replica that lags.
   */
  private @Nullable StreamPosition last(Connection server, String stream)
      throws IOException, InterruptedException, JetStreamApiException {
    byte[] question = MessageGetRequest.lastForSubject(subject("*")).serialize();
    Message answer =
        server.request("$JS.API.STREAM.MSG.GET." + stream, question, NatsConnections.PATIENCE);
    if (answer == null) {
      throw new IOException("the server does not say what the stream's last frame is");
    }
    try {
      Headers headers = new MessageInfo(answer, stream, false).throwOnHasError().getHeaders();
      String id = headers == null ? null : headers.getFirst(ID);
      return id == null ? null : position(id, station, ":");
    } catch (JetStreamApiException e) {
      if (e.getApiErrorCode() == NO_MESSAGE) {
        return null;
      }
      throw e;
    }
  }

  private void save() {
    try {
      Path part = bookmark.resolveSibling(bookmark.getFileName() + ".part");
      Files.writeString(part, streamCreated + " " + stored.run() + " " + stored.sequence());
      Files.move(part, bookmark, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // The journal reports a full disk; forwarding need not stop for it.
    }
  }

  private static @Nullable StreamPosition position(String text, String owner, String separator) {
    String numbers = separator + "(\\d{1,10})" + separator + "(\\d{1,18})";
    Matcher parts = Pattern.compile(Pattern.quote(owner) + numbers).matcher(text);
    return parts.matches()
        ? new StreamPosition(Long.parseLong(parts.group(1)), Long.parseLong(parts.group(2)))
        : null;
  }
}
