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
  private @Nullable String rest;

  CrdRecords(RereadableInput input) throws IOException {
    text = input.text();
  }

  /** The next record, or null at the end. */
  @Nullable RecordTokens next() throws IOException {
    String line = rest != null ? rest : text.next();
    rest = null;
    if (line != null && !line.isEmpty() && line.charAt(0) > '9') {
      Matcher joint = JOINT.matcher(line);
      if (joint.matches()) {
        rest = joint.group(1) == null ? null : joint.group(2);
        line = joint.group(rest == null ? 2 : 1);
      }
    }
    return line == null ? null : new RecordTokens(line);
  }
}
