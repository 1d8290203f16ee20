package io.refractd.format.file.crd;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.support.text.Decimals;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Writes a record 12 for each corrected range. What the file's own records 12 say of the centre of
 * mass, the filter and the time bias goes into the new ones; they are read alongside the ranges.
 */
final class RangeSupplementWriter {
  private static final int TIME_BIAS_FIELD = 6;
  private static final long SAME_TIME_NS = 1_000_000;

  private final AsciiLines text;
  private final Map<String, RecordTokens> inForce = new HashMap<>();
  private @Nullable RecordTokens ahead;
  private int sessionsAhead;
  private int sessionInForce;

  RangeSupplementWriter(RereadableInput input) throws IOException {
    text = input.text();
    advance();
  }

  /** The record 12 for the range that the cursor is at. */
  String record(RecordCursor cursor, SessionHeader header, long timeNs, double delayPs)
      throws IOException {
    if (sessionInForce != cursor.sessionNumber()) {
      sessionInForce = cursor.sessionNumber();
      inForce.clear();
    }
    for (RecordTokens next = ahead; next != null && sessionsAhead <= sessionInForce; next = ahead) {
      if (sessionsAhead == sessionInForce) {
        if (!inForce.isEmpty() && header.timeNs(next) > timeNs + SAME_TIME_NS) {
          break;
        }
        inForce.put(next.text(2), next);
      }
      advance();
    }
    RecordTokens range = cursor.record();
    RecordTokens old = inForce.get(range.text(3));
    StringJoiner record =
        new StringJoiner(" ")
            .add("12")
            .add(range.text(1))
            .add(range.text(3))
            .add(Decimals.fixed(delayPs, 1));
    for (int field = 4; field < (header.version() >= 2 ? 8 : 7); field++) {
      String given = old != null && field < old.size() ? old.text(field) : null;
      record.add(carriedOver(field, given, header.version()));
    }
    return record.toString();
  }

  /** Version 2 writes an absent value as "na", since its readers take −1 for a real number. */
  private static String carriedOver(int field, @Nullable String given, int version) {
    if (field == TIME_BIAS_FIELD) {
      return given == null ? "0.0000" : given;
    }
    if (version < 2) {
      return given == null ? "-1" : given;
    }
    return given == null || Decimals.parse(given) == -1 ? "na" : given;
  }

  private void advance() throws IOException {
    ahead = null;
    for (String line = text.next(); line != null; line = text.next()) {
      String start = line.stripLeading();
      if (start.regionMatches(true, 0, "H4", 0, 2) || start.startsWith("12")) {
        RecordTokens record = new RecordTokens(line);
        sessionsAhead += record.tag().equals("H4") ? 1 : 0;
        if (record.tag().equals("12") && record.size() > 3 && isSecondOfDay(record.text(1))) {
          ahead = record;
          return;
        }
      }
    }
  }

  private static boolean isSecondOfDay(String text) {
    double seconds = Decimals.parse(text);
    return seconds >= 0 && seconds < 2 * 86_400;
  }
}
