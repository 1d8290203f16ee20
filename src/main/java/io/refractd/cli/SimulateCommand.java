package io.refractd.cli;

import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import io.refractd.tool.simulate.FlightPlan;
import io.refractd.tool.simulate.Simulator;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Play a station's sensors and weather into the network inputs of its daemon.")
final class SimulateCommand extends StationCommand {

  @Option(
      names = "--rate-hz",
      paramLabel = "N",
      description = "Samples a second for each sensor (default: 10).")
  private double rateHz = 10;

  @Option(names = "--seconds", paramLabel = "N", description = "When to stop (default: never).")
  private double seconds = 1e9;

  @Option(
      names = "--speed",
      paramLabel = "N",
      description = "Fly this many times faster than life (default: 1).")
  private double speed = 1;

  @Option(
      names = "--flight",
      paramLabel = "NAME",
      description = "What the radars follow: launch or satellite (default: satellite).")
  private String flight = "satellite";

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    within("--rate-hz", rateHz, 0.01, 10_000);
    within("--seconds", seconds, 0.001, 1e9);
    within("--speed", speed, 0.01, 1000);
    FlightPlan plan = oneOf("--flight", FlightPlan.class, flight);
    Station station = StationFile.read(config);
    try (Simulator simulator = new Simulator(station, station.inputs(), plan, terminal::say)) {
      simulator.sendWeather(0);
      // The samples take another socket, and would overtake the first weather.
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
      long sent = simulator.play(rateHz, seconds, sensor -> speed, sample -> {});
      terminal.say(sent + " samples sent");
    }
    return DONE;
  }
}
