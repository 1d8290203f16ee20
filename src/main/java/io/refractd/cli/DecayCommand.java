package io.refractd.cli;

import io.refractd.orbit.BallisticFit;
import io.refractd.orbit.Decay;
import io.refractd.orbit.Density;
import io.refractd.orbit.DensityTable;
import io.refractd.orbit.Forecast;
import io.refractd.orbit.Orbit;
import io.refractd.orbit.Theory;
import io.refractd.support.plot.Chart;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextFiles;
import io.refractd.tool.Terminal;
import io.refractd.tool.decay.DecayPlot;
import io.refractd.tool.decay.DecayStart;
import io.refractd.tool.decay.DecayTables;
import io.refractd.tool.decay.DensityChoice;
import io.refractd.tool.decay.ForecastResult;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "decay",
    description = "Forecast how drag lowers an orbit, how early it runs, and when it ends.",
    customSynopsis = "refractd decay [OPTIONS]",
    footer = {
      "",
      "Examples:",
      "  refractd decay --perigee-height-km 350 --apogee-height-km 400 --mass-kg 4 --area-m2 0.03",
      "  refractd decay --fit history.tle --days 7 --plot week.svg"
    })
final class DecayCommand extends Subcommand {

  @Mixin private SatelliteOptions satellite = new SatelliteOptions();

  @Option(
      names = "--density",
      paramLabel = "NAME|FILE",
      description =
          "king-hele (the default; a quiet Sun), ussa-1962 (an active one), keating, or CSV of"
              + " height_km and density_kg_per_m3.")
  private String densityName = "king-hele";

  @Option(
      names = "--interpolate",
      description = "Interpolate in the density table, instead of fitting a parabola to it.")
  private boolean interpolate;

  @Option(
      names = "--theory",
      paramLabel = "NAME",
      description = "energy (the default) or perturbation.")
  private String theory = MessageWording.label(Theory.ENERGY);

  @Option(names = "--revolutions", paramLabel = "N", description = "Run for N revolutions.")
  private @Nullable Double revolutions;

  @Option(
      names = "--days",
      paramLabel = "D",
      description = "Run to the end of the revolution in which D days are up.")
  private @Nullable Double days;

  @Option(names = "--lifetime", description = "Run to re-entry (the default).")
  private boolean lifetime;

  @Option(
      names = "--residuals",
      paramLabel = "FILE",
      description = "Write the residuals of --fit as CSV.")
  private @Nullable Path residuals;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description = "Draw the forecast, its band and the observations.")
  private @Nullable Path plot;

  @Override
  int run(Terminal terminal) throws IOException {
    Chart.requireSvg(plot);
    Theory chosen = oneOf("--theory", Theory.class, theory);
    DensityTable table = DensityChoice.table(densityName, terminal.in());
    Density density = interpolate ? table.interpolated() : table.parabola();
    DecayStart start = satellite.start(chosen, density, terminal.in());
    BallisticFit fit = start.fit();
    refuseIf(residuals != null && fit == null, "--residuals needs --fit");
    ForecastResult result = ForecastResult.of(start, forecast(start.decay(), start.orbit()));
    if (plot != null) {
      Chart.write(plot, new DecayPlot(result).charts());
    }
    if (residuals != null && fit != null) {
      refuseIf(satellite.isFitted(residuals), "--residuals would overwrite the input " + residuals);
      TextFiles.write(residuals, String.join("\n", DecayTables.residuals(result, fit)) + "\n");
    }
    result.print(terminal);
    return DONE;
  }

  private Forecast forecast(Decay decay, Orbit orbit) {
    refuseIf(
        (revolutions != null && days != null)
            || (lifetime && (revolutions != null || days != null)),
        "give only one of --revolutions, --days and --lifetime");
    if (revolutions != null) {
      refuseIf(revolutions % 1 != 0, "--revolutions must be a whole number");
      return decay.forRevolutions(orbit, revolutions.longValue());
    }
    return days != null ? decay.forDays(orbit, days) : decay.toReentry(orbit);
  }
}
