package io.refractd.station;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [journal]} table.
 *
 * @param maxBytes the oldest segments are deleted to stay within this
 * @param syncMs how often frames are forced to disk
 * @param isRequired whether the daemon must not start while another one has the directory
 */
public record JournalPolicy(
    Path directory,
    long maxBytes,
    Duration maxAge,
    int segmentBytes,
    long syncMs,
    boolean isRequired) {

  public static final long ANY_SIZE = Long.MAX_VALUE;
  public static final Duration ANY_AGE = Duration.ofNanos(Long.MAX_VALUE);

  /** A journal needs the segment being written, two spares, and one of past frames. */
  private static final int FEWEST_SEGMENTS = 4;

  /**
   * Null if the journal is turned off.
   *
   * @param isForwarded whether an output sends on all that it finds there
   */
  static @Nullable JournalPolicy read(TomlSection section, Path file, boolean isForwarded) {
    section.expect(
        List.of(),
        List.of(
            "enabled",
            "directory",
            "max_bytes",
            "max_age_days",
            "segment_bytes",
            "sync_interval_s"));
    long maxBytes =
        section
            .number("max_bytes", FEWEST_SEGMENTS << 17, 1e15)
            .map(Double::longValue)
            .orElse(ANY_SIZE);
    int segmentBytes =
        section
            .integer("segment_bytes", 1 << 17, 1 << 30)
            .orElse((int) Math.min(16 << 20, maxBytes / FEWEST_SEGMENTS));
    if (maxBytes < (long) FEWEST_SEGMENTS * segmentBytes) {
      section.mistake("segment_bytes", "max_bytes must hold " + FEWEST_SEGMENTS + " segments");
    }
    Duration maxAge =
        section
            .number("max_age_days", 1e-5, 36_500)
            .map(days -> Duration.ofMillis(Math.round(days * 864e5)))
            .orElse(ANY_AGE);
    long syncMs = Math.round(1000 * section.number("sync_interval_s", 0.001, 3600).orElse(1.0));
    Optional<Path> named = section.path("directory", file);
    if (named.filter(path -> Files.exists(path) && !Files.isDirectory(path)).isPresent()) {
      section.mistake("directory", "directory: " + named.orElseThrow() + " is not a folder");
    }
    Path directory = named.orElse(usualDirectory(file, System.getenv("STATE_DIRECTORY")));
    return isEnabled(section)
        ? new JournalPolicy(
            directory, maxBytes, maxAge, segmentBytes, syncMs, named.isPresent() || isForwarded)
        : null;
  }

  static boolean isEnabled(TomlSection section) {
    return section.flag("enabled").orElse(true);
  }

  /** systemd names a service's state directories, with colons between them. */
  static Path usualDirectory(Path file, @Nullable String stateDirectories) {
    return stateDirectories == null || stateDirectories.isEmpty()
        ? Path.of(file.toString().replaceFirst("\\.toml$", "") + ".journal")
        : Path.of(stateDirectories.split(":", 2)[0], "journal");
  }
}
