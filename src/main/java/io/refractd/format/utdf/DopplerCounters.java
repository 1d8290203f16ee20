package io.refractd.format.utdf;

import static java.lang.Double.NaN;

import io.refractd.support.text.DayTime;
import java.util.stream.Stream;

/** Remembers the last Doppler count of each of the most recent links. It never allocates. */
final class DopplerCounters {
  private static final int MOST_LINKS = 32;

  /** One link's last record with a valid count. */
  static final class Counter {
    long timeNs;
    long transmitHz;
    long count;
    boolean corrected;
    boolean hadRate;
    boolean valid;
    double delayM;
    double addedCounts;
    long atmosphere;

    private long link = -1;
    private long lastUse;

    /** The seconds from this count to a record's, or NaN if the two cannot be compared. */
    double secondsTo(UtdfRecord next) {
      return next.transmitHz() == transmitHz && next.timeNs() > timeNs
          ? (double) (next.timeNs() - timeNs) / DayTime.NS_PER_S
          : NaN;
    }

    /** Whether a record is this one again, or one from just before it that has come late. */
    boolean isPast(UtdfRecord record) {
      return record.transmitHz() == transmitHz
          && record.timeNs() <= timeNs
          && timeNs - record.timeNs() <= UtdfReader.LONGEST_COUNT_S * DayTime.NS_PER_S;
    }

    void moveTo(UtdfRecord next) {
      timeNs = next.timeNs();
      transmitHz = Double.isNaN(next.countsPerM()) ? -1 : next.transmitHz();
      count = next.count();
      corrected = next.has(UtdfRecord.RANGE_CORRECTED);
    }
  }

  private final Counter[] counters =
      Stream.generate(Counter::new).limit(MOST_LINKS).toArray(Counter[]::new);
  private long uses;

  /** Finds a link's counter. A new link takes over the one that has been unused the longest. */
  Counter of(long link) {
    Counter found = counters[0];
    for (int i = 1; i < counters.length && found.link != link; i++) {
      found = counters[i].link == link || counters[i].lastUse < found.lastUse ? counters[i] : found;
    }
    if (found.link != link) {
      found.link = link;
      found.transmitHz = -1;
    }
    found.lastUse = ++uses;
    return found;
  }
}
