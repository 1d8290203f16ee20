package io.refractd.cli;

import io.refractd.station.Sensor;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = "Report every mistake in a station file, each with its line.")
final class CheckCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The station file.")
  private Path config = Path.of("");

  CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws StationFileException {
    Station station = StationFile.read(config);
    terminal.println(config + ": no mistakes in station " + MessageWording.quote(station.name()));
    for (Sensor sensor : station.sensors()) {
      terminal.println(
          "  sensor " + sensor.id() + " " + sensor.name() + ", " + sensor.model().name());
    }
    station.inputs().forEach(input -> terminal.println("  input  " + input.endpoint()));
    station.outputs().forEach(output -> terminal.println("  output " + output.endpoint()));
    if (station.inputs().stream().noneMatch(input -> input.format().carriesWeather())) {
      terminal
          .err()
          .println(config + ": warning: no input carries weather, so every frame will be flagged");
    }
    return Main.DONE;
  }
}
