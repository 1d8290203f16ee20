package io.refractd.daemon;

import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Watches a folder for files that come, change or go. It polls, which works on a network mount. */
final class FolderWatcher implements AutoCloseable {
  private static final long POLL_S = 1;
  private static final long FIRST_READ_S = 10;

  /** Keeps what a folder's files hold. It is called on one thread at a time. */
  interface Contents {
    void read(Path file, Consumer<String> notes) throws IOException;

    /** Forgets what came from a file that has changed or gone. */
    void withdraw(Path file);

    /** Hands everything to the engine, after some changes. */
    void publish();
  }

  private final Path folder;
  private final Contents contents;
  private final Log.Topic log;
  private final ScheduledExecutorService thread;
  private Map<Path, String> stamps = Map.of();
  private String lastFault = "";

  /** Reads what is there before it returns, unless that would hold up the daemon for long. */
  @SuppressWarnings("FutureReturnValueIgnored") // it runs until closed
  FolderWatcher(String name, Path folder, Contents contents, Log log) {
    this.folder = folder;
    this.contents = contents;
    this.log = log.topic(name);
    thread = BackgroundThreads.scheduled("refractd-" + name);
    CountDownLatch read = new CountDownLatch(1);
    thread.execute(this::poll);
    thread.execute(read::countDown);
    thread.scheduleWithFixedDelay(this::poll, POLL_S, POLL_S, TimeUnit.SECONDS);
    try {
      if (!read.await(FIRST_READ_S, TimeUnit.SECONDS)) {
        this.log.say("still reading " + folder + "; samples are corrected without it meanwhile");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private void poll() {
    try {
      Map<Path, String> now = new TreeMap<>();
      for (Path file : SoundingFiles.list(folder)) {
        now.put(file, Files.size(file) + " " + Files.getLastModifiedTime(file));
      }
      lastFault = "";
      if (!now.equals(stamps)) {
        Predicate<Path> changed = file -> !Objects.equals(now.get(file), stamps.get(file));
        stamps.keySet().stream().filter(changed).forEach(contents::withdraw);
        now.keySet().stream().filter(changed).forEach(this::read);
        stamps = now;
        // A watcher that was closed while it read must not undo the work of its successor.
        if (!thread.isShutdown()) {
          contents.publish();
        }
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
      contents.read(file, log::say);
      log.say("read " + file);
    } catch (IOException e) {
      log.say(MessageWording.cause(e));
    }
  }
}
