package io.refractd.tool.watch;

import io.refractd.daemon.link.InputTransport;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.format.record.RecordLayout;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.ResumeRequest;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.Endpoint;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Plays a navigation computer: it takes an output's frames in order, asks for any that it has
 * missed, and counts those that it cannot get.
 */
public final class StreamSubscriber implements AutoCloseable {
  /** How long to wait for a silent {@code resume} output before a gap in UDP counts as missed. */
  private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(3);

  private final SocketLoop loop = new SocketLoop("refractd-subscriber");
  private final Executor closer = BackgroundThreads.onDemand("refractd-subscriber");
  private final LinkState link;
  private final @Nullable LinkState fillerLink;
  private final InputTransport source;
  private final Log.Topic log;
  private final AnyFormatDecoder.Listener listener;
  private final AtomicLong missed = new AtomicLong();
  private volatile @Nullable InputTransport filler;
  private boolean heard;
  private long filledNs;
  private long run;
  private long nextSequence;

  /**
   * Subscribes to an output, by the URL that the station file gives it.
   *
   * @param resume where a UDP listener may fill its gaps, or null
   * @param from where to start; its run may be 0, and its sequence {@link ResumeRequest#LIVE}
   */
  public StreamSubscriber(
      Endpoint output,
      @Nullable Endpoint resume,
      StreamPosition from,
      Log log,
      AnyFormatDecoder.Listener listener)
      throws IOException {
    this.listener = listener;
    this.log = log.topic(output.url());
    run = from.run();
    nextSequence = from.sequence();
    link = link(output, log);
    fillerLink =
        resume == null || output.scheme() != Endpoint.Scheme.UDP ? null : link(resume, log);
    try {
      source = open(link);
    } catch (IOException e) {
      loop.close();
      throw e;
    }
  }

  public boolean isConnected() {
    return link.connections().get() > 0;
  }

  /** How many frames it has had to go without. */
  public long missed() {
    return missed.get();
  }

  @Override
  public void close() {
    CloseHelper.quietCloseAll(source, filler, loop);
  }

  private LinkState link(Endpoint output, Log to) {
    boolean dials = output.scheme() == Endpoint.Scheme.TCP;
    LinkState made =
        new LinkState(
            new Endpoint(
                output.url(),
                dials ? Endpoint.Scheme.TCP_CONNECT : output.scheme(),
                dials && output.isWildcard() ? "localhost" : output.host(),
                output.port(),
                output.options(),
                output.access()),
            to);
    // An output that does not resume ignores this.
    made.greetWith(() -> new ResumeRequest().run(run).fromSequence(nextSequence).seal());
    return made;
  }

  private InputTransport open(LinkState from) throws IOException {
    boolean lossy = from.endpoint().scheme() == Endpoint.Scheme.UDP;
    AnyFormatDecoder.Listener ordered =
        new AnyFormatDecoder.Listener() {
          @Override
          public void frame(CorrectedFrame frame) {
            if (reach(frame.run(), frame.sequence(), lossy)) {
              nextSequence++;
              listener.frame(frame);
            }
          }

          @Override
          public void heartbeat(Heartbeat heartbeat) {
            if (run == 0 && nextSequence == ResumeRequest.LIVE) {
              log.say("the daemon is alive; waiting for frame " + heartbeat.nextSequence());
            }
            long leftOutFrom = heartbeat.nextSequence() - heartbeat.leftOut();
            reach(heartbeat.run(), leftOutFrom, lossy);
            if (run == heartbeat.run() && nextSequence >= leftOutFrom) {
              nextSequence = Math.max(nextSequence, heartbeat.nextSequence());
            }
          }

          @Override
          public void line(String line) {
            listener.line(line);
          }

          @Override
          public @Nullable RecordLayout layout() {
            return listener.layout();
          }

          @Override
          public void record(byte[] bytes, int at) {
            listener.record(bytes, at);
          }
        };
    return InputTransport.open(from, loop, () -> new AnyFormatDecoder(ordered, log::say));
  }

  /**
   * Advances to a place in the stream. Returns false if that place is already behind, or if a gap
   * before it is still being filled.
   */
  private boolean reach(long itsRun, long sequence, boolean lossy) {
    boolean first = nextSequence == ResumeRequest.LIVE;
    boolean sameRun = run == itsRun || run == 0;
    boolean ahead = !first && (!sameRun || sequence > nextSequence);
    if (!lossy) {
      filledNs = System.nanoTime();
    } else if (ahead && isFilling()) {
      return false;
    } else if (filler != null) {
      closer.execute(filler::close);
      filler = null;
    }
    if (!first && !sameRun) {
      log.say("the daemon has started a new run; frames between the two may be missing");
      // If the run that was asked for never came, it counts as one more missed frame.
      missed.addAndGet(heard ? sequence - 1 : sequence);
    } else if (ahead) {
      missed.addAndGet(sequence - nextSequence);
      log.say("frames " + nextSequence + " to " + (sequence - 1) + " were missed");
    } else if (!first && sequence < nextSequence) {
      return false;
    }
    heard = true;
    run = itsRun;
    nextSequence = sequence;
    return true;
  }

  /** A {@code resume} output gives the gap and then the live stream, until UDP is in step again. */
  private boolean isFilling() {
    if (filler == null && fillerLink != null) {
      log.say("asking for the frames from " + nextSequence + " on");
      filledNs = System.nanoTime();
      try {
        filler = open(fillerLink);
      } catch (IOException e) {
        log.say(MessageWording.cause(e));
      }
    }
    return filler != null && System.nanoTime() - filledNs < PATIENCE_NS;
  }
}
