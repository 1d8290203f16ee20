package io.refractd.tool.correct;

import io.refractd.format.csv.CsvFile;
import java.io.IOException;

/** The rows of a CSV file that one thread has in hand. Their count and their size are bounded. */
final class CsvBatch implements BatchPipeline.Batch {
  private static final int MOST_ROWS = 512;
  private static final int MOST_CHARS = 1 << 16;

  private final CsvFile file;
  private final CsvCorrection correction;
  private final CorrectedCsvWriter table;
  private final int thread;
  private final CsvRow[] rows = new CsvRow[MOST_ROWS];

  private int size;

  CsvBatch(CsvFile file, CsvCorrection correction, CorrectedCsvWriter table, int thread) {
    this.file = file;
    this.correction = correction;
    this.table = table.holdingCopy();
    this.thread = thread;
  }

  /** It waits for input only while it is empty, so that a live pipe is answered row by row. */
  @Override
  public boolean read() throws IOException {
    size = 0;
    int leftChars = 0;
    for (int chars = 0;
        size < MOST_ROWS && chars < MOST_CHARS && file.heldChars() >= leftChars;
        size++) {
      if (rows[size] == null) {
        rows[size] = new CsvRow();
      }
      if (!file.cut(rows[size].text, size == 0)) {
        break;
      }
      // Even a short row is written with a comma for each column.
      chars += rows[size].text.fields().length() + file.columns().size();
      if (size == 0) {
        leftChars = charsToLeave(rows[0].text.fields().length() + 1);
      }
    }
    return size > 0;
  }

  /**
   * Shares the text in hand evenly among batches. A short one at the end of each block would fall
   * to the same thread each time, and leave it idle.
   */
  private int charsToLeave(int rowChars) {
    int held = file.heldChars();
    int batches = 1 + held / (Math.min(MOST_CHARS, MOST_ROWS * rowChars) * 7 / 8);
    return held - held / batches;
  }

  @Override
  public void parse() {
    for (int i = 0; i < size; i++) {
      correction.parse(rows[i]);
    }
  }

  @Override
  public void follow() {
    for (int i = 0; i < size; i++) {
      correction.follow(rows[i]);
    }
  }

  @Override
  public void track() {
    for (int i = 0; i < size; i++) {
      correction.track(rows[i]);
    }
  }

  @Override
  public void solve() {
    for (int i = 0; i < size; i++) {
      CsvRow row = rows[i];
      if (row.isData) {
        correction.solve(row, thread);
        correction.format(row, table);
      }
      row.text.fields().release();
      row.prepared = null;
    }
  }

  @Override
  public void write() throws IOException {
    for (int i = 0; i < size; i++) {
      correction.report(rows[i]);
    }
    table.flush();
  }
}
