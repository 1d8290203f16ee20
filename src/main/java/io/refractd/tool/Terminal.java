package io.refractd.tool;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;

/** The three standard streams: results go to {@code out}, messages to {@code err}. */
public record Terminal(InputStream in, OutputStream out, PrintStream err) {
  /** Writes a line of results at once. */
  public void println(String line) {
    try {
      out.write((line + "\n").getBytes(UTF_8));
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
