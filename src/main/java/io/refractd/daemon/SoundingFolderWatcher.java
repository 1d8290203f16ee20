package io.refractd.daemon;

import io.refractd.air.Sounding;
import io.refractd.daemon.engine.PreparedModels;
import io.refractd.format.file.sounding.SoundingCatalogue;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Watches a folder for soundings. It polls, because that also works on a network mount. */
final class SoundingFolderWatcher implements AutoCloseable {
  private static final long POLL_S = 1;

  /** A station's whole archive may be dropped in; only its end can matter. */
  private static final int MOST_KEPT = 64;

  private static final Comparator<Sounding> BY_TIME =
      Comparator.comparing(s -> Objects.requireNonNull(s.time()));

  private final Path folder;
  private final PreparedModels models;
  private final Log.Topic log;
  private final ScheduledExecutorService thread = BackgroundThreads.scheduled("refractd-soundings");
  private final Queue<Sounding> kept = new PriorityQueue<>(BY_TIME);
  private final Map<Sounding, Path> sources = new HashMap<>();
  private Map<Path, String> stamps = Map.of();
  private String lastFault = "";

  /** Reads what is there before it returns. */
  @SuppressWarnings("FutureReturnValueIgnored") // it runs until closed
  SoundingFolderWatcher(Path folder, PreparedModels models, Log log) {
    this.folder = folder;
    this.models = models;
    this.log = log.topic("soundings");
    poll();
    thread.scheduleWithFixedDelay(this::poll, POLL_S, POLL_S, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private void poll() {
    try {
      Map<Path, String> now = new HashMap<>();
      for (Path file : SoundingFiles.list(folder)) {
        now.put(file, Files.size(file) + " " + Files.getLastModifiedTime(file));
      }
      lastFault = "";
      if (!now.equals(stamps)) {
        // What came from a file that has changed or gone is withdrawn.
        kept.removeIf(s -> !Objects.equals(now.get(sources.get(s)), stamps.get(sources.get(s))));
        now.keySet().stream()
            .filter(file -> !Objects.equals(now.get(file), stamps.get(file)))
            .forEach(this::read);
        sources.keySet().retainAll(kept);
        stamps = now;
        models.offer(new SoundingCatalogue(List.copyOf(kept)));
      }
    } catch (IOException | RuntimeException e) {
      String fault = folder + ": " + MessageWording.cause(e);
      if (!fault.equals(lastFault)) {
        log.say(fault);
      }
      lastFault = fault;
    }
  }

  private void read(Path file) {
    try {
      Instant saved = Files.getLastModifiedTime(file).toInstant();
      SoundingFiles.read(
          file, found -> keep(found.time() == null ? found.at(saved) : found, file), log::say);
      log.say("read " + file);
    } catch (IOException e) {
      log.say(MessageWording.cause(e));
    }
  }

  private void keep(Sounding sounding, Path file) {
    kept.add(sounding);
    sources.put(sounding, file);
    if (kept.size() > MOST_KEPT) {
      sources.remove(kept.remove());
    }
  }
}
