package io.refractd.format.file.crd;

import io.refractd.format.file.Input;
import io.refractd.format.file.Observation;
import io.refractd.format.file.Remarks;
import io.refractd.format.file.TextInput;
import io.refractd.format.file.Tokens;
import io.refractd.support.text.Words;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One pass over a file's records, each with the whole of its session known. */
final class Walk {
  private static final Pattern TAG = Pattern.compile("|[HC]\\d|\\d\\d|00.*", Pattern.DOTALL);

  private final TextInput text;
  private final Scout scout;
  private Tokens record = new Tokens("");
  private String tag = "";
  private @Nullable Session session;
  private int sessions;

  Walk(Input input, Remarks remarks) throws IOException {
    text = input.text();
    scout = new Scout(input.text(), remarks);
  }

  /** Moves to the next record; false at the end. */
  boolean next() throws IOException {
    String line = text.next();
    if (line == null) {
      return false;
    }
    record = new Tokens(line);
    tag = record.tag();
    if (tag.equals("H4")) {
      session = scout.next();
      sessions++;
    } else if (Scout.endsSession(tag)) {
      session = null;
    }
    return true;
  }

  TextInput text() {
    return text;
  }

  Tokens record() {
    return record;
  }

  String tag() {
    return tag;
  }

  /** The session that this record is in, if it is in a usable one. */
  @Nullable Session session() {
    return session;
  }

  /** The count of H4 records so far. */
  int sessionNumber() {
    return sessions;
  }

  boolean isRange() {
    return tag.equals("10") || tag.equals("11");
  }

  /** Whether the line is no record at all, such as a range whose start was damaged. */
  boolean isNoise() {
    return !isRange() && !TAG.matcher(tag).matches();
  }

  /**
   * Reads this record as a range.
   *
   * @throws IllegalArgumentException if it cannot be
   */
  Observation range() {
    if (session == null) {
      throw new IllegalArgumentException("no usable H4 record comes before this range");
    }
    if (record.size() < (text.isCut() ? 9 : 5)) {
      throw new IllegalArgumentException("the record is cut short: " + Words.quote(record.line()));
    }
    return session.range(record, text.number());
  }
}
