package io.refractd.station;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The {@code [journal]} table.
 *
 * @param maxBytes the oldest segments are deleted to stay within this
 * @param syncMs how often frames are forced to disk
 */
public record JournalPolicy(
    Path directory, long maxBytes, Duration maxAge, int segmentBytes, long syncMs) {
  /** A journal needs the segment being written, two spares, and one of past frames. */
  private static final int FEWEST_SEGMENTS = 4;

  static Optional<JournalPolicy> read(TomlSection section, Path file) {
    section.expect(
        List.of("directory"),
        List.of("max_bytes", "max_age_days", "segment_bytes", "sync_interval_s"));
    long maxBytes =
        section.number("max_bytes", FEWEST_SEGMENTS << 17, 1e15).orElse(10e9).longValue();
    int segmentBytes =
        section
            .integer("segment_bytes", 1 << 17, 1 << 30)
            .orElse((int) Math.min(16 << 20, maxBytes / FEWEST_SEGMENTS));
    if (maxBytes < (long) FEWEST_SEGMENTS * segmentBytes) {
      section.mistake("segment_bytes", "max_bytes must hold " + FEWEST_SEGMENTS + " segments");
    }
    double days = section.number("max_age_days", 1e-5, 36_500).orElse(90.0);
    double syncS = section.number("sync_interval_s", 0.001, 3600).orElse(1.0);
    Optional<Path> directory = section.path("directory", file);
    if (directory.filter(path -> Files.exists(path) && !Files.isDirectory(path)).isPresent()) {
      section.mistake("directory", "directory: " + directory.orElseThrow() + " is not a folder");
    }
    Duration maxAge = Duration.ofMillis(Math.round(days * 864e5));
    long syncMs = Math.round(1000 * syncS);
    return directory.map(path -> new JournalPolicy(path, maxBytes, maxAge, segmentBytes, syncMs));
  }
}
