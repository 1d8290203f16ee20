package io.refractd.cli;

import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import io.refractd.tool.simulate.Demo;
import io.refractd.tool.simulate.FlightPlan;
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
      description = "How long the flights take (default: 10).")
  private double seconds = 10;

  @Option(
      names = "--flight",
      paramLabel = "NAME",
      description = "What the radars follow: launch or satellite (default: launch).")
  private String flight = "launch";

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    FlightPlan plan = oneOf("--flight", FlightPlan.class, flight);
    return status(Demo.run(plan, within("--seconds", seconds, 0.1, 3600), terminal::println));
  }
}
