package io.refractd.daemon;

import io.refractd.config.Endpoint;
import io.refractd.config.Station;
import io.refractd.engine.Counters;
import io.refractd.link.Link;
import io.refractd.link.Loop;
import io.refractd.log.Log;
import io.refractd.monitor.HttpMonitor;
import io.refractd.monitor.Metrics;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A running station. */
public final class Daemon implements AutoCloseable {
  private static final long STALLED_NS = TimeUnit.SECONDS.toNanos(3);

  private final Log log;
  private final Loop loop = new Loop("refractd-correct");
  private final Metrics metrics = new Metrics();
  private @Nullable Link httpLink;
  private @Nullable HttpMonitor http;
  private volatile @Nullable Pipeline pipeline;
  private volatile boolean ready;
  private long rehearsed;

  private Daemon(Log log) {
    this.log = log;
  }

  /**
   * Returns once the daemon is warm and listening.
   *
   * @throws IOException if it cannot start, with a message for the user
   */
  public static Daemon start(Station station, Log log) throws IOException {
    Daemon daemon = new Daemon(log);
    try {
      daemon.open(station);
    } catch (IOException e) {
      daemon.close();
      throw e;
    }
    return daemon;
  }

  /** The inputs' URLs in the station file's order, with the ports that they were given. */
  public List<String> inputUrls() {
    return Objects.requireNonNull(pipeline).inputs().stream().map(Link::url).toList();
  }

  /** The outputs' URLs in the station file's order, with the ports that they were given. */
  public List<String> outputUrls() {
    return Objects.requireNonNull(pipeline).outputs().stream().map(Link::url).toList();
  }

  public Counters counters() {
    return Objects.requireNonNull(pipeline).counters();
  }

  /** Whether weather has come, and every sensor is using the latest. */
  public boolean isUsingWeather() {
    return !counters().weather().arrivedNs().isEmpty()
        && Objects.requireNonNull(pipeline).isUpToDate();
  }

  public Optional<String> httpUrl() {
    return Optional.ofNullable(httpLink).map(link -> link.url().replace("tcp://", "http://"));
  }

  /** Returns when the correcting thread has ended, which only {@link #close} should bring about. */
  public void awaitEnd() {
    loop.thread().terminationFuture().awaitUninterruptibly();
  }

  @Override
  public void close() {
    ready = false;
    Pipeline open = pipeline;
    if (open != null && !loop.thread().isShuttingDown()) {
      open.close();
    }
    loop.close();
    if (http != null) {
      http.close();
    }
  }

  private void open(Station station) throws IOException {
    long queueBytes =
        station.outputs().stream()
            .filter(o -> o.endpoint().scheme() == Endpoint.Scheme.TCP)
            .mapToLong(Station.Output::queueBytes)
            .sum();
    if (queueBytes > Runtime.getRuntime().maxMemory() / 2) {
      throw new IOException(
          "the outputs' queue_bytes add up to "
              + queueBytes
              + ", over half the heap; lower them, or raise -Xmx in JAVA_OPTS");
    }
    if (station.http() != null) {
      httpLink = new Link(station.http(), log);
      http = new HttpMonitor(httpLink, metrics, this::illness);
      metrics.addLink(httpLink);
    }
    rehearsed = WarmUp.run(station, loop);
    Pipeline open = new Pipeline(station, loop, log);
    pipeline = open;
    metrics.addEngine(station, open.counters());
    for (int i = 0; i < open.inputs().size(); i++) {
      metrics.addInput(open.inputs().get(i), open.intakes().get(i));
    }
    open.outputs().forEach(metrics::addOutput);
    ready = true;
  }

  /** Logs where the daemon listens, and that it is ready. */
  public void announce() {
    inputUrls().forEach(url -> log.announce("input " + url));
    outputUrls().forEach(url -> log.announce("output " + url));
    httpUrl().ifPresent(url -> log.announce("metrics " + url + "/metrics"));
    log.announce("ready, after warming up with " + rehearsed + " samples");
  }

  private Optional<String> illness() {
    Pipeline open = pipeline;
    if (!ready || open == null) {
      return Optional.of(open == null ? "warming up" : "starting or stopping");
    }
    return System.nanoTime() - open.counters().tickedNs() > STALLED_NS
        ? Optional.of("the correcting thread has stalled")
        : Optional.empty();
  }
}
