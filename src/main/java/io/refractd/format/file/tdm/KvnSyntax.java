package io.refractd.format.file.tdm;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.RecordTokens;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and copies a TDM in keyword-value notation, whose lines are {@code KEY = value}. */
final class KvnSyntax implements TdmSyntax {
  private static final Pattern MARKER = Pattern.compile("(META|DATA)_(START|STOP)");

  private final AsciiLines text;
  private final @Nullable OutputStream out;
  private final List<String> pending = new ArrayList<>();
  private boolean inData;

  KvnSyntax(AsciiLines text, @Nullable OutputStream out) {
    this.text = text;
    this.out = out;
  }

  @Override
  public @Nullable Entry next() throws IOException {
    while (true) {
      for (int i = 0; out != null && i < pending.size(); i++) {
        text.write(pending.get(i), out);
      }
      pending.clear();
      String line = text.next();
      if (line == null) {
        return null;
      }
      pending.add(line);
      if (!line.isBlank()) {
        return entry(line.strip());
      }
    }
  }

  @Override
  public void replace(String value) {
    String line = pending.get(0);
    int start = line.indexOf('=') + 1;
    pending.set(
        0, line.substring(0, start) + new RecordTokens(line.substring(start)).with(1, value));
  }

  @Override
  public void comment(String comment) {
    pending.add(COMMENT + " " + comment);
  }

  @Override
  public void remove() {
    pending.clear();
  }

  private Entry entry(String line) {
    long number = text.number();
    int equals = line.indexOf('=');
    if (line.regionMatches(true, 0, COMMENT, 0, COMMENT.length())) {
      return new Entry(number, COMMENT, "", line.substring(COMMENT.length()).strip());
    }
    String key = (equals < 0 ? line : line.substring(0, equals)).strip().toUpperCase(Locale.ROOT);
    if (equals < 0) {
      if (!MARKER.matcher(key).matches()) {
        return new Entry(number, DAMAGE, "", "not a TDM line: " + quote(line));
      }
      inData = key.equals(DATA_START);
      return new Entry(number, key, "", "");
    }
    String value = line.substring(equals + 1).strip();
    if (!inData) {
      return new Entry(number, key, "", value);
    }
    RecordTokens fields = new RecordTokens(value);
    // The number in a line that was cut off may have lost digits, and is not given.
    return fields.size() == 2 && !text.isCut()
        ? new Entry(number, key, fields.text(0), fields.text(1))
        : new Entry(number, key, value, "");
  }
}
