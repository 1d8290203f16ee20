package io.refractd.cli;

import io.refractd.model.ModelName;
import io.refractd.sample.track.AntennaMount;
import io.refractd.station.StationFileException;
import io.refractd.support.plot.Chart;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.trace.RayElementTable;
import io.refractd.tool.trace.TraceReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "trace",
    description = "Follow one ray through the air, or print Link and Sekera's dioptric tables.")
final class TraceCommand extends Subcommand {
  private final AirOptions air = new AirOptions();

  @Mixin private SensorOption sensor = new SensorOption();

  @Option(
      names = "--elevation-deg",
      paramLabel = "N",
      description = "Where the ray starts out; 0 is horizontal.")
  private @Nullable Double elevationDeg;

  @Option(
      names = "--from-height-m",
      paramLabel = "N",
      description = "Its start, above sea level (default: the site).")
  private @Nullable Double fromM;

  @Option(names = "--to-height-m", paramLabel = "N", description = "Its end (default: 100000).")
  private double toM = 100_000;

  @Option(
      names = "--step-m",
      paramLabel = "N",
      description = "The height between rows (default: 1000).")
  private double stepM = 1000;

  @Option(
      names = "--tables",
      description = "Print all the oblique and horizontal rays of the paper's tables.")
  private boolean tables;

  @Option(names = "--plot", paramLabel = "FILE", description = "Also draw the ray, as SVG.")
  private @Nullable Path plot;

  @Override
  CommandLine parser() {
    return air.addTo(new CommandLine(this));
  }

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    Chart.requireSvg(plot);
    refuseIf(tables == (elevationDeg != null), "give either --elevation-deg or --tables");
    CorrectionSettings settings =
        air.settings(
            new AirOptions.Choices(
                sensor.name, ModelName.RAY_TRACE, Map.of(), null, null, own -> own),
            null,
            terminal::say);
    RayElementTable table = TraceReport.table(settings, air.isLinkSekera(), terminal);
    if (elevationDeg == null) {
      return status(TraceReport.print(table.tables(), plot, terminal));
    }
    RayElementTable.Course ray =
        table.follow(
            fromM == null ? table.stationM() : fromM,
            AntennaMount.upright(Quantity.ELEVATION.require(elevationDeg)),
            within("--to-height-m", toM, -500, 1e12),
            within("--step-m", stepM, 1, 1e9));
    return status(TraceReport.print(List.of(ray), plot, terminal));
  }
}
