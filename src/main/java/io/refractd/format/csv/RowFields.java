package io.refractd.format.csv;

import io.refractd.support.text.Decimals;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.text.Timestamps;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A row, split as RFC 4180 says, with the blanks round its fields dropped. It is reused from row to
 * row, and makes a string only when asked for one. General CSV libraries read a stream, in which
 * one stray quote spoils every later row; here it spoils only its own.
 */
public final class RowFields extends AbstractList<String> {
  private static final int USUAL_CHARS = 64;
  private static final int USUAL_BOUNDS = 16;
  private static final int MOST_KEPT_CHARS = 512;
  private static final int MOST_KEPT_BOUNDS = 128;

  private char[] chars = new char[USUAL_CHARS];
  private int[] bounds = new int[USUAL_BOUNDS];
  private int size;
  private int length;

  /** Whether writing all the fields would give the line again, just as it came. */
  private boolean isVerbatim;

  RowFields() {}

  static RowFields of(List<String> texts) {
    if (texts instanceof RowFields fields) {
      return fields;
    }
    RowFields fields = new RowFields();
    fields.chars = String.join("", texts).toCharArray();
    for (String text : texts) {
      fields.bound(fields.length, fields.length + text.length());
      fields.length += text.length();
    }
    return fields;
  }

  static RowFields ofLine(String line, char separator) {
    RowFields fields = new RowFields();
    fields.split(line, separator);
    return fields;
  }

  boolean split(String row, char separator) {
    return split(row.toCharArray(), 0, row.length(), separator);
  }

  /**
   * Splits a row. Returns false if it ends inside quotes, and the whole row is then one field. A
   * blank as the separator stands for any run of blanks.
   */
  boolean split(char[] source, int from, int to, char separator) {
    load(source, from, to);
    if (split(separator)) {
      return true;
    }
    load(source, from, to);
    bound(0, length);
    return false;
  }

  /** Takes a row's text, to be split later. */
  void load(char[] source, int from, int to) {
    length = to - from;
    if (chars.length < length) {
      chars = new char[length + USUAL_CHARS];
    }
    System.arraycopy(source, from, chars, 0, length);
    size = 0;
    isVerbatim = false;
  }

  /** Splits the text that was loaded. Returns false if it ends inside quotes. */
  boolean split(char separator) {
    isVerbatim = separator == ',' && splitVerbatim();
    return isVerbatim || splitWithCare(separator);
  }

  /** The usual row: ASCII between commas, with no quotes, no padding and nothing like a formula. */
  private boolean splitVerbatim() {
    char[] text = chars;
    int end = length;
    for (int start = 0, at = 0; start <= end; start = ++at) {
      at = plainEnd(text, at, end);
      while (at < end && text[at] != ',') {
        if (text[at] < ' ' || text[at] == '"' || text[at] > '~') {
          return false;
        }
        at = plainEnd(text, at + 1, end);
      }
      if (at > start && (text[start] == ' ' || text[at - 1] == ' ' || isFormula(text, start, at))) {
        return false;
      }
      bound(start, at);
    }
    return true;
  }

  /** Passes the characters from '-' to '~', with one comparison for each. */
  private static int plainEnd(char[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if ((char) (text[at] - '-') > '~' - '-') {
        return at;
      }
    }
    return to;
  }

