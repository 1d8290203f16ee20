package io.refractd.client;

import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.ResumeRequest;
import java.io.OutputStream;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * One daemon's output: it keeps the frames in order, asks for any that are missing, and reports
 * those that it cannot get. The subscriber's lock guards all of it.
 */
final class Side {
  /** How long to wait for a silent {@code resume} output before a gap in UDP stands. */
  private static final long FILL_TICKS = 3000 / Subscriber.TICK_MS;

  final Object lock;
  final Function<byte[], @Nullable OutputStream> otherFormat;
  final SilenceWatch silence;
  final OutputLink source;
  private final int index;
  private final String url;
  private final @Nullable SSLContext tls;
  private final @Nullable Address fillerAddress;
  private final Listener listener;
  private final @Nullable Merge merge;
  private final Frame view = new Frame();

  private @Nullable OutputLink filler;
  private int fillerQuietTicks;
  private boolean heard;
  private long run;
  private long runBefore;
  private long nextSequence;

  Side(
      int index,
      String url,
      Subscriber.Builder settings,
      Listener listener,
      @Nullable Merge merge,
      Object lock) {
    this.index = index;
    this.url = url;
    this.listener = listener;
    this.merge = merge;
    this.lock = lock;
    tls = settings.tls;
    otherFormat = settings.otherFormat;
    fillerAddress = settings.fillers.get(url);
    run = settings.run;
    nextSequence = settings.sequence;
    silence = new SilenceWatch(url, listener);
    boolean serial = url.regionMatches(true, 0, "serial://", 0, "serial://".length());
    source = new OutputLink(this, serial ? null : Address.parse(url), tls);
  }

  void stop() {
    source.stop();
    stopFilling();
  }

  boolean isFedAs(String name) {
    return url.equals(name) && source.isFed();
  }

  void feed(byte[] bytes, int offset, int length) {
    source.read(bytes, offset, length);
  }

  void tick() {
    fillerQuietTicks++;
    silence.tick(merge == null ? 0 : merge.samplesSince(index));
  }

  /** An output that does not resume ignores this. */
  byte[] resumeRequest() {
    return new ResumeRequest().run(run).fromSequence(nextSequence).seal();
  }

  void say(String message) {
    listener.notice(url, message);
  }

  void disconnected(OutputLink link, String cause) {
    if (link == source) {
      silence.lost("the connection is lost: " + cause);
    }
  }

  void frame(Sample frame, OutputLink from) {
    followRewind(frame.run(), frame.sequence(), from);
    if (reach(frame.run(), frame.sequence(), from)) {
      nextSequence++;
      if (merge == null) {
        listener.frame(view.of(frame, url));
      } else {
        merge.frame(index, frame, System.nanoTime());
      }
    }
    silence.heard(true);
  }

  void heartbeat(Heartbeat heartbeat, OutputLink from) {
    silence.heard(false);
    if (run == 0 && nextSequence == ResumeRequest.LIVE) {
      say("the daemon is alive; waiting for frame " + heartbeat.nextSequence());
    }
    followRewind(heartbeat.run(), heartbeat.nextSequence(), from);
    long leftOutFrom = heartbeat.nextSequence() - heartbeat.leftOut();
    reach(heartbeat.run(), leftOutFrom, from);
    if (run == heartbeat.run() && nextSequence >= leftOutFrom) {
      nextSequence = Math.max(nextSequence, heartbeat.nextSequence());
    }
  }

  /** TCP never repeats a frame, so a lower number there is a new frame and must not be skipped. */
  private void followRewind(long itsRun, long sequence, OutputLink from) {
    if (heard && from == source && from.isConnected() && itsRun == run && sequence < nextSequence) {
      say("the daemon's numbers went back to " + sequence + "; was its journal restored?");
      nextSequence = sequence;
    }
  }

  /**
   * Advances to a place in the stream. Returns false if that place is already behind, or if a gap
   * before it is still being filled.
   */
  private boolean reach(long itsRun, long sequence, OutputLink from) {
    boolean first = nextSequence == ResumeRequest.LIVE;
    boolean sameRun = run == itsRun || run == 0;
    boolean ahead = !first && (!sameRun || sequence > nextSequence);
    if (from != source) {
      fillerQuietTicks = 0;
    } else if (ahead && isFilling()) {
      return false;
    } else {
      stopFilling();
    }
    if (!first && !sameRun) {
      changeRun(itsRun, sequence);
    } else if (ahead) {
      String fate = merge == null ? " were missed" : " did not come from this side";
      say("frames " + nextSequence + " to " + (sequence - 1) + fate);
      gap(sequence - nextSequence);
    } else if (!first && sequence < nextSequence) {
      return false;
    }
    heard = true;
    run = itsRun;
    nextSequence = sequence;
    return true;
  }

  private void changeRun(long itsRun, long sequence) {
    if (itsRun == runBefore) {
      say("two daemons send to this address, so samples repeat; give each an address of its own");
    } else {
      say("the daemon has started a new run; frames between the two may be missing");
      // If the run that was asked for never came, it counts as one more missed frame.
      gap(heard ? sequence - 1 : sequence);
    }
    runBefore = heard ? run : 0;
  }

  private void gap(long count) {
    if (count > 0 && merge == null) {
      listener.missed(count);
    } else if (count > 0 && merge != null) {
      merge.gap(index, count);
    }
  }

  /** A {@code resume} output gives the gap and then the live stream, until UDP is in step again. */
  private boolean isFilling() {
    if (filler == null && fillerAddress != null) {
      say("asking for the frames from " + nextSequence + " on");
      fillerQuietTicks = 0;
      filler = new OutputLink(this, fillerAddress, tls);
      filler.start();
    }
    return filler != null && fillerQuietTicks < FILL_TICKS;
  }

  private void stopFilling() {
    if (filler != null) {
      filler.stop();
      filler = null;
    }
  }
}
