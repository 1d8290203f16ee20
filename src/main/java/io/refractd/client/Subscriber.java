package io.refractd.client;

import io.refractd.sample.frame.ResumeRequest;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Takes the corrected frames of a daemon's {@code native} output, in order. It connects again when
 * it must, asks for what it has missed, and reports gaps and silence. Given the outputs of several
 * daemons that get the same samples, it delivers each sample once, as soon as its first copy comes.
 *
 * <p>Its memory is fixed, and a frame allocates nothing unless it comes by TLS. It keeps the JVM
 * running until it is closed.
 */
public final class Subscriber implements AutoCloseable {
  static final long TICK_MS = 100;
  static final int MOST_SIDES = 8;

  private final Object lock = new Object();
  private final GuardedListener listener;
  private final List<Side> sides = new ArrayList<>();
  private final @Nullable Merge merge;
  private volatile boolean closed;

  private Subscriber(Builder settings, Listener target) {
    listener = new GuardedListener(target);
    merge = settings.urls.size() > 1 ? new Merge(settings.urls, listener) : null;
    for (String url : settings.urls) {
      sides.add(new Side(sides.size(), url, settings, listener, merge, lock));
    }
  }

  /**
   * Names one output, or up to eight to be merged, by the URLs that their station files give them.
   * It listens on {@code udp://}, which may be multicast, and dials {@code tcp://}. The JDK cannot
   * open {@code serial://}, so the caller reads such a port and calls {@link #feed}.
   */
  public static Builder to(String... urls) {
    return new Builder(List.of(urls));
  }

  /** How many frames it has had to go without. */
  public long missed() {
    return listener.missedSoFar();
  }

  /** Whether any of its TCP connections is open. */
  public boolean isConnected() {
    synchronized (lock) {
      return sides.stream().anyMatch(side -> side.source.isConnected());
    }
  }

  /** Takes bytes that the caller has read from one of the {@code serial://} URLs. */
  public void feed(String url, byte[] bytes, int offset, int length) {
    for (int i = 0; i < sides.size(); i++) {
      if (sides.get(i).isFedAs(url)) {
        sides.get(i).feed(bytes, offset, length);
        return;
      }
    }
    throw new IllegalArgumentException(url + " is not one of this subscriber's serial URLs");
  }

  /** Stops, and counts any gap that is still unfilled. The listener may call this too. */
  @Override
  public void close() {
    synchronized (lock) {
      if (!closed) {
        closed = true;
        sides.forEach(Side::stop);
        if (merge != null) {
          merge.finish();
        }
        listener.end();
      }
    }
  }

  /** Time is counted in ticks, so that a hold-up at this end is not blamed on a daemon. */
  private void keepTime() {
    while (!closed) {
      Thread.interrupted();
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(TICK_MS));
      synchronized (lock) {
        for (int i = 0; i < sides.size(); i++) {
          sides.get(i).tick();
        }
        if (merge != null) {
          merge.tick();
        }
      }
    }
  }

  /** The settings of a subscriber. A wrong one throws {@link IllegalArgumentException}. */
  public static final class Builder {
    final List<String> urls;
    final Map<String, Address> fillers = new HashMap<>();
    @Nullable SSLContext tls;
    Function<byte[], @Nullable OutputStream> otherFormat = first -> null;
    long run;
    long sequence = ResumeRequest.LIVE;

    private Builder(List<String> urls) {
      if (urls.isEmpty() || urls.size() > MOST_SIDES || Set.copyOf(urls).size() < urls.size()) {
        throw new IllegalArgumentException("give from 1 to " + MOST_SIDES + " different URLs");
      }
      this.urls = urls;
    }

    /** Uses TLS on every TCP connection. The daemon's certificate must name the URL's host. */
    public Builder tls(SSLContext context) {
      tls = context;
      return this;
    }

    /** Fills the gaps in a UDP output from the same daemon's output with {@code resume = true}. */
    public Builder fillGaps(String udpUrl, String resumeUrl) {
      Address resume = Address.parse(resumeUrl);
      if (!urls.contains(udpUrl) || !Address.parse(udpUrl).isUdp() || resume.isUdp()) {
        throw new IllegalArgumentException(
            "gaps are filled in one of the udp:// URLs, and from a tcp:// URL");
      }
      fillers.put(udpUrl, resume);
      return this;
    }

    /**
     * Starts at a past frame, which needs an output with {@code resume = true}.
     *
     * @param run the frame's run, or 0 for the present one, as it must be with several daemons
     */
    public Builder startAt(long run, long sequence) {
      if (run < 0 || run > 0xFFFF_FFFFL || sequence < 1) {
        throw new IllegalArgumentException("a run has 32 bits, and sequence numbers start at 1");
      }
      if (run != 0 && urls.size() > 1) {
        throw new IllegalArgumentException("a run belongs to one daemon, so give only its URL");
      }
      this.run = run;
      this.sequence = sequence;
      return this;
    }

    /**
     * Lets the caller read an output that is not {@code native}, unmerged and unchecked for gaps.
     *
     * @param chooser gets the first bytes of each connection, and returns the stream to which the
     *     whole connection is to be copied, or null if it is native
     */
    public Builder otherFormat(Function<byte[], @Nullable OutputStream> chooser) {
      otherFormat = chooser;
      return this;
    }

    /**
     * Subscribes. A daemon that is not running yet is tried until it is.
     *
     * @throws IOException if a UDP port or a multicast group cannot be opened
     */
    public Subscriber start(Listener listener) throws IOException {
      Subscriber subscriber = new Subscriber(this, listener);
      try {
        for (Side side : subscriber.sides) {
          side.source.bind();
        }
      } catch (IOException e) {
        subscriber.close();
        throw e;
      }
      subscriber.sides.forEach(side -> side.source.start());
      Thread clock = new Thread(subscriber::keepTime, "refractd-subscriber-clock");
      clock.setDaemon(false);
      clock.start();
      return subscriber;
    }
  }
}
