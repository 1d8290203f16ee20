package io.refractd.tool.correct;

import io.refractd.format.csv.CsvEncoder;
import io.refractd.format.wire.FrameField;
import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Writes CSV in large blocks. Each row has the input's own fields and then the results. */
final class CorrectedCsvWriter {
  private static final int WRITE_BYTES = 1 << 16;

  /** The last three results come after the columns that only some files have. */
  private static final int LAST_RESULTS = 3;

  private final TextBuffer text = new TextBuffer(2 * WRITE_BYTES);
  private final OutputStream out;
  private final int writeBytes;
  private FrameField[] added;
  private String plainField = "";
  private boolean showsPosition;

  CorrectedCsvWriter(OutputStream out, CorrectionDirection direction) {
    this(out, direction.added().toArray(FrameField[]::new), WRITE_BYTES);
  }

  private CorrectedCsvWriter(OutputStream out, FrameField[] added, int writeBytes) {
    this.out = out;
    this.added = added;
    this.writeBytes = writeBytes;
  }

  /** Another writer of the same table, which holds its rows until it is flushed. */
  CorrectedCsvWriter holdingCopy() {
    CorrectedCsvWriter copy = new CorrectedCsvWriter(out, added, Integer.MAX_VALUE);
    copy.showsPosition = showsPosition;
    return copy;
  }

  /** Ends each line with a position. Call before the header. */
  void showPosition() {
    showsPosition = true;
  }

  /** Moves the ionosphere's column to where a given frequency puts it. Call before the header. */
  void ionosphereBeforeModel() {
    List<FrameField> fields = new ArrayList<>(List.of(added));
    fields.remove(FrameField.IONOSPHERE_M);
    fields.add(fields.indexOf(FrameField.MODEL), FrameField.IONOSPHERE_M);
    added = fields.toArray(FrameField[]::new);
  }

  /** Gives the lines to come a plain field among the results. */
  void showPlain(String field) {
    plainField = field + ",";
  }

  /** Adds what a tracking file says of its frequency, so that the table can be corrected again. */
  void showFrequency() {
    List<FrameField> fields = new ArrayList<>(List.of(added));
    fields.addAll(
        added.length - LAST_RESULTS,
        List.of(FrameField.FREQUENCY_MHZ, FrameField.NOMINAL_FREQUENCY_MHZ));
    added = fields.toArray(FrameField[]::new);
  }

  /** Adds more results, after the others. Call before the header. */
  void append(List<FrameField> more) {
    added = Stream.concat(Stream.of(added), more.stream()).toArray(FrameField[]::new);
  }

  /** Where a row's own fields go, each with a comma behind it. */
  TextBuffer row() {
    return text;
  }

  void header(List<String> own) {
    own.forEach(heading -> CsvEncoder.addField(heading, text).add(','));
    for (int i = 0; i < added.length; i++) {
      startResult(i).add(added[i].key());
    }
    text.add(showsPosition ? "," + String.join(",", PositionField.KEYS) : "").add('\n');
  }

  /** Adds a field of the row's own, which is empty for NaN. */
  void number(double value, int decimals) {
    (Double.isNaN(value) ? text : text.addFixed(value, decimals)).add(',');
  }

  void end(Sample frame) {
    for (int i = 0; i < added.length; i++) {
      added[i].write(frame, startResult(i));
    }
    if (showsPosition) {
      PositionField.writeCells(frame, text);
    }
    text.add('\n');
    writeIfFull();
  }

  void endRejected() {
    for (int i = 0; i < added.length; i++) {
      startResult(i).add(added[i] == FrameField.FLAGS ? "rejected" : "");
    }
    text.add(",".repeat(showsPosition ? PositionField.ALL.size() : 0)).add('\n');
    writeIfFull();
  }

  void flush() throws IOException {
    int length = text.length();
    if (length > 0) {
      out.write(text.clear().bytes(), 0, length);
      out.flush();
    }
  }

  private TextBuffer startResult(int index) {
    if (index > 0) {
      text.add(',');
    }
    return index == added.length - LAST_RESULTS ? text.add(plainField) : text;
  }

  private void writeIfFull() {
    try {
      if (text.length() >= writeBytes) {
        flush();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
