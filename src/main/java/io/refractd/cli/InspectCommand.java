package io.refractd.cli;

import io.refractd.station.LayoutFile;
import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import io.refractd.tool.inspect.Inspection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Show a radar's records field by field; or suggest their length and sync word.")
final class InspectCommand extends Subcommand {
  @Parameters(
      paramLabel = "SOURCE",
      description = "A capture; - for standard input; or an input's URL, as in the station file.")
  private String source = "";

  @Option(names = "--layout", paramLabel = "FILE", description = "Without it, one is suggested.")
  private @Nullable Path layout;

  @Option(names = "--date", paramLabel = "DATE", description = "That of a capture's records.")
  private @Nullable LocalDate date;

  @Option(names = "--count", paramLabel = "N", description = "Records to show (default: 10).")
  private long count = 10;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long to read a URL (default: 10).")
  private double seconds = 10;

  @Option(names = "--save", paramLabel = "FILE", description = "Keep a URL's bytes, as a capture.")
  private @Nullable Path save;

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    boolean live = source.contains("://");
    within("--seconds", seconds, 0.001, 1e9);
    refuseIf(count < 1, "--count must be 1 or more");
    refuseIf(live ? date != null : save != null, "--date is for a capture, and --save for a URL");
    Inspection inspection =
        new Inspection(terminal, layout == null ? null : LayoutFile.read(layout), count);
    return status(live ? inspection.live(source, seconds, save) : inspection.capture(source, date));
  }
}
