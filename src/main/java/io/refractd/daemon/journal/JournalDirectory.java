package io.refractd.daemon.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.station.JournalPolicy;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Names, lists and prunes the files in a journal's directory. */
final class JournalDirectory {
  static final String HEAD = "head";
  static final String PART = "segment.part";
  private static final String SUFFIX = ".journal";
  private static final int BLANK_BYTES = 4096;

  private JournalDirectory() {}

  static Path segment(Path directory, long number) {
    return directory.resolve(String.format(Locale.ROOT, "%010d%s", number, SUFFIX));
  }

  static long number(Path segment) {
    return Long.parseLong(segment.toFile().getName().replace(SUFFIX, ""));
  }

  /** Oldest first. */
  static List<Path> segments(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> file.toFile().getName().matches("\\d{10}\\" + SUFFIX))
          .sorted()
          .toList();
    }
  }

  /** Whether a segment has no entries yet, or has been deleted. */
  static boolean isBlank(Path segment) throws IOException {
    try (InputStream in = Files.newInputStream(segment)) {
      byte[] head = in.readNBytes(BLANK_BYTES);
      return IntStream.rangeClosed(1, EntryKind.FORMAT_VERSION)
          .mapToObj(version -> (EntryKind.MARK + version + "\n").getBytes(UTF_8))
          .anyMatch(line -> Arrays.equals(head, Arrays.copyOf(line, BLANK_BYTES)));
    } catch (NoSuchFileException e) {
      return true;
    }
  }

  /**
   * Deletes the oldest segments before one, until the rest are within the policy.
   *
   * @param lastAged segments after this number are too new to expire, even if the clock has jumped
   */
  static void prune(JournalPolicy policy, Path before, long lastAged) throws IOException {
    List<Path> segments = segments(policy.directory());
    long bytes =
        policy.segmentBytes() + segments.stream().mapToLong(path -> path.toFile().length()).sum();
    long oldestMs = System.currentTimeMillis() - policy.maxAge().toMillis();
    for (Path segment : segments) {
      if (segment.compareTo(before) >= 0
          || (bytes <= policy.maxBytes()
              && (number(segment) > lastAged || segment.toFile().lastModified() >= oldestMs))) {
        return;
      }
      bytes -= segment.toFile().length();
      Files.deleteIfExists(segment);
    }
  }
}
