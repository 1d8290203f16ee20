package io.refractd.daemon.journal;

import io.refractd.sample.frame.StreamPosition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Where each run ended whose last frames were not recorded. A note is the name of an empty file,
 * since it must be made on a full disk: the last segment, the run, and its next sequence number.
 */
final class RunEnds {
  private static final Pattern NAME = Pattern.compile("\\d{10}-\\d{1,10}-\\d{1,18}\\.end");

  private RunEnds() {}

  static void note(Path directory, long lastNumber, StreamPosition next) throws IOException {
    String name =
        String.format(Locale.ROOT, "%010d-%d-%d.end", lastNumber, next.run(), next.sequence());
    Files.write(directory.resolve(name), new byte[0]);
  }

  /** The next sequence number of each such run, and of the latest one. */
  static Map<Long, Long> read(Path directory) throws IOException {
    Map<Long, Long> ends = new LinkedHashMap<>();
    for (Path note : JournalDirectory.list(directory, NAME)) {
      ends.put(field(note, 1), field(note, 2));
    }
    StreamPosition latest = LockAndSequenceFile.peek(directory);
    if (latest != null && latest.run() != 0) {
      ends.put(latest.run(), latest.sequence());
    }
    return ends;
  }

  /** Deletes the notes that follow segments which have been deleted. */
  static void forget(Path directory, long lastNumber) throws IOException {
    for (Path note : JournalDirectory.list(directory, NAME)) {
      if (field(note, 0) <= lastNumber) {
        Files.deleteIfExists(note);
      }
    }
  }

  private static long field(Path note, int index) {
    return Long.parseLong(note.toFile().getName().split("[-.]", -1)[index]);
  }
}
