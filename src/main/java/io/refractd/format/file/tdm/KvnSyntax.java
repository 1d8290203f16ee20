package io.refractd.format.file.tdm;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.AsciiOutput;
import io.refractd.format.file.RecordTokens;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and copies a TDM in keyword-value notation, whose lines are {@code KEY = value}. */
final class KvnSyntax implements TdmSyntax {
  private static final Pattern MARKER = Pattern.compile("(META|DATA)_(START|STOP)");
  private static final int MOST_OPENINGS = 32;

  /** How a data record has begun, up to its equals sign. A file repeats a few of these. */
  private static final class Opening {
    final char[] chars;
    final String key;
    final @Nullable Observable kind;

    /** The one that came after it last time, and so most likely will again. */
    Opening next = this;

    Opening(char[] chars, String key) {
      this.chars = chars;
      this.key = key;
      kind = Observable.of(key);
    }

    boolean begins(char[] line, int from, int to) {
      return from + chars.length <= to
          && Arrays.equals(chars, 0, chars.length, line, from, from + chars.length);
    }
  }

  private final AsciiLines text;
  private final @Nullable AsciiOutput out;
  private final List<Opening> openings = new ArrayList<>();
  private final RecordTokens fields = new RecordTokens("");
  private Opening last = new Opening(new char[] {'\n'}, "");
  private boolean isUnwritten;
  private boolean inData;

  KvnSyntax(AsciiLines text, @Nullable OutputStream out) {
    this.text = text;
    this.out = out == null ? null : text.output(out);
  }

  @Override
  public @Nullable TdmEntry next() throws IOException {
    for (copyLine(); text.advance(); copyLine()) {
      isUnwritten = true;
      TdmEntry entry = inData ? usualRecord() : null;
      entry =
          entry != null
              ? entry
              : entry(new String(text.chars(), text.from(), text.to() - text.from()));
      if (entry != null) {
        return entry;
      }
    }
    if (out != null) {
      out.flush();
    }
    return null;
  }

  @Override
  public void replace(String value) throws IOException {
    fields.addAfter(1, beforeValue().add(value)).endLine();
  }

  @Override
  public void replace(long units, int decimals) throws IOException {
    fields.addAfter(1, beforeValue().addScaled(units, decimals)).endLine();
  }

  @Override
  public void set(String key, String value) throws IOException {
    remove();
    Objects.requireNonNull(out).add(key + " = " + value).endLine();
  }

  @Override
  public void comment(String comment) throws IOException {
    copyLine();
    Objects.requireNonNull(out).add(COMMENT + " " + comment).endLine();
  }

  @Override
  public void remove() {
    isUnwritten = false;
  }

  private AsciiOutput beforeValue() {
    isUnwritten = false;
    return Objects.requireNonNull(out).add(text.chars(), text.from(), fields.start(1));
  }

  private void copyLine() throws IOException {
    if (out != null && isUnwritten) {
      out.add(text.chars(), text.from(), text.to()).endLine();
    }
    isUnwritten = false;
  }

  /** Reads a record like an earlier one where it lies; null for any other line. */
  private @Nullable TdmEntry usualRecord() {
    char[] chars = text.chars();
    Opening opening = last.next;
    for (int i = 0; !opening.begins(chars, text.from(), text.to()); i++) {
      if (i == openings.size()) {
        return null;
      }
      opening = openings.get(i);
    }
    last.next = opening;
    last = opening;
    boolean isUsual =
        fields.split(chars, text.from() + opening.chars.length, text.to()).size() == 2
            && !text.isCut()
            && (chars[fields.start(0)] | chars[fields.end(1) - 1]) < 0x80;
    return isUsual ? TdmEntry.of(text.number(), opening.key, opening.kind, fields) : null;
  }

  /** Null if the line is blank. */
  private @Nullable TdmEntry entry(String whole) {
    long number = text.number();
    String line = whole.strip();
    int equals = line.indexOf('=');
    if (line.isEmpty()) {
      return null;
    }
    if (line.regionMatches(true, 0, COMMENT, 0, COMMENT.length())) {
      return TdmEntry.of(number, COMMENT, "", line.substring(COMMENT.length()).strip());
    }
    String key = (equals < 0 ? line : line.substring(0, equals)).strip().toUpperCase(Locale.ROOT);
    if (equals < 0) {
      if (!MARKER.matcher(key).matches()) {
        return TdmEntry.of(number, DAMAGE, "", "not a TDM line: " + quote(line));
      }
      inData = key.equals(DATA_START);
      return TdmEntry.of(number, key, "", "");
    }
    String value = line.substring(equals + 1).strip();
    if (!inData) {
      return TdmEntry.of(number, key, "", value);
    }
    int end = text.from() + whole.indexOf('=') + 1;
    if (openings.size() == MOST_OPENINGS) {
      openings.clear();
    }
    // An interned key is compared with the standard's keywords at a glance.
    openings.add(new Opening(Arrays.copyOfRange(text.chars(), text.from(), end), key.intern()));
    fields.split(text.chars(), end, text.to());
    RecordTokens stripped = new RecordTokens(value);
    // The number in a line that was cut off may have lost digits, and is not given.
    return stripped.size() == 2 && !text.isCut()
        ? TdmEntry.of(number, key, Observable.of(key), stripped)
        : TdmEntry.of(number, key, value, "");
  }
}
