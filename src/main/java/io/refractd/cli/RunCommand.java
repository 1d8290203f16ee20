package io.refractd.cli;

import io.refractd.daemon.Daemon;
import io.refractd.daemon.Signals;
import io.refractd.daemon.SystemdNotifier;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.support.log.BackgroundThreads;
import io.refractd.support.log.Log;
import io.refractd.tool.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = "Run the daemon, until SIGTERM or Ctrl-C. SIGHUP reloads the station file.")
final class RunCommand implements Callable<Integer> {
  /** Whatever hangs, a stop takes no longer than this. */
  private static final long LONGEST_STOP_MS = 1600;

  private final Terminal terminal;

  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The station file.")
  private Path config = Path.of("");

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, StationFileException {
    CompletableFuture<Daemon> started = new CompletableFuture<>();
    // From the first moment, or a SIGHUP that comes early would end the process.
    boolean reloads = Signals.on("HUP", () -> started.join().reload(config));
    Station station = StationFile.read(config);
    try (Log log = new Log(terminal.err()::println);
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
      return Main.COULD_NOT_START;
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
    // A stop that was asked for is a success; the JVM would report the signal.
    Runtime.getRuntime().halt(Main.DONE);
  }
}
