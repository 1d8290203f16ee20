package io.refractd.tool;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The three standard streams: results go to {@code out}, messages to {@code err}. */
public record Terminal(InputStream in, OutputStream out, PrintStream err) {
  /** Writes a line to the stream of messages. */
  public void say(String message) {
    err.println(message);
  }

  /**
   * Whether to show progress: messages go to a screen, and results, which would show it, do not.
   */
  public boolean showsProgress() {
    return isScreen(2) && !isScreen(1);
  }

  /** Writes a line of results at once. */
  public void println(String line) {
    try {
      out.write((line + "\n").getBytes(UTF_8));
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Asks Linux, since Java 17 can tell this only of standard input and output together. */
  private static boolean isScreen(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return false;
    }
  }
}
