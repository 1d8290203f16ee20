package io.refractd.format.file.crd;

import io.refractd.format.file.AsciiOutput;
import io.refractd.format.file.RecordTokens;
import io.refractd.support.text.DayTime;

/**
 * What a session's H4 record says, with the version, station and target from H1 to H3.
 *
 * @param endNs the start again, if the end is unknown or makes no sense
 * @param corrected whether the troposphere has been taken out of the ranges
 * @param doubted whether the station alerts to poor data, or has left its system delay in
 */
record SessionHeader(
    String station,
    String target,
    int version,
    long startNs,
    long endNs,
    boolean corrected,
    int rangeType,
    boolean doubted) {
  private static final int CORRECTED_FIELD = 15;
  private static final int SYSTEM_DELAY_FIELD = 18;
  private static final int ALERT_FIELD = 21;

  static SessionHeader of(String station, String target, int version, RecordTokens h4) {
    long startNs = h4.timeNs(2);
    long endNs;
    try {
      endNs = h4.timeNs(8);
    } catch (IllegalArgumentException e) {
      endNs = startNs;
    }
    int flag = h4.integer(CORRECTED_FIELD);
    if (flag != 0 && flag != 1) {
      throw new IllegalArgumentException("the troposphere flag is neither 0 nor 1");
    }
    boolean sane = endNs >= startNs && endNs - startNs <= DayTime.NS_PER_DAY;
    // The delay is not subtracted here, since some stations that have applied it say otherwise.
    boolean doubted =
        h4.optional(SYSTEM_DELAY_FIELD) == 0
            || (h4.size() > ALERT_FIELD && h4.text(ALERT_FIELD).matches("[12]"));
    return new SessionHeader(
        station,
        target,
        version,
        startNs,
        sane ? endNs : startNs,
        flag == 1,
        h4.integer(20),
        doubted);
  }

  /** Adds an H4 record with its troposphere flag set, and the width of that field kept. */
  static AsciiOutput addMarkedCorrected(RecordTokens h4, AsciiOutput out) {
    h4.addBefore(CORRECTED_FIELD, out).add(" ".repeat(h4.text(CORRECTED_FIELD).length() - 1) + "1");
    return h4.addAfter(CORRECTED_FIELD, out);
  }

  /** How many legs a time of flight covers: 1 or 2, or 0 if the value is not a time of flight. */
  int legs(int epochEvent) {
    return switch (rangeType) {
      case 1 -> epochEvent == 5 || epochEvent == 6 ? 0 : 1;
      case 2, 4 ->
          epochEvent >= 0 && epochEvent <= 2
              ? 2
              : rangeType == 4 && (epochEvent == 3 || epochEvent == 4) ? 1 : 0;
      default -> 0;
    };
  }
}
