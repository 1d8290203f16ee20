package io.refractd.cli;

import io.refractd.air.LinkSekera;
import io.refractd.model.ModelName;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.sample.track.AntennaMount;
import io.refractd.station.StationFileException;
import io.refractd.support.plot.Axis;
import io.refractd.support.plot.Chart;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.RowConditions;
import io.refractd.tool.trace.RayElementTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "trace",
    description = "Follow one ray through the air, or print Link and Sekera's dioptric tables.")
final class TraceCommand implements Callable<Integer> {
  private final Terminal terminal;
  private final AirOptions air = new AirOptions();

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

  TraceCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  CommandLine line() {
    return air.attachTo(this);
  }

  @Override
  public Integer call() throws IOException, StationFileException {
    Chart.requireSvg(plot);
    if (tables == (elevationDeg != null)) {
      throw new IllegalArgumentException("give either --elevation-deg or --tables");
    }
    RayElementTable dioptrics = dioptrics();
    List<RayElementTable.Course> paths =
        elevationDeg == null
            ? dioptrics.tables()
            : List.of(
                dioptrics.follow(
                    fromM == null ? dioptrics.stationM() : fromM,
                    AntennaMount.upright(Quantity.ELEVATION.require(elevationDeg)),
                    Main.within("--to-height-m", toM, -500, 1e12),
                    Main.within("--step-m", stepM, 1, 1e9)));
    terminal.println(RayElementTable.HEADER);
    paths.forEach(
        path ->
            terminal.println(
                path.rows().stream()
                    .map(RayElementTable.Row::toCsv)
                    .collect(Collectors.joining("\n"))));
    if (plot != null) {
      Chart.write(plot, charts(paths));
    }
    if (paths.stream().anyMatch(RayElementTable.Course::ducted)) {
      terminal
          .err()
          .println(
              "refractd: ducted: the ray turns back down, meets the ground or leaves the air before"
                  + " it gets to that height; its last row is where");
      return Main.SOME_REJECTED;
    }
    return Main.DONE;
  }

  private RayElementTable dioptrics() throws IOException, StationFileException {
    CorrectionSettings settings =
        air.settings(ModelName.RAY_TRACE, Map.of(), null, terminal.err()::println);
    if (!settings.hasWeather()) {
      throw new IllegalArgumentException(
          "there is no air: give the weather, --standard-weather, --sounding, --profile or"
              + " --atmosphere link-sekera-winter");
    }
    QuantityValues row = new QuantityValues();
    if (air.isLinkSekera()
        && !settings.given().has(Quantity.WAVELENGTH)
        && settings.station() == null) {
      row.set(Quantity.WAVELENGTH, LinkSekera.WAVELENGTH_NM);
    }
    RowConditions setup = RowConditions.of(row, "", "", settings);
    if (!setup.refusals().isEmpty()) {
      throw new IllegalArgumentException(setup.refusals().get(0));
    }
    setup.doubts().forEach(doubt -> terminal.err().println("warning: " + doubt));
    if (FrameFlag.PARTIAL_WEATHER.isIn(setup.surface().flags())) {
      terminal.err().println("warning: some weather is missing, and was filled in");
    }
    return new RayElementTable(
        settings.tracer().profile(setup.conditions()), setup.conditions().site().heightM());
  }

  /** Of the tables, only the rays from the ground at a few elevations are drawn. */
  private static List<Chart> charts(List<RayElementTable.Course> paths) {
    Axis along = Axis.linear("path, km");
    Chart heights = new Chart("The ray's height", along, Axis.linear("height, km"));
    Chart bending = new Chart("Its bending", along, Axis.linear("bending, degrees"));
    for (RayElementTable.Course path : paths) {
      RayElementTable.Row first = path.rows().get(0);
      boolean chosen =
          first.fromM() == paths.get(0).rows().get(0).fromM()
              && List.of(0.0, 1.0, 2.0, 5.0, 10.0).contains(first.elevationDeg());
      if (paths.size() == 1 || chosen) {
        String name =
            Decimals.plain(first.elevationDeg()) + "° from " + Decimals.plain(first.fromM()) + " m";
        double[] km = path.rows().stream().mapToDouble(row -> row.pathM() / 1000).toArray();
        heights.line(
            name, km, path.rows().stream().mapToDouble(row -> row.heightM() / 1000).toArray());
        bending.line(
            name, km, path.rows().stream().mapToDouble(RayElementTable.Row::bendingDeg).toArray());
      }
    }
    return List.of(heights, bending);
  }
}
