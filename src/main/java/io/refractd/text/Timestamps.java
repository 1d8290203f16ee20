package io.refractd.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads times. One with no zone is UTC. */
public final class Timestamps {
  private static final Pattern ZONED = Pattern.compile(".*T.*(Z|[+-]\\d\\d(:\\d\\d)?)");

  private Timestamps() {}

  /**
   * The POSIX time of an ISO 8601 date and time, in which a space may stand for the T.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static long parseNs(String text) {
    String iso = text.replace(' ', 'T').toUpperCase(Locale.ROOT);
    try {
      Instant instant =
          ZONED.matcher(iso).matches()
              ? OffsetDateTime.parse(iso).toInstant()
              : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
      return toNs(instant);
    } catch (DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException(
          "time " + Words.quote(text) + " is not a time such as 2026-03-01T12:00:00.25Z", e);
    }
  }

  public static long nowNs() {
    return toNs(Instant.now());
  }

  private static long toNs(Instant instant) {
    return ChronoUnit.NANOS.between(Instant.EPOCH, instant);
  }
}
