package io.refractd.format.file.crd;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file's records. Where files were joined, one's last record may share a line with the next. */
final class CrdRecords {
  /** The later file may have kept its byte-order mark. */
  private static final Pattern JOINT =
      Pattern.compile("(?is)(H[89])?\\s*(?:\\ufeff|\\xef\\xbb\\xbf)?((?:H1|00)\\s.*)");

  final AsciiLines text;
  private final RecordTokens record = new RecordTokens("");
  private @Nullable String rest;

  CrdRecords(RereadableInput input) throws IOException {
    text = input.text();
  }

  /** The next record, which is valid until the next call; or null at the end. */
  @Nullable RecordTokens next() throws IOException {
    if (rest != null) {
      return unjoined(rest);
    }
    if (!text.advance()) {
      return null;
    }
    record.split(text.chars(), text.from(), text.to());
    return text.from() < text.to() && text.chars()[text.from()] > '9'
        ? unjoined(record.line())
        : record;
  }

  private RecordTokens unjoined(String line) {
    Matcher joint = JOINT.matcher(line);
    rest = null;
    if (line.charAt(0) <= '9' || !joint.matches()) {
      return new RecordTokens(line);
    }
    rest = joint.group(1) == null ? null : joint.group(2);
    return new RecordTokens(joint.group(rest == null ? 2 : 1));
  }
}
