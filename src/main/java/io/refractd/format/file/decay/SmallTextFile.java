package io.refractd.format.file.decay;

import io.refractd.format.file.InputFiles;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A small text file, held whole so that its kind can be told from its content. */
public record SmallTextFile(String name, List<String> lines) {
  private static final int MOST_CHARS = 8 << 20;

  public SmallTextFile {
    lines = List.copyOf(lines);
  }

  /** Reads a file, or standard input if the name is a dash. */
  public static SmallTextFile read(String name, InputStream standardInput) throws IOException {
    try (InputStream in = InputFiles.open(name, standardInput)) {
      LineReader reader = new LineReader(TextDecoding.reader(in));
      List<String> lines = new ArrayList<>();
      long chars = 0;
      for (String line = reader.next(); line != null; line = reader.next()) {
        chars += line.length() + 1;
        if (chars > MOST_CHARS) {
          throw new IOException("it is over 8 MB; is this the right file?");
        }
        // Web pages pad with no-break spaces, and joined files keep their byte-order marks.
        lines.add(line.replace('\u00A0', ' ').replace("\uFEFF", ""));
      }
      return new SmallTextFile(name, lines);
    } catch (IOException e) {
      throw new IOException(name + ": " + MessageWording.cause(e), e);
    }
  }

  IllegalArgumentException mistake(String cause) {
    return new IllegalArgumentException(name + ": " + cause);
  }

  IllegalArgumentException mistake(long line, String cause) {
    return new IllegalArgumentException(name + ":" + line + ": " + cause);
  }

  /** Runs a step, and puts the file's name and the line in front of any error from it. */
  <T> T at(long line, Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      throw mistake(line, MessageWording.cause(e));
    }
  }
}
