package io.refractd.format.file.crd;

import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.TimeSeries;
import io.refractd.support.text.Decimals;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the file's own records 12 say of the centre of mass, the filter, the time bias and the rate
 * is interpolated into the new ones; they are read alongside the ranges.
 */
final class OwnSupplements {
  private static final int TIME_BIAS_FIELD = 6;
  private static final int MOST_DECIMALS = 15;

  /** One configuration's records are held up to this many, in the search for another's next. */
  private static final int MOST_HELD = 1000;

  private final CrdRecords records;
  private final SessionLookAhead lookAhead;
  private @Nullable CrdSession session;
  private final Map<String, NavigableMap<Long, RecordTokens>> held = new HashMap<>();
  private @Nullable RecordTokens ahead;
  private int sessionsAhead;
  private int sessionHeld;

  OwnSupplements(RereadableInput input) throws IOException {
    records = new CrdRecords(input);
    lookAhead = new SessionLookAhead(input, FileRemarks.IGNORED);
    advance();
  }

  /** The last fields of a record 12, where the file has nothing to carry over. */
  static String unknownFields(int version) {
    return version >= 2 ? " na na 0.0000 na" : " -1 -1 0.0000";
  }

  /** The last fields of the record 12 for a range, in the session of the H4 with this number. */
  String fields(RecordTokens range, int sessionNumber) throws IOException {
    for (; sessionHeld < sessionNumber; sessionHeld++) {
      session = lookAhead.next();
      held.clear();
    }
    Objects.requireNonNull(session);
    long taiNs = session.clock.taiNs(range.timeOfDayNs(1));
    NavigableMap<Long, RecordTokens> own = heldAt(range.text(3), taiNs);
    for (RecordTokens next = ahead;
        next != null && sessionsAhead <= sessionHeld && own.ceilingKey(taiNs) == null;
        next = ahead) {
      if (sessionsAhead == sessionHeld && session.hasConfiguration(next.text(2))) {
        NavigableMap<Long, RecordTokens> its = heldAt(next.text(2), taiNs);
        if (its.size() == MOST_HELD) {
          break;
        }
        its.put(session.clock.taiNs(next.timeOfDayNs(1)), new RecordTokens(next.line()));
      }
      advance();
    }
    int version = session.header.version();
    StringJoiner record = new StringJoiner(" ", " ", "");
    for (int field = 4; field < (version >= 2 ? 8 : 7); field++) {
      record.add(carriedOver(field, interpolated(own, field, taiNs), version));
    }
    return record.toString();
  }

  /** A configuration's records, from the last one that is not after a time. */
  private NavigableMap<Long, RecordTokens> heldAt(String configuration, long taiNs) {
    NavigableMap<Long, RecordTokens> its =
        held.computeIfAbsent(configuration, unused -> new TreeMap<>());
    its.headMap(Objects.requireNonNullElse(its.floorKey(taiNs), taiNs)).clear();
    return its;
  }

  /** A field between the records round a time, with as many decimals; null if there is none. */
  private static @Nullable String interpolated(
      NavigableMap<Long, RecordTokens> own, int field, long taiNs) {
    Map.Entry<Long, RecordTokens> before = own.floorEntry(taiNs);
    Map.Entry<Long, RecordTokens> after = own.ceilingEntry(taiNs);
    String first =
        before == null || field >= before.getValue().size() ? null : before.getValue().text(field);
    String second =
        after == null || field >= after.getValue().size() ? null : after.getValue().text(field);
    if (before == null || after == null || first == null || second == null) {
      return first == null ? second : first;
    }
    double from = Decimals.parse(first);
    double to = Decimals.parse(second);
    if (from == to || from == -1 || to == -1 || !Double.isFinite(to - from)) {
      return first;
    }
    double value = new TimeSeries.Span(taiNs, before.getKey(), from, after.getKey(), to).value();
    return BigDecimal.valueOf(value)
        .setScale(Math.max(decimals(first), decimals(second)), RoundingMode.HALF_EVEN)
        .toPlainString();
  }

  private static int decimals(String number) {
    return number.matches("[-+]?\\d*\\.\\d{0,15}")
        ? number.length() - number.indexOf('.') - 1
        : MOST_DECIMALS;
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
    for (ahead = records.next(); ahead != null; ahead = records.next()) {
      String tag = ahead.tag();
      sessionsAhead += tag.equals("H4") ? 1 : 0;
      if (tag.equals("12") && ahead.size() > 3 && isSecondOfDay(ahead.text(1))) {
        return;
      }
    }
  }

  private static boolean isSecondOfDay(String text) {
    double seconds = Decimals.parse(text);
    return seconds >= 0 && seconds < 2 * 86_400;
  }
}
