package io.refractd.cli;

import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import io.refractd.tool.simulate.Demo;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Run a whole simulated station on loopback, and score the corrections.")
final class DemoCommand extends Subcommand {

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long the passes take (default: 10).")
  private double seconds = 10;

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    return status(Demo.run(within("--seconds", seconds, 0.1, 3600), terminal::println));
  }
}
