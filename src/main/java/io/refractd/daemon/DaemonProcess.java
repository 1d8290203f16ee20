package io.refractd.daemon;

import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Runs the daemon as a whole process, which answers to signals and reports to systemd. */
public final class DaemonProcess {
  /** Whatever hangs, a stop takes no longer than this. */
  private static final long LONGEST_STOP_MS = 1600;

  private DaemonProcess() {}

  /** Runs until a signal ends the process. It returns only if the daemon has failed. */
  public static void run(Path config, Consumer<String> messages)
      throws IOException, StationFileException {
    CompletableFuture<Daemon> started = new CompletableFuture<>();
    // The handler comes first, since a SIGHUP without one would end the process.
    boolean reloads = Signals.on("HUP", () -> started.join().reload(config));
    Station station = StationFile.read(config);
    try (Log log = new Log(messages);
        SystemdNotifier systemd = new SystemdNotifier()) {
      Thread stopper = new Thread(() -> stop(started, systemd, log));
      Runtime.getRuntime().addShutdownHook(stopper);
      Daemon daemon;
      try {
        daemon = Daemon.start(station, log);
      } catch (IOException | RuntimeException | Error e) {
        Runtime.getRuntime().removeShutdownHook(stopper);
        throw e;
      }
      if (!reloads) {
        log.announce(
            "SIGHUP is ignored, as under nohup, so it cannot reload the station file; to keep"
                + " reloading, start it with setsid instead");
      }
      daemon.announce();
      systemd.ready(daemon.counters()::tickedNs);
      started.complete(daemon);
      if (daemon.awaitEnd()) {
        BackgroundThreads.join(stopper, 0);
      }
      Runtime.getRuntime().removeShutdownHook(stopper);
      log.announce("exiting, since no more can be corrected");
    }
  }

  private static void stop(CompletableFuture<Daemon> started, SystemdNotifier systemd, Log log) {
    systemd.say("STOPPING=1");
    Thread closing =
        BackgroundThreads.daemon(
            "refractd-stop",
            () -> {
              Daemon daemon = started.join();
              daemon.close();
              log.close();
              log.announce("stopped after " + daemon.counters().published() + " frames");
            });
    closing.start();
    BackgroundThreads.join(closing, LONGEST_STOP_MS);
    // A stop that was asked for is a success; left to itself, the JVM would report the signal.
    Runtime.getRuntime().halt(0);
  }
}
