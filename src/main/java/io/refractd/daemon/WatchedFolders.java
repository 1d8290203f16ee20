package io.refractd.daemon;

import io.refractd.atmosphere.AirResolver;
import io.refractd.atmosphere.AirSource;
import io.refractd.atmosphere.source.SourceFolder;
import io.refractd.atmosphere.source.SourceKind;
import io.refractd.atmosphere.source.SourceKinds;
import io.refractd.sample.Sensor;
import io.refractd.station.Station;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Watches a station's folders, each on a thread of its own, and hands on the sources of air
 * whenever one changes. It polls, which works on a network mount.
 */
final class WatchedFolders implements AutoCloseable {
  private static final long POLL_S = 1;
  private static final long FIRST_READ_S = 10;

  private record Place(Path folder, SourceKind.Scope scope) {}

  private final Consumer<AirResolver> sink;
  private final LongSupplier presentNs;
  private final Log log;
  private final Map<String, Watch> watches = new ConcurrentHashMap<>();

  /** Takes the time that the air is wanted for, by which it chooses the files to keep in memory. */
  WatchedFolders(Consumer<AirResolver> sink, LongSupplier presentNs, Log log) {
    this.sink = sink;
    this.presentNs = presentNs;
    this.log = log;
  }

  /** Watches these folders from now on. It reads new ones first, unless that would take long. */
  void follow(Station station) {
    SourceKind.Scope scope =
        SourceKind.Scope.watching(
            station.site(), station.gnssStation(), station.sensors().toArray(Sensor[]::new));
    for (SourceKind<?> kind : SourceKinds.ALL) {
      Path folder = station.folders().get(kind.key());
      Place place = folder == null ? null : new Place(folder, scope);
      Watch old = watches.get(kind.key());
      if (Objects.equals(place, old == null ? null : old.place)) {
        continue;
      }
      // The old files serve until the new ones have been read.
      Watch next = place == null ? null : new Watch(kind, place).start();
      watches.compute(kind.key(), (key, unused) -> next);
      if (old != null) {
        old.thread.shutdownNow();
      }
    }
    publish();
  }

  @Override
  public void close() {
    watches.values().forEach(watch -> watch.thread.shutdownNow());
  }

  private synchronized void publish() {
    Map<String, AirSource> sources = new TreeMap<>();
    watches.forEach((key, watch) -> sources.put(key, watch.source));
    sink.accept(new AirResolver(sources));
  }

  private final class Watch {
    final Place place;
    final ScheduledExecutorService thread;
    volatile AirSource source;
    private final SourceFolder<?> files;
    private final Log.Topic topic;
    private String lastFault = "";

    Watch(SourceKind<?> kind, Place place) {
      String name = kind.key().replace('_', '-');
      this.place = place;
      topic = log.topic(name);
      thread = BackgroundThreads.scheduled("refractd-" + name);
      source = kind.empty(place.scope());
      files = new SourceFolder<>(kind, place.folder(), place.scope(), topic::say);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // it runs until closed
    Watch start() {
      Future<?> first = thread.submit(this::poll);
      thread.scheduleWithFixedDelay(this::poll, POLL_S, POLL_S, TimeUnit.SECONDS);
      try {
        first.get(FIRST_READ_S, TimeUnit.SECONDS);
      } catch (TimeoutException | ExecutionException e) {
        topic.say(
            "still reading " + place.folder() + "; samples are corrected without it meanwhile");
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      return this;
    }

    private void poll() {
      String fault = "";
      try {
        AirSource changed = files.look(presentNs.getAsLong());
        if (changed != null) {
          source = changed;
          publish();
        }
      } catch (IOException | RuntimeException e) {
        fault = place.folder() + ": " + MessageWording.cause(e);
        if (!fault.equals(lastFault)) {
          topic.say(fault);
        }
      }
      lastFault = fault;
    }
  }
}
