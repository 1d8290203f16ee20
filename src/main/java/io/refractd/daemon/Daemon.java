package io.refractd.daemon;

import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.daemon.link.LinkState;
import io.refractd.daemon.link.SocketLoop;
import io.refractd.daemon.monitor.HttpServer;
import io.refractd.daemon.monitor.Monitor;
import io.refractd.daemon.monitor.RunningStation;
import io.refractd.station.Endpoint;
import io.refractd.station.JournalPolicy;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.station.Tuning;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Starts, reloads and stops one station: its pipeline, journal and HTTP server. */
public final class Daemon implements AutoCloseable {
  private final Log log;
  private final SocketLoop loop;
  private final Monitor monitor = new Monitor();
  private @Nullable LinkState httpLink;
  private @Nullable HttpServer http;
  private @Nullable JournalWriter journal;
  private volatile @Nullable Pipeline pipeline;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private long warmUpSamples;

  private Daemon(Tuning tuning, Log log) {
    this.log = log;
    loop = new SocketLoop("refractd-correct", tuning.busyPoll());
    loop.thread().terminationFuture().addListener(done -> ended.complete(false));
  }

  /**
   * Returns once the daemon is warm and listening.
   *
   * @throws IOException if it cannot start, with a message for the user
   */
  public static Daemon start(Station station, Log log) throws IOException {
    Daemon daemon = new Daemon(station.tuning(), log);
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
    return running().inputs().stream().map(input -> input.link().url()).toList();
  }

  /** The outputs' URLs in the station file's order, with the ports that they were given. */
  public List<String> outputUrls() {
    return running().outputs().stream().map(LinkState::url).toList();
  }

  public EngineCounters counters() {
    return running().counters();
  }

  /** Whether readings of these have come, and so are in use. */
  public boolean isUsing(List<Quantity> quantities) {
    return quantities.stream().allMatch(q -> counters().air().selected().get(q) != null);
  }

  public Optional<String> httpUrl() {
    return Optional.ofNullable(httpLink).map(link -> link.url().replace("tcp://", "http://"));
  }

  /** Waits until the daemon ends. True if {@link #close} ended it, and false if a fault did. */
  public boolean awaitEnd() {
    return ended.join();
  }

  /** Takes up a changed station file, or else says why not. No sample waits or is lost. */
  public synchronized void reload(Path file) {
    String complaint;
    try {
      Station next = StationFile.read(file);
      boolean sameWiring = next.wiring().equals(running().station().wiring());
      if (!sameWiring && !next.sensorIds().equals(running().station().sensorIds())) {
        // An input that still named the old id would give its samples to another sensor.
        throw new IllegalArgumentException(
            "sensors and links have both changed, which needs a restart");
      }
      Objects.requireNonNull(pipeline).reload(next);
      complaint =
          sameWiring
              ? ""
              : "changes to the station's name, inputs, outputs, layouts, [journal], [http] and"
                  + " [tuning] need a restart";
      monitor.reloaded(running(), true, complaint);
      log.announce("reloaded " + file + (complaint.isEmpty() ? "" : "; " + complaint));
    } catch (StationFileException | RuntimeException e) {
      complaint = "not reloaded, and nothing has changed: " + MessageWording.cause(e);
      monitor.reloaded(running(), false, complaint);
      log.announce(complaint);
    }
  }

  /** Logs where the daemon listens, and that it is ready. */
  public void announce() {
    if (journal != null && journal.past().nextSequence() == 1) {
      log.announce("journal: run " + journal.past().run() + " starts");
    }
    JournalPolicy policy = running().station().journal();
    if (policy != null && !policy.isRequired()) {
      log.announce("journal " + policy.directory().toAbsolutePath());
    }
    inputUrls().forEach(url -> log.announce("input " + url));
    outputUrls().forEach(url -> log.announce("output " + url));

    httpUrl().ifPresent(url -> log.announce("metrics " + url + "/metrics"));
    httpUrl().ifPresent(url -> log.announce("page " + url + "/"));
    SocketLoop.timingShortfall().ifPresent(log::announce);
    log.announce("ready, after warming up with " + warmUpSamples + " samples");
  }

  @Override
  public void close() {
    monitor.stopping();
    Pipeline open = pipeline;
    if (ended.complete(true) && open != null) {
      open.close();
    }
    loop.close();
    // A stuck thread may still write to the journal, so it stays open for the next start to mend.
    CloseHelper.quietCloseAll(loop.thread().isTerminated() ? journal : null, http);
  }

  private RunningStation running() {
    return Objects.requireNonNull(pipeline).running();
  }

  private void open(Station station) throws IOException {
    long queueBytes =
        station.outputs().stream()
            .filter(o -> o.endpoint().scheme() == Endpoint.Scheme.TCP)
            .mapToLong(Station.Output::queueBytes)
            .sum();
    if (queueBytes > Runtime.getRuntime().maxMemory() / 2) {
      String advice = ", over half the heap; lower them, or raise -Xmx in JAVA_OPTS";
      throw new IOException("the outputs' queue_bytes add up to " + queueBytes + advice);
    }
    if (station.journal() != null) {
      journal = JournalWriter.open(station.journal(), log);
    }
    if (station.http() != null) {
      httpLink = new LinkState(station.http(), log);
      http = new HttpServer(httpLink, monitor);
    }
    warmUpSamples = station.tuning().warmUpNs() == 0 ? 0 : JitWarmUp.run(station, journal, loop);
    pipeline = new Pipeline(station, journal, loop, log, this::die);
    monitor.ready(running());
  }

  private void die(Error error) {
    if (!ended.isDone()) {
      StringWriter trace = new StringWriter();
      error.printStackTrace(new PrintWriter(trace));
      log.topic("the correcting thread has died").say(trace.toString().strip());
      ended.complete(false);
    }
  }
}
