package io.refractd.fuzz;

import io.refractd.station.StationFileException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;

/** Tells a refusal in our own words from an accident that happened to be caught. */
final class Refusals {
  /** What the JDK says when nobody has checked a number, an index or a null. */
  private static final Pattern JDK_WORDS =
      Pattern.compile(
          "For input string|out of bounds for|out of range: |Cannot invoke|Cannot read field"
              + "|\\b(long|integer) overflow|\\bjava\\.[a-z]+\\.[A-Z]|[a-z]Exception\\b");

  private Refusals() {}

  /** Returns if the command line would show this as a refusal, and in words that we wrote. */
  static void require(Exception thrown) {
    if (!(thrown instanceof IOException
        || thrown instanceof UncheckedIOException
        || thrown instanceof IllegalArgumentException
        || thrown instanceof StationFileException)) {
      throw new AssertionError("a crash", thrown);
    }
    String shown = thrown.getMessage();
    if (shown == null || shown.isBlank()) {
      throw new AssertionError("a refusal with no words", thrown);
    }
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      String words =
          cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
      if (cause instanceof RuntimeException && !isOurs(cause) && shown.contains(words)) {
        throw new AssertionError("a refusal in another's words", cause);
      }
    }
  }

  /** Checks a remark about an input that is read all the same. */
  static void remark(String text) {
    if (text.isBlank() || JDK_WORDS.matcher(text).find()) {
      throw new AssertionError("a remark in another's words: " + text);
    }
  }

  static void expect(boolean holds, String fault, Object found) {
    if (!holds) {
      throw new AssertionError(fault + ": " + found);
    }
  }

  private static boolean isOurs(Throwable cause) {
    StackTraceElement[] stack = cause.getStackTrace();
    return (cause.getClass() == IllegalArgumentException.class
            || cause instanceof UncheckedIOException)
        && stack.length > 0
        && stack[0].getClassName().startsWith("io.refractd.");
  }
}
