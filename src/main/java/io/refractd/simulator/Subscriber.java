package io.refractd.simulator;

import io.refractd.config.Endpoint;
import io.refractd.config.Endpoint.Scheme;
import io.refractd.format.Decoder;
import io.refractd.format.LineDecoder;
import io.refractd.format.Reason;
import io.refractd.format.Sink;
import io.refractd.format.sbe.NativeFormat;
import io.refractd.frame.Corrected;
import io.refractd.frame.Heartbeat;
import io.refractd.frame.Measurement;
import io.refractd.frame.Values;
import io.refractd.link.Link;
import io.refractd.link.Loop;
import io.refractd.link.Source;
import io.refractd.log.Log;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plays a navigation computer: it takes an output's frames, and notices any that are missing. */
public final class Subscriber implements AutoCloseable {
  private final Loop loop = new Loop("refractd-subscriber");
  private final Link link;
  private final Source source;
  private final Log.Topic log;
  private final Consumer<Corrected> frames;
  private final Consumer<String> lines;
  private final AtomicLong missed = new AtomicLong();
  private long run;
  private long nextSequence;

  /**
   * Subscribes to an output, by the URL that the station file gives it.
   *
   * @param frames gets a native output's frames, each valid only during the call
   * @param lines gets a text output's lines
   */
  public Subscriber(Endpoint output, Log log, Consumer<Corrected> frames, Consumer<String> lines)
      throws IOException {
    this.frames = frames;
    this.lines = lines;
    this.log = log.topic(output.url());
    Scheme scheme = output.scheme() == Scheme.TCP ? Scheme.TCP_CONNECT : output.scheme();
    String host = scheme == Scheme.TCP_CONNECT && output.isWildcard() ? "localhost" : output.host();
    link =
        new Link(
            new Endpoint(output.url(), scheme, host, output.port(), output.options(), List.of()),
            log);
    try {
      source = Source.open(link, loop, AnyFormat::new);
    } catch (IOException e) {
      loop.close();
      throw e;
    }
  }

  public boolean isConnected() {
    return link.connections().get() > 0;
  }

  /** How many frames have been skipped since the first that came. */
  public long missed() {
    return missed.get();
  }

  @Override
  public void close() {
    source.close();
    loop.close();
  }

  private void expect(long frameRun, long sequence) {
    if (run != 0 && frameRun != run) {
      log.say("the daemon has started a new run; frames between the two may be missing");
    } else if (run != 0 && sequence > nextSequence) {
      missed.addAndGet(sequence - nextSequence);
      log.say("frames " + nextSequence + " to " + (sequence - 1) + " were missed");
    }
    nextSequence = frameRun != run ? sequence : Math.max(nextSequence, sequence);
    run = frameRun;
  }

  /** Tells native frames from text by the first bytes: every native header has a zero. */
  private final class AnyFormat implements Decoder, Sink {
    private @Nullable Decoder decoder;

    @Override
    public void decode(byte[] bytes, int offset, int length) {
      if (decoder == null) {
        boolean text = IntStream.range(offset, offset + length).allMatch(i -> bytes[i] != 0);
        decoder =
            text
                ? new LineDecoder(this) {
                  @Override
                  protected void line(String line) {
                    lines.accept(line);
                  }
                }
                : new NativeFormat().newDecoder(this);
      }
      decoder.decode(bytes, offset, length);
    }

    @Override
    public boolean end() {
      return decoder != null && decoder.end();
    }

    @Override
    public void corrected(Corrected frame) {
      expect(frame.run(), frame.sequence());
      nextSequence = Math.max(nextSequence, frame.sequence() + 1);
      frames.accept(frame);
    }

    @Override
    public void heartbeat(Heartbeat heartbeat) {
      if (run == 0) {
        log.say("the daemon is alive; waiting for frame " + heartbeat.nextSequence());
      }
      expect(heartbeat.run(), heartbeat.nextSequence());
    }

    @Override
    public void measurement(Measurement measurement) {
      warn("this is an uncorrected measurement; is this an input's address?");
    }

    @Override
    public void weather(Values reading) {
      warn("this is a weather reading; is this an input's address?");
    }

    @Override
    public void reject(Reason reason, String detail) {
      warn(detail);
    }

    @Override
    public void warn(String message) {
      log.say(message);
    }
  }
}
