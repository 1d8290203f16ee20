package io.refractd.cli;

import io.refractd.daemon.DaemonProcess;
import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
    name = "run",
    description = "Run the daemon, until SIGTERM or Ctrl-C. SIGHUP reloads the station file.")
final class RunCommand extends StationCommand {

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    DaemonProcess.run(config, terminal::say);
    return COULD_NOT_START;
  }
}
