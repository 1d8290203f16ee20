package io.refractd.daemon.link;

import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import io.nats.client.Message;
import io.nats.client.api.MessageGetRequest;
import io.nats.client.api.MessageInfo;
import io.nats.client.impl.Headers;
import io.refractd.sample.frame.StreamPosition;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Asks a stream's leader which of a station's frames it holds. The library's own calls would use a
 * direct read where the stream allows one, which needs another permission and may reach a replica
 * that lags.
 */
record NatsStoredFrames(Connection server, String stream, String station) {
  static final String ID = "Nats-Msg-Id";
  private static final int NO_MESSAGE = 10_037;
  private static final Pattern FRAME_ID = Pattern.compile("(.*):(\\d{1,10}):(\\d{1,18})");

  /** A frame, and its index in the stream's own numbering, which all its stations share. */
  record Stored(StreamPosition position, long index) {}

  static String subject(String station, String sensor) {
    return NatsConnections.PREFIX + "." + station + "." + sensor;
  }

  @Nullable Stored last() throws IOException, InterruptedException {
    MessageInfo message = ask(MessageGetRequest.lastForSubject(subject(station, "*")));
    return message == null ? null : frame(message);
  }

  @Nullable Stored firstAfter(long index) throws IOException, InterruptedException {
    for (long after = index; ; ) {
      MessageInfo message = ask(MessageGetRequest.nextForSubject(after + 1, subject(station, "*")));
      Stored frame = message == null ? null : frame(message);
      if (message == null || frame != null) {
        return frame;
      }
      after = message.getSeq();
    }
  }

  /** The last frame of the run that was forwarded before this frame's, found by bisection. */
  @Nullable Stored endOfRunBefore(Stored frame) throws IOException, InterruptedException {
    Stored found = null;
    long low = 0;
    long high = frame.index() - 1;
    while (low < high) {
      long middle = (low + high) >>> 1;
      Stored next = firstAfter(middle);
      if (next == null || next.index() > high || next.position().run() == frame.position().run()) {
        high = middle;
      } else {
        found = next;
        low = next.index();
      }
    }
    return found;
  }

  private @Nullable MessageInfo ask(MessageGetRequest question)
      throws IOException, InterruptedException {
    Message answer =
        server.request(
            "$JS.API.STREAM.MSG.GET." + stream, question.serialize(), NatsConnections.PATIENCE);
    if (answer == null) {
      throw new IOException("the server does not say which frames the stream has");
    }
    try {
      return new MessageInfo(answer, stream, false).throwOnHasError();
    } catch (JetStreamApiException e) {
      if (e.getApiErrorCode() == NO_MESSAGE) {
        return null;
      }
      throw new IOException(e.getErrorDescription(), e);
    }
  }

  private @Nullable Stored frame(MessageInfo message) {
    Headers headers = message.getHeaders();
    Matcher id = FRAME_ID.matcher(headers == null ? "" : String.valueOf(headers.getFirst(ID)));
    if (!id.matches() || !id.group(1).equals(station)) {
      return null;
    }
    return new Stored(
        new StreamPosition(Long.parseLong(id.group(2)), Long.parseLong(id.group(3))),
        message.getSeq());
  }
}
