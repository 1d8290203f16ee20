package io.refractd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.orbit.BallisticFit;
import io.refractd.orbit.Decay;
import io.refractd.orbit.Forecast;
import io.refractd.orbit.Orbit;
import io.refractd.orbit.Theory;
import io.refractd.support.plot.Chart;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import io.refractd.tool.decay.DecayPlot;
import io.refractd.tool.decay.DecayStart;
import io.refractd.tool.decay.DecaySummary;
import io.refractd.tool.decay.DecayTables;
import io.refractd.tool.decay.ForecastResult;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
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
final class DecayCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private SatelliteOptions satellite = new SatelliteOptions();
  @Mixin private DecayAir air = new DecayAir();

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

  DecayCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Chart.requireSvg(plot);
    DecayStart start = satellite.start(theory(), air.density(terminal), terminal.in());
    BallisticFit fit = start.fit();
    if (residuals != null && fit == null) {
      throw new IllegalArgumentException("--residuals needs --fit");
    }
    ForecastResult outlook = ForecastResult.of(start, forecast(start.decay(), start.orbit()));
    if (plot != null) {
      Chart.write(plot, new DecayPlot(outlook).charts());
    }
    if (residuals != null && fit != null) {
      write(residuals, DecayTables.residuals(outlook, fit));
    }
    try {
      Writer out = new BufferedWriter(new OutputStreamWriter(terminal.out(), UTF_8), 1 << 16);
      for (Iterator<String> lines = DecayTables.forecast(outlook).iterator(); lines.hasNext(); ) {
        out.write(lines.next() + "\n");
      }
      out.flush();
    } finally {
      // Last, where it stays on the screen; and even if a reader such as head has gone.
      new DecaySummary(outlook, terminal.err()).print();
    }
    return Main.DONE;
  }

  private Theory theory() {
    return MessageWording.constant(Theory.class, theory)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--theory "
                        + MessageWording.quote(theory)
                        + " is not one of "
                        + MessageWording.labels(Theory.class)));
  }

  private Forecast forecast(Decay decay, Orbit orbit) {
    if ((revolutions != null && days != null)
        || (lifetime && (revolutions != null || days != null))) {
      throw new IllegalArgumentException("give only one of --revolutions, --days and --lifetime");
    }
    if (revolutions != null) {
      if (revolutions % 1 != 0) {
        throw new IllegalArgumentException("--revolutions must be a whole number");
      }
      return decay.forRevolutions(orbit, revolutions.longValue());
    }
    return days != null ? decay.forDays(orbit, days) : decay.toReentry(orbit);
  }

  private void write(Path file, List<String> lines) throws IOException {
    if (satellite.isFitted(file)) {
      throw new IllegalArgumentException("--residuals would overwrite the input " + file);
    }
    try {
      Files.writeString(file, String.join("\n", lines) + "\n");
    } catch (IOException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
  }
}
