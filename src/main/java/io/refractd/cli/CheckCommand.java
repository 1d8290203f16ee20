package io.refractd.cli;

import io.refractd.atmosphere.surface.WeatherTransfer;
import io.refractd.format.record.RecordLayout;
import io.refractd.sample.Sensor;
import io.refractd.station.Endpoint;
import io.refractd.station.LayoutFile;
import io.refractd.station.LayoutNotes;
import io.refractd.station.LineCapacity;
import io.refractd.station.SensorPlace;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = "Report every mistake in a station file or a record layout, each with its line.")
final class CheckCommand extends Subcommand {
  @Option(names = "--config", paramLabel = "FILE", description = "The station file.")
  private @Nullable Path config;

  @Option(names = "--layout", paramLabel = "FILE", description = "A record's layout, by itself.")
  private @Nullable Path layout;

  @Override
  int run(Terminal terminal) throws StationFileException {
    refuseIf(config == null && layout == null, "give --config FILE, or --layout FILE");
    if (layout != null) {
      RecordLayout read = LayoutFile.read(layout);
      LayoutNotes.summary(read).forEach(terminal::println);
      LayoutNotes.warnings(read).forEach(terminal::say);
    }
    return config == null ? DONE : check(config, terminal);
  }

  private static int check(Path config, Terminal terminal) throws StationFileException {
    Station station = StationFile.read(config);
    terminal.println(config + ": no mistakes in station " + MessageWording.quote(station.name()));
    for (Sensor sensor : station.sensors()) {
      WeatherTransfer transfer = new WeatherTransfer(station.site(), sensor.siteAt(station.site()));
      terminal.println(
          "  sensor "
              + sensor.id()
              + " "
              + sensor.name()
              + ", "
              + sensor.model().name()
              + (sensor.hasMast()
                  ? ", " + SensorPlace.describeMast(transfer)
                  : sensor.site() == null ? "" : ", " + SensorPlace.describe(transfer)));
      String terms = sensor.instrument().calibration().describe();
      if (!terms.isEmpty()) {
        terminal.println("    calibration: " + terms);
      }
      if (!sensor.hasMast()) {
        SensorPlace.warnings(transfer)
            .forEach(text -> terminal.say(config + ": warning: " + sensor.name() + " " + text));
      }
      String doubt = sensor.instrument().survey().doubt(sensor.siteAt(station.site()));
      if (doubt != null) {
        terminal.say(config + ": warning: " + sensor.name() + ": " + doubt);
      }
    }
    station.inputs().forEach(input -> terminal.println("  input  " + input.endpoint()));
    for (Station.Output output : station.outputs()) {
      LineCapacity line = new LineCapacity(output);
      boolean serial = output.endpoint().scheme() == Endpoint.Scheme.SERIAL;
      terminal.println(
          "  output "
              + output.endpoint()
              + (output.sensors().isEmpty() ? "" : ", for sensors " + output.sensors())
              + (output.position() ? ", with positions" : "")
              + (serial ? ", which " + line.describe() : ""));
      if (serial) {
        line.warning(station.inputs(), station.sensors())
            .ifPresent(text -> terminal.say(config + ": warning: " + text));
      }
    }
    LayoutNotes.warnings(station).forEach(terminal::say);
    if (station.inputs().stream().noneMatch(input -> input.format().carriesWeather())) {
      terminal.say(config + ": warning: no input carries weather, so every frame will be flagged");
    } else if (station.inputs().stream()
            .noneMatch(input -> input.format().carriesWeather() && input.sensors().isEmpty())
        && !station.sensors().stream().allMatch(Sensor::hasMast)) {
      terminal.say(
          config
              + ": warning: no input carries the station's own weather, so sensors with no mast"
              + " will be flagged");
    }
    for (Sensor sensor : station.sensors()) {
      String lack =
          Double.isNaN(sensor.frequencyMhz())
              ? "frequency_mhz, so unless its samples give one"
              : Double.isNaN(sensor.siteAt(station.site()).longitudeDeg())
                  ? "longitude_deg, so unless the content is measured"
                  : null;
      if (!sensor.isLaser() && lack != null) {
        terminal.say(
            "%s: warning: %s has no %s, the ionosphere is left in its ranges"
                .formatted(config, sensor.name(), lack));
      }
    }
    return DONE;
  }
}
