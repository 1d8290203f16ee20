package io.refractd.format.file.crd;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Steps through a file's records. It reads ahead, so each record's whole session is known. */
final class RecordCursor {
  private static final Pattern TAG = Pattern.compile("|[HC]\\d|\\d\\d|00.*", Pattern.DOTALL);

  private final CrdRecords records;
  private final SessionLookAhead lookAhead;
  private RecordTokens record = new RecordTokens("");
  private String tag = "";
  private @Nullable CrdSession session;

  RecordCursor(RereadableInput input, FileRemarks remarks) throws IOException {
    records = new CrdRecords(input);
    lookAhead = new SessionLookAhead(input, remarks);
  }

  /** Moves to the next record; false at the end. */
  boolean next() throws IOException {
    RecordTokens next = records.next();
    if (next == null) {
      return false;
    }
    record = next;
    tag = record.tag();
    if (tag.equals("H4")) {
      session = lookAhead.next();

    } else if (SessionLookAhead.endsSession(tag)) {
      session = null;
    }
    return true;
  }

  AsciiLines text() {
    return records.text;
  }

  RecordTokens record() {
    return record;
  }

  String tag() {
    return tag;
  }

  /** The session that this record is in, if it is in a usable one. */
  @Nullable CrdSession session() {
    return session;
  }

  boolean isRange() {
    return isRange(tag);
  }

  static boolean isRange(String tag) {
    return tag.equals("10") || tag.equals("11");
  }

  /** Whether the line is no record at all, such as a range whose start was damaged. */
  boolean isNoise() {
    return !isRange() && !TAG.matcher(tag).matches();
  }

  /** Reads this record as a range, or throws {@link IllegalArgumentException}. */
  RangeObservation range() {
    if (session == null) {
      throw new IllegalArgumentException("no usable H4 record comes before this range");
    }
    if (record.size() < (text().isCut() ? 9 : 5)) {
      throw new IllegalArgumentException("the record is cut short: " + quote(record.line()));
    }
    return session.range(record, text().number());
  }
}
