package io.refractd.cli;

import io.refractd.air.Sounding;
import io.refractd.daemon.journal.FrameContextReader;
import io.refractd.format.file.sounding.SoundingCatalogue;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.format.wire.Encoder;
import io.refractd.model.ModelName;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.OutputFormat;
import io.refractd.station.Sensor;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.text.Timestamps;
import io.refractd.tool.Terminal;
import io.refractd.tool.replay.FrameExplanation;
import io.refractd.tool.replay.FrameRecomputer;
import io.refractd.tool.replay.VerificationSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description =
        "Print a journal's frames; or work them out again, to check them or to better them.")
final class ReplayCommand implements Callable<Integer> {
  private static final int FLUSH_BYTES = 1 << 16;

  private final Terminal terminal;
  private final TextBuffer text = new TextBuffer(2 * FLUSH_BYTES);
  private long faults;

  @Parameters(
      paramLabel = "DIR",
      description = "The journal's directory. Its daemon may be running.")
  private Path directory = Path.of("");

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "An output format: json (the default), csv, native or utdf.")
  private OutputFormat format = OutputFormat.JSON;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "Only samples tagged at or after this time, in UTC.")
  private @Nullable String start;

  @Option(
      names = "--end",
      paramLabel = "TIME",
      description = "Only samples tagged before this time.")
  private @Nullable String end;

  @Option(
      names = "--sensor",
      paramLabel = "ID",
      description = "Only this sensor, by id or name; may be repeated.")
  private List<String> sensors = List.of();

  @Option(names = "--run", paramLabel = "N", description = "Only this run.")
  private long run;

  @Option(
      names = "--from-sequence",
      paramLabel = "N",
      description = "Only frames from this one on.")
  private long fromSequence;

  @Option(names = "--to-sequence", paramLabel = "N", description = "Only frames up to this one.")
  private long toSequence = Long.MAX_VALUE;

  @Option(
      names = "--verify",
      description = "Recompute each correction, and compare it bit for bit.")
  private boolean verify;

  @Option(
      names = "--explain",
      description = "Give the settings, weather and sounding behind each frame.")
  private boolean explain;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "Correct the samples again, with this model.")
  private @Nullable ModelName model;

  @Option(
      names = "--sounding",
      paramLabel = "FILE",
      description = "Correct them again, with the nearest of these soundings in time.")
  private List<Path> soundingFiles = List.of();

  ReplayCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    boolean redo = model != null || !soundingFiles.isEmpty();
    if (Stream.of(verify, explain, redo).filter(chosen -> chosen).count() > 1) {
      throw new IllegalArgumentException(
          "choose one of --verify, --explain, and --model or --sounding");
    }
    long startNs = start == null ? Long.MIN_VALUE : Timestamps.parseNs(start);
    long endNs = end == null ? Long.MAX_VALUE : Timestamps.parseNs(end);
    SoundingCatalogue soundings = soundings();
    Encoder encoder = format.encoder();
    VerificationSummary verdict = new VerificationSummary();
    long chosen = 0;
    boolean passedOver = false;
    try (FrameContextReader evidence = new FrameContextReader(directory, this::fault)) {
      if (run != 0 && !evidence.seek(new StreamPosition(run, fromSequence))) {
        throw new IllegalArgumentException(directory + " has nothing of run " + run);
      }
      if (!verify && !explain) {
        encoder.preamble(text);
      }
      FrameRecomputer rerun = new FrameRecomputer(evidence);
      for (CorrectedFrame frame = evidence.next();
          frame != null && !isPast(frame);
          frame = evidence.next()) {
        if (frame.timeNs() < startNs
            || frame.timeNs() >= endNs
            || !isChosen(frame, evidence.sensor())) {
          passedOver = true;
          continue;
        }
        chosen++;
        if (verify) {
          verdict.add(evidence, frame, rerun.again(frame));
        } else if (explain) {
          FrameExplanation.of(evidence, frame).forEach(terminal::println);
        } else {
          print(encoder, redo ? rerun.otherwise(frame, model, soundings) : frame, frame);
        }
      }
      if (chosen > 0 && !soundings.isEmpty() && !rerun.hasUsedSoundings()) {
        fault(
            "no sounding was used: one must be from near the site and the pass, and the model"
                + " ray-trace");
      }
    } finally {
      flush();
    }
    if (verify && chosen == 0 && passedOver) {
      fault("no frame is chosen, so nothing was verified");
    } else if (verify) {
      verdict.lines().forEach(terminal::println);
    } else if (chosen == 0) {
      terminal.err().println("no frames");
    }
    return faults == 0 && verdict.isSound() ? Main.DONE : Main.SOME_REJECTED;
  }

  private boolean isPast(CorrectedFrame frame) {
    return run != 0 && (frame.run() != run || frame.sequence() > toSequence);
  }

  private boolean isChosen(CorrectedFrame frame, @Nullable Sensor sensor) {
    return frame.sequence() >= fromSequence
        && frame.sequence() <= toSequence
        && (sensors.isEmpty()
            || sensors.contains(Integer.toString(frame.sensor()))
            || (sensor != null && sensors.contains(sensor.name())));
  }

  private SoundingCatalogue soundings() throws IOException {
    List<Sounding> all = new ArrayList<>();
    for (Path file : soundingFiles) {
      SoundingFiles.readAll(file, all::add, terminal.err()::println);
    }
    return new SoundingCatalogue(all);
  }

  private void print(Encoder encoder, @Nullable CorrectedFrame result, CorrectedFrame frame)
      throws IOException {
    if (result == null) {
      fault("frame " + frame.sequence() + " is left out, as its weather or settings are lost");
    } else {
      encoder.encode(result, text);
    }
    if (text.length() >= FLUSH_BYTES) {
      flush();
    }
  }

  private void flush() throws IOException {
    terminal.out().write(text.bytes(), 0, text.length());
    text.clear();
  }

  private void fault(String message) {
    faults++;
    terminal.err().println(message);
  }
}
