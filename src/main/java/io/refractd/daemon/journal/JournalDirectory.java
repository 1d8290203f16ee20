package io.refractd.daemon.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Names and lists the files in a journal's directory. */
final class JournalDirectory {
  static final String HEAD = "head";
  static final String PART = "segment.part";
  private static final String SUFFIX = ".journal";
  private static final Pattern SEGMENT = Pattern.compile("\\d{10}\\" + SUFFIX);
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
    return list(directory, SEGMENT);
  }

  /** The files with such names, in order; none if the directory could not be made. */
  static List<Path> list(Path directory, Pattern name) throws IOException {
    if (!Files.isDirectory(directory)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> name.matcher(file.toFile().getName()).matches())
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
}
