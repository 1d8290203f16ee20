package io.refractd.cli;

import io.refractd.config.Mistakes;
import io.refractd.config.Station;
import io.refractd.config.StationFile;
import io.refractd.daemon.Daemon;
import io.refractd.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run the daemon, until SIGTERM or Ctrl-C.")
final class RunCommand implements Callable<Integer> {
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
  public Integer call() throws IOException, Mistakes {
    Station station = StationFile.read(config);
    try (Log log = new Log(terminal.err()::println)) {
      Daemon daemon = Daemon.start(station, log);
      AtomicBoolean ending = new AtomicBoolean();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(daemon, log, ending)));
      daemon.announce();
      daemon.awaitEnd();
      if (ending.getAndSet(true)) {
        return Main.DONE;
      }
      log.announce("the correcting thread has died");
      return Main.COULD_NOT_START;
    }
  }

  private static void stop(Daemon daemon, Log log, AtomicBoolean ending) {
    if (!ending.getAndSet(true)) {
      daemon.close();
      log.close();
      log.announce("stopped after " + daemon.counters().published() + " frames");
      // A stop that was asked for is a success; the JVM would report the signal.
      Runtime.getRuntime().halt(Main.DONE);
    }
  }
}
