package io.refractd.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nats.client.Connection;
import io.nats.client.JetStream;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.api.PublishAck;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.api.StreamInfo;
import io.nats.client.impl.Headers;
import io.refractd.config.OutputFormat;
import io.refractd.format.Encoder;
import io.refractd.frame.Corrected;
import io.refractd.frame.Position;
import io.refractd.journal.Cursor;
import io.refractd.journal.Journal;
import io.refractd.text.TextBuffer;
import io.refractd.text.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
 * Forwards the journal to a JetStream stream, on a thread of its own. After each connection it asks
 * the stream for this station's last frame and goes on from there, so an outage longer than the
 * stream's memory for message ids repeats nothing either.
 */
final class NatsOutput implements Outlet {
  private static final String NEW_STREAM = "REFRACTD";
  private static final String ID = "Nats-Msg-Id";
  private static final int NO_MESSAGE = 10_037;
  private static final int BATCH = 1000;
  private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long SAVE_NS = TimeUnit.SECONDS.toNanos(5);
  private static final long LINGER_NS = TimeUnit.MILLISECONDS.toNanos(400);

  private record Sent(Position position, CompletableFuture<PublishAck> ack) {}

  private final Link link;
  private final Journal journal;
  private final String station;
  private final OutputFormat format;
  private final Path bookmark;
  private final Retrier retrier;

  /** All before this is in the stream. */
  private volatile Position stored = new Position(0, 1);

  /** The first frame that the server refused; it may have taken later ones. */
  private @Nullable Position refused;

  NatsOutput(Link link, Journal journal, String station, OutputFormat format) {
    this.link = link;
    this.journal = journal;
    this.station = station;
    this.format = format;
    bookmark =
        journal.directory().resolve(link.endpoint().url().replaceAll("[^\\w.]+", "-") + ".sent");
    link.countUnsent(this::unsent);
    retrier = new Retrier(link, 2000);
    retrier.start("refractd-nats", this::attempt);
  }

  @Override
  public boolean isHeard() {
    return false;
  }

  @Override
  public void write(byte[] frame, int length) {
    // It reads the journal instead.
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    long startNs = System.nanoTime();
    while (link.connections().get() > 0
        && unsent() > 0
        && System.nanoTime() - startNs < LINGER_NS) {
      LockSupport.parkNanos(POLL_NS);
    }
    retrier.stop();
  }

  private long unsent() {
    Position next = journal.next();
    Position done = stored;
    return Math.max(0, next.sequence() - (done.run() == next.run() ? done.sequence() : 1));
  }

  @SuppressWarnings("try") // an interrupt while it closes ends the attempt, as it should
  private void attempt() throws IOException, InterruptedException {
    try (Connection server = Nats.connect(link)) {
      JetStreamManagement streams = server.jetStreamManagement();
      String name = Nats.streamOf(streams, subject("*"));
      StreamInfo stream =
          name != null
              ? streams.getStreamInfo(name)
              : streams.addStream(
                  StreamConfiguration.builder()
                      .name(NEW_STREAM)
                      .subjects(Nats.PREFIX + ".>")
                      .build());
      String born = stream.getCreateTime().toInstant().toString();
      Position last = last(streams, stream.getConfiguration().getName());
      Position from = last == null ? saved(born) : new Position(last.run(), last.sequence() + 1);
      if (refused != null
          && from != null
          && refused.run() == from.run()
          && refused.sequence() < from.sequence()) {
        from = refused;
      }
      Cursor found = from == null ? null : Cursor.at(journal.directory(), from);
      stored = found == null || from == null ? new Position(0, 1) : from;
      try (Cursor cursor = found == null ? Cursor.oldest(journal.directory()) : found) {
        link.connections().set(1);
        link.say("forwarding to the stream " + stream.getConfiguration().getName());
        forward(server, cursor, born);
      }
    } catch (JetStreamApiException e) {
      throw new IOException(e.getErrorDescription(), e);
    } finally {
      link.connections().set(0);
    }
  }

  private void forward(Connection server, Cursor cursor, String born)
      throws IOException, InterruptedException {
    JetStream jetStream = server.jetStream();
    Encoder encoder = format.encoder();
    TextBuffer text = new TextBuffer(1024);
    long savedNs = System.nanoTime() - SAVE_NS;
    Position saved = stored;
    while (!retrier.isStopped() && server.getStatus() == Connection.Status.CONNECTED) {
      Position end = journal.next();
      Position read = stored;
      List<Sent> batch = new ArrayList<>();
      while (batch.size() < BATCH && read.isBefore(end)) {
        Corrected frame = cursor.next();
        if (frame == null) {
          read = end;
          break;
        }
        encoder.encode(frame, text.clear());
        Headers id = new Headers().put(ID, station + ":" + frame.run() + ":" + frame.sequence());
        batch.add(
            new Sent(
                Position.of(frame),
                jetStream.publishAsync(
                    subject("" + frame.sensor()), id, Arrays.copyOf(text.bytes(), text.length()))));
        read = new Position(frame.run(), frame.sequence() + 1);
      }
      settle(batch);
      stored = read;
      if (!read.equals(saved) && System.nanoTime() - savedNs > SAVE_NS) {
        saved = read;
        savedNs = System.nanoTime();
        save(born + " " + read.run() + " " + read.sequence());
      }
      if (batch.size() < BATCH) {
        LockSupport.parkNanos(POLL_NS);
      }
    }
  }

  private void settle(List<Sent> batch) throws IOException, InterruptedException {
    for (Sent sent : batch) {
      try {
        sent.ack().get(Nats.PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
      } catch (ExecutionException | TimeoutException | CancellationException e) {
        Throwable cause = e;
        while (cause.getCause() != null) {
          cause = cause.getCause();
        }
        if (cause instanceof JetStreamApiException || Words.cause(cause).contains("503")) {
          refused = sent.position();
          throw new IOException("the stream refuses frames: " + Words.cause(cause), e);
        }
        throw new IOException("the server has stopped answering", e);
      }
      refused = null;
    }
  }

  private String subject(String sensor) {
    return Nats.PREFIX + "." + station + "." + sensor;
  }

  private @Nullable Position last(JetStreamManagement streams, String stream)
      throws IOException, JetStreamApiException {
    try {
      Headers headers = streams.getLastMessage(stream, subject("*")).getHeaders();
      String id = headers == null ? null : headers.getFirst(ID);
      return id == null ? null : position(id, station, ":");
    } catch (JetStreamApiException e) {
      if (e.getApiErrorCode() == NO_MESSAGE) {
        return null;
      }
      throw e;
    }
  }

  /** For when this very stream has let all our frames expire, and must not get them again. */
  private @Nullable Position saved(String born) throws IOException {
    return Files.exists(bookmark)
        ? position(Files.readString(bookmark, ISO_8859_1), born, " ")
        : null;
  }

  private void save(String text) {
    try {
      Files.writeString(bookmark, text);
    } catch (IOException e) {
      // The journal reports a full disk; forwarding need not stop for it.
    }
  }

  private static @Nullable Position position(String text, String owner, String separator) {
    Matcher parts =
        Pattern.compile(
                Pattern.quote(owner) + separator + "(\\d{1,10})" + separator + "(\\d{1,18})")
            .matcher(text);
    return parts.matches()
        ? new Position(Long.parseLong(parts.group(1)), Long.parseLong(parts.group(2)))
        : null;
  }
}