  private boolean splitWithCare(char separator) {
    size = 0;
    boolean listed = separator == AlignedListing.SEPARATOR;
    for (int at = 0; at <= length; at++) {
      while (at < length && (listed || chars[at] != separator) && isBlank(chars[at])) {
        at++;
      }
      if (listed && at == length) {
        break;
      }
      int start = at;
      int close = at < length && chars[at] == '"' ? closingQuote(at) : at;
      if (close < 0) {
        return false;
      }
      at = listed ? nextBlank(close) : find(separator, close, length);
      int end = trimmedEnd(start, at);
      // Text after the closing quote is damage: the quotes stay, so it cannot pass for a number.
      if (close > start && end == close + 1) {
        unquote(start + 1, close);
      } else {
        bound(start, end);
      }
    }
    return true;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String get(int index) {
    return new String(chars, from(Objects.checkIndex(index, size)), to(index) - from(index));
  }

  /** The count of characters in the whole row. */
  public int length() {
    return length;
  }

  /** Forgets the row, and gives back the memory if it was a long one. */
  public void release() {
    if (chars.length > MOST_KEPT_CHARS || bounds.length > MOST_KEPT_BOUNDS) {
      chars = new char[USUAL_CHARS];
      bounds = new int[USUAL_BOUNDS];
    }
    length = 0;
    keep(0);
  }

  /** Returns {@code likely} if the field equals it, which saves making the same string again. */
  public String get(int index, String likely) {
    return is(index, likely) ? likely : get(index);
  }

  public boolean isEmpty(int index) {
    return from(index) == to(index);
  }

  /** Whether a byte of the row could not be read as text. */
  public boolean hasLostText() {
    return !isVerbatim && find(TextDecoding.UNREADABLE, 0, length) < length;
  }

  /** A hash of the field's text. */
  public int hash(int index) {
    int hash = 0;
    for (int at = from(index); at < to(index); at++) {
      hash = 31 * hash + chars[at];
    }
    return hash;
  }

  /** The number that a field spells, or NaN. */
  public double number(int index) {
    return Decimals.parse(chars, from(index), to(index));
  }

  /**
   * Adds some fields, each with a comma behind it. One that the row is too short to have is empty.
   *
   * @param indexes in rising order
   */
  public void write(int[] indexes, TextBuffer out) {
    if (isVerbatim && indexes.length == size && indexes[size - 1] == size - 1) {
      out.add(chars, 0, length).add(',');
      return;
    }
    for (int index : indexes) {
      (index < size ? write(chars, from(index), to(index), out) : out).add(',');
    }
  }

  /** Adds text, quoted if need be. An apostrophe stops a spreadsheet running it as a formula. */
  static TextBuffer write(char[] text, int from, int to, TextBuffer out) {
    boolean quoted = false;
    for (int at = from; at < to; at++) {
      char c = text[at];
      quoted |= c <= ',' && (c == ',' || c == '"' || c == '\n' || c == '\r');
    }
    boolean formula = isFormula(text, from, to);
    if (!quoted) {
      return (formula ? out.add('\'') : out).add(text, from, to);
    }
    return out.add(formula ? "\"'" : "\"")
        .add(new String(text, from, to - from).replace("\"", "\"\""))
        .add('"');
  }

  public boolean is(int index, String text) {
    int from = from(index);
    boolean same = to(index) - from == text.length();
    for (int i = 0; same && i < text.length(); i++) {
      same = chars[from + i] == text.charAt(i);
    }
    return same;
  }

  /** A field of digits alone as a number, which is 0 if it is empty; otherwise −1. */
  long digits(int index) {
    long value = 0;
    for (int at = from(index); at < to(index) && value >= 0; at++) {
      int digit = chars[at] - '0';
      value = digit < 0 || digit > 9 || value > Long.MAX_VALUE / 10 ? -1 : 10 * value + digit;
    }
    return Math.max(-1, value);
  }

  long plainTimeNs(int index) {
    return Timestamps.plainNs(chars, from(index), to(index));
  }

  /** Drops all but the first fields. */
  void keep(int count) {
    size = count;
    isVerbatim = false;
  }

  /** Makes one field of several in a row, with whatever stood between them. */
  void join(int first, int last) {
    bounds[2 * first + 1] = to(last);
    System.arraycopy(bounds, 2 * last + 2, bounds, 2 * first + 2, 2 * (size - last - 1));
    keep(size - (last - first));
  }

  /** Gives a field other text, which is no longer than its own. */
  void shorten(int index, String text) {
    isVerbatim = false;
    text.getChars(0, text.length(), chars, from(index));
    bounds[2 * index + 1] = from(index) + text.length();
  }

  /** Whether a field holds more than digits, signs and decimal marks. */
  boolean hasText(int index) {
    for (int at = from(index); at < to(index); at++) {
      if (chars[at] > '9' || chars[at] < '+') {
        return true;
      }
    }
    return false;
  }

  boolean hasDigit(int index) {
    for (int at = from(index); at < to(index); at++) {
      if (chars[at] >= '0' && chars[at] <= '9') {
        return true;
      }
    }
    return false;
  }

  boolean contains(int index, char c) {
    return find(c, from(index), to(index)) < to(index);
  }

  /** Replaces the first of a character in a field, if it is there. */
  void replace(int index, char old, char replacement) {
    int at = find(old, from(index), to(index));
    if (at < to(index)) {
      chars[at] = replacement;
      isVerbatim = false;
    }
  }

  /** Whether a field has the form of 1,234 or 12.345, where the mark might only group thousands. */
  boolean couldBeThousands(int index, char mark) {
    int first = from(index) + (chars[from(index)] == '-' || chars[from(index)] == '+' ? 1 : 0);
    int at = find(mark, first, to(index));
    return to(index) - at == 4 && at > first && at - first <= 3 && chars[first] != '0';
  }

  private static boolean isFormula(char[] text, int from, int to) {
    char first = from < to ? text[from] : ' ';
    return first == '='
        || first == '@'
        || ((first == '-' || first == '+')
            && to - from > 1
            && Double.isNaN(Decimals.parse(text, from, to)));
  }

  private int from(int index) {
    return bounds[2 * index];
  }

  private int to(int index) {
    return bounds[2 * index + 1];
  }

  private void bound(int from, int to) {
    if (2 * size == bounds.length) {
      bounds = Arrays.copyOf(bounds, 4 * size);
    }
    bounds[2 * size] = from;
    bounds[2 * size++ + 1] = to;
  }

  private void unquote(int from, int to) {
    int start = from;
    while (start < to && isBlank(chars[start])) {
      start++;
    }
    int end = start;
    for (int at = start; at < to; at += chars[at] == '"' ? 2 : 1) {
      chars[end++] = chars[at];
    }
    bound(start, trimmedEnd(start, end));
  }

  private int trimmedEnd(int from, int to) {
    int end = to;
    while (end > from && isBlank(chars[end - 1])) {
      end--;
    }
    return end;
  }

  /** The first place of a character; the end if it is not there. */
  private int find(char c, int from, int to) {
    int at = from;
    while (at < to && chars[at] != c) {
      at++;
    }
    return at;
  }

  private int nextBlank(int from) {
    int at = from;
    while (at < length && !isBlank(chars[at])) {
      at++;
    }
    return at;
  }

  private int closingQuote(int open) {
    int at = find('"', open + 1, length);
    while (at + 1 < length && chars[at + 1] == '"') {
      at = find('"', at + 2, length);
    }
    return at < length ? at : -1;
  }

  /** Blanks include no-break and zero-width spaces, byte-order marks and DOS's end-of-file mark. */
  private static boolean isBlank(char c) {
    return c <= ' '
        ? c == ' ' || c == 0x1a || (c >= '\t' && c <= '\r')
        : c >= 0xa0 && (Character.isSpaceChar(c) || c == 0x200b || c == 0xfeff);
  }
}
