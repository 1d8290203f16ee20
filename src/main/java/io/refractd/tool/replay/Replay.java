package io.refractd.tool.replay;

import io.refractd.daemon.journal.FrameContextReader;
import io.refractd.format.wire.Encoder;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.support.text.TextBuffer;
import io.refractd.tool.Terminal;
import io.refractd.tool.correct.Comparisons;
import io.refractd.tool.correct.RowConditions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Goes through a journal's frames once, to print, explain, verify or recompute them. */
public final class Replay implements AutoCloseable {
  private static final int FLUSH_BYTES = 1 << 16;
  private static final int MOST_WARNINGS = 20;

  /**
   * Which frames are wanted.
   *
   * @param run the daemon's run, or 0 for every run
   * @param sensors ids or names, or none for every sensor
   */
  public record Selection(
      long startNs,
      long endNs,
      long run,
      long fromSequence,
      long toSequence,
      List<String> sensors) {
    boolean endsBefore(Sample frame) {
      return run != 0 && (frame.run() != run || frame.sequence() > toSequence);
    }

    boolean includes(Sample frame, @Nullable Sensor sensor) {
      return frame.timeNs() >= startNs
          && frame.timeNs() < endNs
          && frame.sequence() >= fromSequence
          && frame.sequence() <= toSequence
          && includesSensor(frame, sensor);
    }

    boolean includesSensor(Sample frame, @Nullable Sensor sensor) {
      return sensors.isEmpty()
          || sensors.contains(Integer.toString(frame.sensor()))
          || (sensor != null && sensors.contains(sensor.name()));
    }
  }

  private final Terminal terminal;
  private final Selection selection;
  private final FrameContextReader journal;

  private boolean clean = true;
  private boolean choseAny;
  private boolean skippedAny;
  private boolean locates;
  private final Set<String> warnings = new HashSet<>();

  /** Gives what is to be printed for the present frame; null if that cannot be known. */
  private interface Treatment {
    @Nullable Sample of(Sample frame) throws IOException;
  }

  /** Sees each frame of the chosen sensors, whether it is itself chosen or not. */
  private interface Watcher {
    void see(Sample frame) throws IOException;
  }

  /** Opens a journal at the start of the selection. Each method says whether all was sound. */
  public Replay(Path directory, Selection selection, Terminal terminal) throws IOException {
    this.terminal = terminal;
    this.selection = selection;
    journal = new FrameContextReader(directory, this::fault);

    long run = selection.run();
    if (run != 0 && !journal.seek(new StreamPosition(run, selection.fromSequence()))) {
      journal.close();
      throw new IllegalArgumentException(directory + " has nothing of run " + run);
    }
  }

  /** Works out the position of each frame that is printed, whether or not the daemon did. */
  public void addPositions() {
    locates = true;
  }

  /** Recomputes each correction, and compares it with the journal's. */
  public boolean verify() throws IOException {
    VerificationSummary summary = new VerificationSummary();
    FrameRecomputer recomputer = new FrameRecomputer(journal);
    for (Sample frame = next(any -> {}); frame != null; frame = next(any -> {})) {
      summary.add(journal, frame, recomputer.again(frame));
    }
    if (!choseAny && skippedAny) {
      fault("no frame is chosen, so nothing was verified");
    } else {
      summary.lines().forEach(terminal::println);
    }
    return clean && summary.isSound();
  }

  /** Prints the settings, weather and sounding behind each frame. */
  public boolean explain() throws IOException {
    for (Sample frame = next(any -> {}); frame != null; frame = next(any -> {})) {
      FrameExplanation.of(journal, frame).forEach(terminal::println);
    }
    return finish();
  }

  /** Prints the frames as they were published. */
  public boolean print(Encoder encoder) throws IOException {
    return print(encoder, new FrameRecomputer(journal), frame -> {}, frame -> frame);
  }

  /**
   * Corrects the samples again, and prints them.
   *
   * @param all false to do only those that have no range
   */
  public boolean redo(Encoder encoder, FrameRecomputer.Changes changes, boolean all)
      throws IOException {
    FrameRecomputer recomputer = new FrameRecomputer(journal, changes, this::warn);

    // The last range may be that of a frame before the selection, or of another sensor.
    return print(
        encoder,
        recomputer,
        recomputer::follow,
        frame -> all || Double.isNaN(frame.rangeM()) ? recomputer.again(frame) : frame);
  }

  /** Sets each sample beside its truth, with the air that the changes make of the journal's. */
  public boolean compare(FrameRecomputer.Changes changes, Comparisons comparisons)
      throws IOException {
    FrameRecomputer recomputer = new FrameRecomputer(journal, changes, this::warn);
    QuantityValues noTruth = new QuantityValues();
    for (Sample frame = next(any -> {}); frame != null; frame = next(any -> {})) {
      recomputer.again(
          frame, (prepared, sample) -> comparisons.take(prepared, sample, noTruth, null));
    }
    return finish();
  }

  private boolean print(
      Encoder encoder, FrameRecomputer recomputer, Watcher watcher, Treatment treatment)
      throws IOException {
    TextBuffer text = new TextBuffer(2 * FLUSH_BYTES);

    encoder.reportLossesTo(this::fault);
    encoder.preamble(text);
    try {
      for (Sample frame = next(watcher); frame != null; frame = next(watcher)) {
        Sample result = treatment.of(frame);
        if (result == null) {
          fault("frame " + frame.sequence() + " is left out, as its weather or settings are lost");
        } else {
          if (locates) {
            recomputer.locate(result, this::warn);
          }
          encoder.encode(result, text);
        }
        if (text.length() >= FLUSH_BYTES) {
          flush(text);
        }
      }
    } finally {
      flush(text);
    }
    return finish();
  }

  private void warn(RowConditions setup) {
    setup.refusals().forEach(this::warn);
    setup.doubts().forEach(this::warn);
  }

  private void warn(String remark) {
    if (warnings.size() < MOST_WARNINGS && warnings.add(remark)) {
      terminal.say("warning: " + remark);
    }
  }

  @Override
  public void close() throws IOException {
    journal.close();
  }

  private @Nullable Sample next(Watcher watcher) throws IOException {
    for (Sample frame = journal.next();
        frame != null && !selection.endsBefore(frame);
        frame = journal.next()) {
      Sensor sensor = journal.sensor();
      watcher.see(frame);
      if (selection.includesSensor(frame, sensor)) {}
      if (selection.includes(frame, sensor)) {
        choseAny = true;
        return frame;
      }
      skippedAny = true;
    }
    return null;
  }

  private boolean finish() {
    if (!choseAny) {
      terminal.say("no frames");
    }
    return clean;
  }

  private void flush(TextBuffer text) throws IOException {
    terminal.out().write(text.bytes(), 0, text.length());
    text.clear();
  }

  private void fault(String message) {
    clean = false;
    terminal.say(message);
  }
}
