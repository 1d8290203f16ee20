package io.refractd.cli;

import io.refractd.sample.frame.ResumeRequest;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.LayoutFile;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.tool.Terminal;
import io.refractd.tool.watch.FramePrinter;
import io.refractd.tool.watch.WatchTarget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "watch",
    description =
        "Play a navigation computer: print an output's frames, and fetch or report any that are"
            + " missed.")
final class WatchCommand extends Subcommand {

  @Parameters(
      arity = "0..*",
      paramLabel = "URL",
      description =
          "An output's URL, as the station file has it: udp://, tcp:// or nats://. Give both of a"
              + " redundant pair to print each sample once.")
  private List<String> urls = List.of();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A station file, for its best output to watch, and its resume output.")
  private @Nullable Path config;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "Print native frames as a table (default), json or csv. Text is printed as it comes.")
  private FramePrinter.Style style = FramePrinter.Style.TABLE;

  @Option(names = "--layout", paramLabel = "FILE", description = "That of an output of records.")
  private @Nullable Path layout;

  @Option(
      names = "--position",
      description = "Give CSV the columns of a position, even if the first frame has none.")
  private boolean position;

  @Option(names = "--count", paramLabel = "N", description = "Stop after this many frames.")
  private long count = Long.MAX_VALUE;

  @Option(names = "--seconds", paramLabel = "N", description = "Stop after this long.")
  private double seconds = 1e9;

  @Option(
      names = "--from-sequence",
      paramLabel = "N",
      description =
          "Start at this frame, not with the live stream; it needs a resume output or NATS.")
  private long fromSequence = ResumeRequest.LIVE;

  @Option(
      names = "--run",
      paramLabel = "N",
      description = "The run that that frame is of (default: the present one).")
  private long run;

  @Option(
      names = "--resume",
      paramLabel = "URL",
      description = "A resume output, from which to fill gaps in UDP; one for each UDP URL.")
  private List<String> resumes = List.of();

  @Option(names = "--station", paramLabel = "NAME", description = "From NATS, only this station.")
  private String station = "*";

  @Option(names = "--credentials", paramLabel = "FILE", description = "A NATS credentials file.")
  private @Nullable Path credentials;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description = "Use TLS, and trust this authority (PEM).")
  private @Nullable Path ca;

  @Option(names = "--tls-certificate", paramLabel = "FILE", description = "Our certificate.")
  private @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its key.")
  private @Nullable Path key;

  @Override
  int run(Terminal terminal) throws IOException, StationFileException {
    within("--seconds", seconds, 0.001, 1e9);
    within("--run", (double) run, 0, 0xFFFF_FFFFL);
    refuseIf(count < 1 || fromSequence < 1, "--count and --from-sequence must be 1 or more");
    List<Station.Output> outputs = config == null ? List.of() : StationFile.read(config).outputs();
    WatchTarget.Identity identity = new WatchTarget.Identity(credentials, ca, certificate, key);
    WatchTarget target = new WatchTarget(urls, resumes, outputs, station, identity);
    FramePrinter printer = new FramePrinter(terminal, style, count);
    if (position) {
      printer.showPositions();
    }
    if (layout != null) {
      printer.expect(LayoutFile.read(layout));
    }
    return status(
        target.watch(new StreamPosition(run, fromSequence), printer, seconds, terminal::say));
  }
}
