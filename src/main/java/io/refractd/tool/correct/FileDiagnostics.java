package io.refractd.tool.correct;

import io.refractd.format.file.FileRemarks;
import java.io.PrintStream;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Reports one file's faults and warnings by line, and the progress of a long run. */
final class FileDiagnostics implements FileRemarks, AutoCloseable {
  private static final int MOST_WARNINGS = 20;
  private static final int MOST_CAUSES = 100;
  private static final long PROGRESS_NS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final int ROWS_PER_LOOK = 256;

  private final String name;
  private final PrintStream err;
  private final boolean showsProgress;
  private final Set<String> warnings = new HashSet<>();
  private final Map<String, Long> repeats = new LinkedHashMap<>();
  private boolean clean = true;
  private long rows;
  private String stage = "";
  private long shownNs = System.nanoTime();
  private int shownChars;

  /** Takes the file's name as the user gave it. Progress is for a terminal only. */
  FileDiagnostics(String name, PrintStream err, boolean showsProgress) {
    this.name = name;
    this.err = err;
    this.showsProgress = showsProgress;
  }

  /** Whether nothing has been complained of. */
  boolean isClean() {
    return clean;
  }

  @Override
  public void complain(long line, String cause) {
    clean = false;
    say(line, cause);
  }

  /** Each warning is given once. */
  @Override
  public void warn(long line, String text) {
    if (warnings.size() < MOST_WARNINGS && warnings.add(text)) {
      say(
          line,
          "warning: "
              + text
              + (warnings.size() == MOST_WARNINGS ? " (no more warnings are shown)" : ""));
    }
  }

  /** For a cause that a million ranges may share: the first is named, and the rest are counted. */
  void complainOnce(long line, String cause) {
    if (repeats.computeIfPresent(cause, (unused, count) -> count + 1) == null) {
      complain(line, cause);
      if (repeats.size() < MOST_CAUSES) {
        repeats.put(cause, 0L);
      }
    }
  }

  /** Counts a row; another stage starts the count again. */
  void progress(String what) {
    if (!showsProgress) {
      return;
    }
    rows = what.equals(stage) ? rows + 1 : 1;
    stage = what;
    if (rows % ROWS_PER_LOOK == 0 && System.nanoTime() - shownNs > PROGRESS_NS) {
      erase();
      shownNs = System.nanoTime();
      String text = rows + " " + what;
      err.print(text);
      err.flush();
      shownChars = text.length();
    }
  }

  @Override
  public void close() {
    erase();
    repeats.forEach(
        (cause, count) -> {
          if (count > 0) {
            say(0, count + " more likewise: " + cause);
          }
        });
  }

  private void say(long line, String text) {
    erase();
    err.println(name + (line > 0 ? ":" + line : "") + ": " + text);
  }

  private void erase() {
    if (shownChars > 0) {
      err.print("\r" + " ".repeat(shownChars) + "\r");
      err.flush();
      shownChars = 0;
    }
  }
}
