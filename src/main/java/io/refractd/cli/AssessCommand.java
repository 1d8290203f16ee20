package io.refractd.cli;

import static java.lang.Double.NaN;

import io.refractd.air.Sounding;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.sample.QuantityValues;
import io.refractd.support.plot.Chart;
import io.refractd.support.text.TextFiles;
import io.refractd.support.unit.Quantity;
import io.refractd.tool.Terminal;
import io.refractd.tool.assess.Assessment;
import io.refractd.tool.assess.AssessmentReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "assess",
    description = "Score every model against a site's soundings, and fit that site.")
final class AssessCommand extends Subcommand {

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Soundings, or folders of them.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--latitude-deg",
      paramLabel = "N",
      description = "Where they were launched, if they do not say.")
  private double latitudeDeg = NaN;

  @Option(
      names = "--height-m",
      paramLabel = "N",
      description = "From what height; IGRA files seldom say.")
  private double heightM = NaN;

  @Option(names = "--wavelength-nm", paramLabel = "N", description = "The laser's (default: 532).")
  private double wavelengthNm = 532;

  @Option(names = "--csv", description = "Print every figure as CSV, not the table.")
  private boolean csv;

  @Option(names = "--plot", paramLabel = "FILE", description = "Also draw the errors, as SVG.")
  private @Nullable Path plot;

  @Option(
      names = "--write-climate",
      paramLabel = "FILE",
      description = "Save the fitted climate and its sigmas, for --climate or a station file.")
  private @Nullable Path climate;

  @Override
  int run(Terminal terminal) throws IOException {
    Chart.requireSvg(plot);
    QuantityValues given =
        new QuantityValues()
            .set(Quantity.LATITUDE, latitudeDeg)
            .set(Quantity.HEIGHT, heightM)
            .set(Quantity.WAVELENGTH, wavelengthNm);
    if (given.impossibility() != null) {
      throw new IllegalArgumentException(given.impossibility());
    }
    List<Sounding> soundings = SoundingFiles.readAll(files, terminal::say);
    AssessmentReport report =
        new AssessmentReport(new Assessment(soundings, given, wavelengthNm, terminal::say));
    (csv ? report.csv() : report.table()).forEach(terminal::println);
    if (plot != null) {
      Chart.write(plot, report.charts());
    }
    if (climate != null) {
      TextFiles.write(climate, report.climate());
    }
    return DONE;
  }
}
