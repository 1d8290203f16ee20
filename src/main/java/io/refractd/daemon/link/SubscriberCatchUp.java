package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.refractd.daemon.engine.FrameHistory;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.SubscriberSink;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.ResumeRequest;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.Station;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextBuffer;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Brings a subscriber from the frame that it asks for up to the live stream. It notes ("pins") the
 * backlog's present end, and sends past frames up to there. If the backlog has moved on too far by
 * then, it repeats that. Another thread reads and encodes, so the loop only writes small pieces.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write closes the channel
final class SubscriberCatchUp {
  private static final int PIECE_BYTES = 8192;
  private static final long RESUME_TIMEOUT_S = 10;

  /**
   * Where past frames come from.
   *
   * @param correcting the thread that publishes, which alone can match a frame to a backlog's place
   * @param readers runs whatever reads the disk
   */
  record Source(
      FrameHistory history, Station.Output output, SocketLoop correcting, Executor readers) {}

  private final Channel channel;
  private final LinkState link;
  private final SubscriberBacklog backlog;
  private final Source source;
  private final LongConsumer goLive;
  private final Decoder decoder = new NativeFormat().newDecoder(new Requests());
  private final TextBuffer piece = new TextBuffer(2 * PIECE_BYTES);
  private final Future<?> resumeTimeout;
  private @Nullable HistoryEncoder encoder;
  // The three threads take turns with these, and each hands over by a task.
  private StreamPosition pinned = new StreamPosition(0, 0);
  private long pinnedPlace;
  private boolean asked;
  private boolean busy;

  SubscriberCatchUp(
      Channel channel,
      LinkState link,
      SubscriberBacklog backlog,
      Source source,
      LongConsumer goLive) {
    this.channel = channel;
    this.link = link;
    this.backlog = backlog;
    this.source = source;
    this.goLive = goLive;
    Runnable giveUp =
        () -> link.cutOff(channel, "it sent no Resume frame in " + RESUME_TIMEOUT_S + " s");
    resumeTimeout = channel.eventLoop().schedule(giveUp, RESUME_TIMEOUT_S, TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> end());
  }

  void hear(byte[] bytes) {
    if (!asked) {
      decoder.decode(bytes, 0, bytes.length);
    }
  }

  /** Asks for the next piece, if the subscriber can take one. */
  void proceed() {
    HistoryEncoder from = encoder;
    if (from == null || busy || !channel.isWritable()) {
      return;
    }
    busy = true;
    source.readers().execute(() -> readPiece(from));
  }

  private void readPiece(HistoryEncoder from) {
    try {
      boolean reached = from.fill(piece.clear(), PIECE_BYTES, pinned);
      channel.eventLoop().execute(() -> send(reached));
    } catch (IOException | RuntimeException e) {
      link.cutOff(channel, "the journal could not be read: " + MessageWording.cause(e));
    }
  }

  private void send(boolean reached) {
    if (piece.length() > 0) {
      channel.writeAndFlush(
          channel.alloc().directBuffer(piece.length()).writeBytes(piece.bytes(), 0, piece.length()),
          channel.voidPromise());
    }
    if (reached && backlog.written() - pinnedPlace <= backlog.queueBytes() / 4) {
      end();
      goLive.accept(pinnedPlace);
    } else if (reached) {
      pin(this::goOn);
    } else {
      goOn();
    }
  }

  private void goOn() {
    busy = false;
    proceed();
  }

  private void pin(Runnable then) {
    Runnable note =
        () -> {
          pinned = source.history().next();
          pinnedPlace = backlog.written();
          channel.eventLoop().execute(then);
        };
    source.correcting().post(note);
  }

  private void start(StreamPosition request) {
    long run = request.run() == 0 ? pinned.run() : request.run();
    StreamPosition first = new StreamPosition(run, request.sequence());
    encoder = new HistoryEncoder(source.history(), source.output().streamEncoder(), first);
    link.describe(channel, "catching up from the journal");
    proceed();
  }

  private void end() {
    resumeTimeout.cancel(false);
    if (encoder != null) {
      source.readers().execute(encoder::close);
    }
  }

  private final class Requests implements SubscriberSink {
    @Override
    public void resume(ResumeRequest request) {
      if (!asked) {
        asked = true;
        resumeTimeout.cancel(false);
        StreamPosition first = new StreamPosition(request.run(), request.fromSequence());
        pin(() -> start(first));
      }
    }

    @Override
    public void corrected(Sample frame) {
      warn("a corrected frame");
    }

    @Override
    public void unexpected(String what) {
      warn(what);
    }

    @Override
    public void warn(String message) {
      if (!asked && channel.isOpen()) {
        link.cutOff(channel, "it must start with a Resume frame (" + message + ")");
      }
    }
  }
}
