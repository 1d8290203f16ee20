package io.refractd.tool.replay;

import io.refractd.daemon.journal.FrameContextReader;
import io.refractd.format.file.sounding.SoundingCatalogue;
import io.refractd.format.wire.Encoder;
import io.refractd.model.ModelName;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.sample.track.LastRanges;
import io.refractd.station.Sensor;
import io.refractd.support.text.TextBuffer;
import io.refractd.tool.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Goes through a journal's frames once, to print, explain, verify or recompute them. */
public final class Replay implements AutoCloseable {
  private static final int FLUSH_BYTES = 1 << 16;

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
    boolean endsBefore(CorrectedFrame frame) {
      return run != 0 && (frame.run() != run || frame.sequence() > toSequence);
    }

    boolean includes(CorrectedFrame frame, @Nullable Sensor sensor) {
      return frame.timeNs() >= startNs
          && frame.timeNs() < endNs
          && frame.sequence() >= fromSequence
          && frame.sequence() <= toSequence
          && (sensors.isEmpty()
              || sensors.contains(Integer.toString(frame.sensor()))
              || (sensor != null && sensors.contains(sensor.name())));
    }
  }

  private final Terminal terminal;
  private final Selection selection;
  private final FrameContextReader journal;
  private final FrameRecomputer recomputer;
  private final Map<Integer, LastRanges> lastRanges = new HashMap<>();
  private @Nullable UnaryOperator<AnglesAlone> anglesAlone;
  private boolean clean = true;
  private boolean choseAny;
  private boolean skippedAny;

  /** Opens a journal at the start of the selection. Each method says whether all was sound. */
  public Replay(Path directory, Selection selection, Terminal terminal) throws IOException {
    this.terminal = terminal;
    this.selection = selection;
    journal = new FrameContextReader(directory, this::fault);
    recomputer = new FrameRecomputer(journal);
    long run = selection.run();
    if (run != 0 && !journal.seek(new StreamPosition(run, selection.fromSequence()))) {
      journal.close();
      throw new IllegalArgumentException(directory + " has nothing of run " + run);
    }
  }

  /** Has {@link #print} correct the samples with no range again, under changed settings. */
  public void assumeRanges(UnaryOperator<AnglesAlone> change) {
    anglesAlone = change;
  }

  /** Recomputes each correction, and compares it with the journal's. */
  public boolean verify() throws IOException {
    VerificationSummary summary = new VerificationSummary();
    for (CorrectedFrame frame = next(); frame != null; frame = next()) {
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
    for (CorrectedFrame frame = next(); frame != null; frame = next()) {
      FrameExplanation.of(journal, frame).forEach(terminal::println);
    }
    return finish();
  }

  /**
   * Prints the frames.
   *
   * @param again whether to correct them again first, with the model and the soundings given
   */
  public boolean print(
      Encoder encoder, boolean again, @Nullable ModelName model, SoundingCatalogue soundings)
      throws IOException {
    TextBuffer text = new TextBuffer(2 * FLUSH_BYTES);
    encoder.reportLossesTo(this::fault);
    encoder.preamble(text);
    try {
      for (CorrectedFrame frame = next(); frame != null; frame = next()) {
        CorrectedFrame result =
            again
                ? recomputer.otherwise(frame, model, soundings)
                : anglesAlone != null && Double.isNaN(frame.rangeM())
                    ? recomputer.again(frame)
                    : frame;
        if (result == null) {
          fault("frame " + frame.sequence() + " is left out, as its weather or settings are lost");
        } else {
          encoder.encode(result, text);
        }
        if (text.length() >= FLUSH_BYTES) {
          flush(text);
        }
      }
      if (choseAny && !soundings.isEmpty() && !recomputer.hasUsedSoundings()) {
        fault(
            "no sounding was used: one must be from near the site and the pass, and the model"
                + " ray-trace");
      }
    } finally {
      flush(text);
    }
    return finish();
  }

  @Override
  public void close() throws IOException {
    journal.close();
  }

  private @Nullable CorrectedFrame next() throws IOException {
    for (CorrectedFrame frame = journal.next();
        frame != null && !selection.endsBefore(frame);
        frame = journal.next()) {
      Sensor sensor = journal.sensor();
      if (anglesAlone != null && sensor != null) {
        // The last range may be that of a frame before the selection.
        lastRanges
            .computeIfAbsent(sensor.id(), id -> new LastRanges())
            .follow(frame, anglesAlone.apply(sensor.anglesAlone()), journal.arrivedNs());
      }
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
