package io.refractd.tool.correct;

import io.refractd.format.csv.CsvFile;
import java.io.IOException;

/** The rows of a CSV file that one thread has in hand. Their count and their size are bounded. */
final class CsvBatch implements BatchPipeline.Batch {
  private static final int LEAST_ROWS = 512;

  /** With fewer, the threads sleep and wake so often that a fifth of the time is lost. */
  private static final int MOST_ROWS = 2048;

  /** The heap that is allowed for a row, with its text, its results and its weather. */
  private static final int BYTES_PER_ROW = 16 << 10;

  private static final int CHARS_PER_ROW = 128;

  private final CsvFile file;
  private final CsvCorrection correction;
  private final CorrectedCsvWriter table;
  private final int thread;
  private final CsvRow[] rows;

  private int size;

  CsvBatch(
      CsvFile file, CsvCorrection correction, CorrectedCsvWriter table, int thread, int threads) {
    this.file = file;
    this.correction = correction;
    this.table = table.holdingCopy();
    this.thread = thread;
    long affordable = Runtime.getRuntime().maxMemory() / BYTES_PER_ROW / threads;
    rows = new CsvRow[(int) Math.max(LEAST_ROWS, Math.min(MOST_ROWS, affordable))];
  }

  /** It waits for input only while it is empty, so that a live pipe is answered row by row. */
  @Override
  public boolean read() throws IOException {
    size = 0;
    for (int chars = 0; size < rows.length && chars < CHARS_PER_ROW * rows.length; size++) {
      if (rows[size] == null) {
        rows[size] = new CsvRow();
      }
      if (!file.cut(rows[size].text, size == 0)) {
        break;
      }
      // Even a short row is written with a comma for each column.
      chars += rows[size].text.fields().length() + file.columns().size();
    }
    return size > 0;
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
