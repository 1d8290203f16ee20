package io.refractd.cli;

import io.refractd.station.StationFileException;
import io.refractd.support.text.Timestamps;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.CorrectionDirection;
import io.refractd.tool.correct.FileCorrection;
import io.refractd.tool.correct.PointingTable;
import java.io.IOException;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "point",
    description =
        "The reverse of correct: from where a target is, to where to aim and what range to expect.",
    footer = {
      "",
      "The file needs true_elevation_deg, and true_range_m unless the target is a star.",
      "With true_range_rate_mps, and a time or elevation_rate_dps, it gives range_rate_mps too.",
      "Instead of a file, --ephemeris gives a pass, with the time of flight."
    })
final class PointCommand extends FileCorrectionCommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The CSV file; - is standard input.")
  private @Nullable String file;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "With --ephemeris: the first time to fire, in UTC (default: its start).")
  private @Nullable String start;

  @Option(names = "--end", paramLabel = "TIME", description = "The last (default: its end).")
  private @Nullable String end;

  @Option(names = "--step-s", paramLabel = "N", description = "The time between rows (default: 1).")
  private @Nullable Double stepS;

  @Option(
      names = "--min-elevation-deg",
      paramLabel = "N",
      description = "Leave out the times when the target is lower (default: 0).")
  private @Nullable Double leastElevationDeg;

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    refuseIf((file == null) == predictions.isEmpty(), "give either a FILE or --ephemeris");
    refuseIf(
        file != null && Stream.of(start, end, stepS, leastElevationDeg).anyMatch(Objects::nonNull),
        "--start, --end, --step-s and --min-elevation-deg go with --ephemeris");
    refuseIf(file == null && !headings.isEmpty(), "--heading needs a FILE");
    refuseIf(file == null && pad.isEmpty() && !stations.isEmpty(), "--stations needs --pad");
    FileCorrection correction = prepare(terminal, CorrectionDirection.POINT, own -> own);
    if (file != null) {
      correction.point(file);
    } else {
      correction.pointPass(predictions.get(0).toString(), this::window);
    }
    return status(correction.isClean());
  }

  private PointingTable.Window window() {
    double everyS = stepS == null ? 1 : stepS;
    double leastDeg = leastElevationDeg == null ? 0 : leastElevationDeg;
    return new PointingTable.Window(
        time(start),
        time(end),
        Math.round(1e9 * within("--step-s", everyS, 1e-6, 86_400)),
        within("--min-elevation-deg", leastDeg, -90, 90));
  }

  private static OptionalLong time(@Nullable String text) {
    return text == null ? OptionalLong.empty() : OptionalLong.of(Timestamps.parseNs(text));
  }
}
