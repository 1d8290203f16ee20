package io.refractd.cli;

import io.refractd.config.Endpoint;
import io.refractd.config.Mistakes;
import io.refractd.config.OutputFormat;
import io.refractd.config.Station;
import io.refractd.config.StationFile;
import io.refractd.format.Encoder;
import io.refractd.format.FrameField;
import io.refractd.frame.Corrected;
import io.refractd.log.Log;
import io.refractd.simulator.Subscriber;
import io.refractd.text.Decimals;
import io.refractd.text.TextBuffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "watch",
    description =
        "Play a navigation computer: print an output's frames, and report any that are missed.")
final class WatchCommand implements Callable<Integer> {

  enum Style {
    TABLE,
    JSON,
    CSV
  }

  private final Terminal terminal;
  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
  private final TextBuffer text = new TextBuffer(1024);
  private long printed;

  @Parameters(
      arity = "0..1",
      paramLabel = "URL",
      description = "An output's URL, as the station file has it.")
  private @Nullable String url;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Watch this station's first native output, by TCP if it can.")
  private @Nullable Path config;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "Print native frames as a table (default), json or csv. Text is printed as it comes.")
  private Style style = Style.TABLE;

  @Option(names = "--count", paramLabel = "N", description = "Stop after this many frames.")
  private long count = Long.MAX_VALUE;

  @Option(names = "--seconds", paramLabel = "N", description = "Stop after this long.")
  private double seconds = 1e9;

  WatchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, Mistakes {
    Main.within("--seconds", seconds, 0.001, 1e9);
    if (count < 1) {
      throw new IllegalArgumentException("--count must be 1 or more");
    }
    Endpoint output = output();
    try (Log log = new Log(terminal.err()::println);
        Subscriber subscriber = new Subscriber(output, log, this::frame, this::line)) {
      log.announce("watching " + output);
      finished.completeOnTimeout(true, Math.round(1000 * seconds), TimeUnit.MILLISECONDS).join();
      return subscriber.missed() > 0 ? Main.SOME_REJECTED : Main.DONE;
    }
  }

  private Endpoint output() throws Mistakes {
    if (url != null && config == null) {
      return Endpoint.parse(url);
    }
    if (url != null || config == null) {
      throw new IllegalArgumentException(
          "give either a URL, such as tcp://127.0.0.1:7501, or --config");
    }
    return StationFile.read(config).outputs().stream()
        .min(
            Comparator.comparing((Station.Output o) -> o.format() != OutputFormat.NATIVE)
                .thenComparing(o -> o.endpoint().scheme() != Endpoint.Scheme.TCP))
        .orElseThrow()
        .endpoint();
  }

  private void frame(Corrected frame) {
    text.clear();
    if (style == Style.TABLE) {
      if (printed == 0) {
        row(
            "sequence",
            "sensor",
            "time",
            "range_m",
            "true_range_m",
            "elev_deg",
            "true_deg",
            "us",
            "model",
            "flags");
      }
      row(
          frame.sequence(),
          frame.sensor(),
          FrameField.TIME.text(frame).substring(11, 23),
          Decimals.fixed(frame.rangeM(), 3),
          Decimals.fixed(frame.trueRangeM(), 3),
          Decimals.fixed(frame.elevationDeg(), 5),
          Decimals.fixed(frame.trueElevationDeg(), 5),
          Decimals.fixed(frame.latencyNs() / 1e3, 1),
          FrameField.MODEL.text(frame),
          FrameField.FLAGS.text(frame));
    } else {
      Encoder encoder = (style == Style.JSON ? OutputFormat.JSON : OutputFormat.CSV).encoder();
      if (printed == 0) {
        encoder.preamble(text);
      }
      encoder.encode(frame, text);
    }
    print(text.toString().stripTrailing(), 1);
  }

  private void line(String line) {
    print(line, line.startsWith("time,") ? 0 : 1);
  }

  private void print(String lines, int frames) {
    try {
      if (!finished.isDone()) {
        terminal.println(lines);
        printed += frames;
      }
    } catch (UncheckedIOException e) {
      count = 0; // nobody is reading
    }
    if (printed >= count) {
      finished.complete(true);
    }
  }

  private void row(Object... cells) {
    text.add(
            String.format(Locale.ROOT, "%9s %6s %-12s %14s %14s %9s %9s %8s  %-13s %s", cells)
                .stripTrailing())
        .add('\n');
  }
}
