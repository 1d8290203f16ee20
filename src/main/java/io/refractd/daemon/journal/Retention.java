package io.refractd.daemon.journal;

import io.refractd.sample.Sample;
import io.refractd.station.JournalPolicy;
import io.refractd.support.log.Log;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Timestamps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Deletes the oldest segments, if the station file sets a limit, and logs each one. */
final class Retention {
  /** Dating a segment means reading it, and the next spare must not wait for many of those. */
  private static final long LONGEST_READING_NS = TimeUnit.MILLISECONDS.toNanos(300);

  /** The time of a segment that cannot be read. */
  private static final long UNDATED = Long.MIN_VALUE;

  private final JournalPolicy policy;
  private final Log.Topic log;
  private final long lastInheritedNumber;
  private final long startedNs = System.nanoTime();
  private final Map<Path, Long> newestNs = new HashMap<>();
  private long bytes;

  Retention(JournalPolicy policy, long lastInheritedNumber, Log.Topic log) {
    this.policy = policy;
    this.lastInheritedNumber = lastInheritedNumber;
    this.log = log;
  }

  /** How much more the journal may grow, as of the last pruning. */
  long allowanceBytes() {
    return policy.maxBytes() - bytes;
  }

  /** Deletes what is over a limit, among the segments before one. Returns the bytes freed. */
  long prune(Path before) throws IOException {
    boolean byAge = !policy.maxAge().equals(JournalPolicy.ANY_AGE);
    if (!byAge && policy.maxBytes() == JournalPolicy.ANY_SIZE) {
      return 0;
    }
    List<Path> segments = JournalDirectory.segments(policy.directory());
    long heldBytes = segments.stream().mapToLong(path -> path.toFile().length()).sum();
    bytes = heldBytes;
    long beganNs = System.nanoTime();
    long maxAgeNs = policy.maxAge().toNanos();
    // Whatever the time of day has jumped to, our own frames are no older than this process.
    long lastAged = beganNs - startedNs < maxAgeNs ? lastInheritedNumber : Long.MAX_VALUE;
    for (Path segment : segments) {
      if (segment.compareTo(before) >= 0) {
        break;
      } else if (allowanceBytes() < policy.segmentBytes()) {
        delete(segment, "to stay within max_bytes");
      } else if (!byAge
          || JournalDirectory.number(segment) > lastAged
          || System.nanoTime() - beganNs > LONGEST_READING_NS
          || newestNs(segment) >= Timestamps.nowNs() - maxAgeNs) {
        break;
      } else if (newestNs(segment) != UNDATED) {
        delete(
            segment,
            "which has nothing since %s, by max_age_days"
                .formatted(DayTime.show(newestNs(segment))));
      }
    }
    return heldBytes - bytes;
  }

  private void delete(Path segment, String why) throws IOException {
    long length = segment.toFile().length();
    Files.deleteIfExists(segment);
    log.insist("deleted " + segment + ", " + why);
    bytes -= length;
    newestNs.remove(segment);
    RunEnds.forget(policy.directory(), JournalDirectory.number(segment));
  }

  private long newestNs(Path segment) throws IOException {
    Long known = newestNs.get(segment);
    long ns = known != null ? known : read(segment);
    newestNs.put(segment, ns);
    return ns;
  }

  /**
   * The time of a segment's newest frame, which copying the file does not change. An instrument's
   * clock can be years out, so a frame is no older than its arrival.
   */
  private static long read(Path segment) throws IOException {
    long nowNs = Timestamps.nowNs();
    long ns = UNDATED;
    KnowledgeEntry air = null;
    Sample frame = new Sample();
    try (SegmentReader reader = new SegmentReader(segment, damage -> {})) {
      for (EntryKind kind = reader.next(); kind != null; kind = reader.next()) {
        if (kind.isSample()) {
          reader.sample(kind, frame);
          ns = frame.timeNs() > nowNs ? ns : Math.max(ns, frame.timeNs());
          if (air != null) {
            ns = Math.max(ns, air.wallNs() + frame.arrivedNs() - air.known().occasion().nowNs());
          }
        } else if (kind == EntryKind.KNOWLEDGE) {
          air = KnowledgeEntry.read(reader.payload(), Map.of());
          ns = Math.max(ns, air.wallNs());
        } else if (kind == EntryKind.WEATHER) {
          ns = Math.max(ns, EarlierEntries.readWeather(reader.payload()).wallNs());
        }
      }
    } catch (RuntimeException e) {
      return UNDATED;
    }
    return ns;
  }
}
