package io.refractd.format.file.ionosphere;

import io.refractd.support.text.Decimals;
import io.refractd.support.text.LineReader;
import java.io.IOException;

/** The lines of an IONEX file or a RINEX header: fixed columns, with a label from the 61st on. */
final class LabelledLines {
  private static final int LABEL_COLUMN = 60;
  private static final int MOST_LINES = 2_000_000;

  private final LineReader lines;
  private String line = "";

  LabelledLines(LineReader lines) {
    this.lines = lines;
  }

  /** Moves to the next line; false at the end. */
  boolean advance() throws IOException {
    String next = lines.next();
    if (lines.number() > MOST_LINES) {
      throw fault("the file has over " + MOST_LINES + " lines");
    }
    line = next == null ? "" : next;
    return next != null;
  }

  /** Moves to a line that must be there. */
  String nextLabel() throws IOException {
    if (!advance()) {
      throw new IllegalArgumentException("it is cut off");
    }
    return label();
  }

  String label() {
    return text(LABEL_COLUMN, LABEL_COLUMN + 20);
  }

  /** Columns count from 0, and the last is left out. */
  String text(int from, int to) {
    return line.substring(Math.min(from, line.length()), Math.min(to, line.length())).strip();
  }

  double number(int from, int to) {
    // A file has millions of numbers, and their garbage would stop the corrections for its
    // collection.
    char[] chars = lines.chars();
    int start = lines.from() + from;
    int end = lines.from() + Math.min(to, line.length());
    for (int i = start; i < end; i++) {
      start += i == start && chars[i] == ' ' ? 1 : 0;
      chars[i] = chars[i] == 'D' || chars[i] == 'd' ? 'E' : chars[i];
    }
    while (end > start && chars[end - 1] == ' ') {
      end--;
    }
    double value = line.length() < to ? Double.NaN : Decimals.parse(chars, start, end);
    if (Double.isNaN(value)) {
      throw fault("columns " + (from + 1) + " to " + to + " hold no whole field; is it cut off?");
    }
    return value;
  }

  IllegalArgumentException fault(String cause) {
    return new IllegalArgumentException("line " + lines.number() + ": " + cause);
  }
}
