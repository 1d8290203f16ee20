package io.refractd.support.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the small files that a user asks for by name. */
public final class TextFiles {
  private TextFiles() {}

  /** Writes a whole file. If that fails, the message names the file and the cause. */
  public static void write(Path file, String text) throws IOException {
    try {
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new IOException(file + ": " + MessageWording.cause(e), e);
    }
  }
}
