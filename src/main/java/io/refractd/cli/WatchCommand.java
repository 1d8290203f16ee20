package io.refractd.cli;

import io.refractd.daemon.link.LinkState;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.ResumeRequest;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.AccessRules;
import io.refractd.station.Endpoint;
import io.refractd.station.OutputFormat;
import io.refractd.station.Station;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.station.TlsFiles;
import io.refractd.support.log.Log;
import io.refractd.tool.Terminal;
import io.refractd.tool.watch.AnyFormatDecoder;
import io.refractd.tool.watch.FramePrinter;
import io.refractd.tool.watch.NatsSubscriber;
import io.refractd.tool.watch.StreamSubscriber;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "watch",
    description =
        "Play a navigation computer: print an output's frames, and fetch or report any that are"
            + " missed.")
final class WatchCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      arity = "0..1",
      paramLabel = "URL",
      description = "An output's URL, as the station file has it: udp://, tcp:// or nats://.")
  private @Nullable String url;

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
      description = "A resume output, from which to fill gaps in UDP.")
  private @Nullable String resume;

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

  WatchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, StationFileException {
    Main.within("--seconds", seconds, 0.001, 1e9);
    Main.within("--run", (double) run, 0, 0xFFFF_FFFFL);
    if (count < 1 || fromSequence < 1) {
      throw new IllegalArgumentException("--count and --from-sequence must be 1 or more");
    }
    List<Station.Output> outputs = config == null ? List.of() : StationFile.read(config).outputs();
    Endpoint output = ours(url != null ? Endpoint.parse(url) : best(outputs));
    Optional<Endpoint> filler =
        resume != null
            ? Optional.of(Endpoint.parse(resume))
            : outputs.stream()
                .filter(o -> o.resume() && o.format() == OutputFormat.NATIVE)
                .map(Station.Output::endpoint)
                .findFirst();
    FramePrinter printer = new FramePrinter(terminal, style, count);
    try (Log log = new Log(terminal.err()::println)) {
      if (output.scheme() == Endpoint.Scheme.NATS) {
        watchNats(output, printer, log);
        return Main.DONE;
      }
      try (StreamSubscriber subscriber =
          new StreamSubscriber(
              output,
              filler.map(this::ours).orElse(null),
              new StreamPosition(run, fromSequence),
              log,
              printer)) {
        log.announce("watching " + output);
        printer.await(seconds);
        return subscriber.missed() > 0 ? Main.SOME_REJECTED : Main.DONE;
      }
    }
  }

  private void watchNats(Endpoint server, FramePrinter printer, Log log) {
    boolean live = fromSequence == ResumeRequest.LIVE;
    AnyFormatDecoder.Listener chosen =
        new AnyFormatDecoder.Listener() {
          @Override
          public void frame(CorrectedFrame frame) {
            if ((live || frame.sequence() >= fromSequence) && (run == 0 || frame.run() == run)) {
              printer.frame(frame);
            }
          }

          @Override
          public void line(String line) {
            printer.line(line);
          }
        };
    Log.Topic warnings = log.topic(server.url());
    NatsSubscriber input =
        new NatsSubscriber(
            new LinkState(server, log),
            station,
            !live,
            (from, bytes) -> {
              printer.from(from);
              new AnyFormatDecoder(chosen, warnings::say).decode(bytes, 0, bytes.length);
            });
    try (input) {
      log.announce("watching " + server);
      printer.await(seconds);
    }
  }

  /** The endpoint as this end uses it: a listener's own certificate is not ours. */
  private Endpoint ours(Endpoint output) {
    if (ca == null
        && (certificate != null
            || key != null
            || (output.access().tls() != null && output.scheme() == Endpoint.Scheme.TCP))) {
      throw new IllegalArgumentException("TLS needs --tls-ca, --tls-certificate and --tls-key");
    }
    TlsFiles tls = ca == null ? output.access().tls() : new TlsFiles(certificate, key, ca);
    if (tls != null) {
      tls.context(false);
    }
    return output.with(
        new AccessRules(
            List.of(),
            tls,
            AccessRules.OPEN.mostConnections(),
            credentials != null ? credentials : output.access().credentials()));
  }

  private static Endpoint best(List<Station.Output> outputs) {
    return outputs.stream()
        .min(
            Comparator.comparing((Station.Output o) -> o.format() != OutputFormat.NATIVE)
                .thenComparing(o -> o.endpoint().scheme() == Endpoint.Scheme.NATS)
                .thenComparing(o -> !o.resume())
                .thenComparing(o -> o.endpoint().scheme() != Endpoint.Scheme.TCP))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "give a URL, such as tcp://127.0.0.1:7501, or --config"))
        .endpoint();
  }
}
