package io.refractd.format.record;

/**
 * A number of fixed width in ASCII: digits, with any padding of spaces, a sign, and in decimal a
 * point. A number is written in the style of the one that it replaces.
 */
record TextDigits(int atByte, int width, int radix) {
  private static final String UPPER = "0123456789ABCDEF";
  private static final String LOWER = "0123456789abcdef";

  /**
   * The number; NaN if the field is blank, and {@link RecordField#UNREADABLE} if it is no number.
   */
  double read(byte[] bytes, int at) {
    int i = at + atByte;
    int end = i + width;
    while (end > i && bytes[end - 1] == ' ') {
      end--;
    }
    if (i == end) {
      return Double.NaN;
    }
    i = afterSpaces(bytes, i);
    boolean negative = bytes[i] == '-';
    i += negative || bytes[i] == '+' ? 1 : 0;
    i = i < end ? afterSpaces(bytes, i) : i;
    double count = 0;
    double divisor = 0;
    boolean anyDigit = false;
    for (; i < end; i++) {
      int digit = bytes[i] < 0 ? -1 : Character.digit(bytes[i], radix);
      if (digit >= 0) {
        count = count * radix + digit;
        divisor *= radix;
        anyDigit = true;
      } else if (bytes[i] == '.' && divisor == 0 && radix == 10) {
        divisor = 1;
      } else {
        return RecordField.UNREADABLE;
      }
    }
    return anyDigit ? (negative ? -count : count) / Math.max(1, divisor) : RecordField.UNREADABLE;
  }

  /**
   * Replaces the number, rounded to the decimals that it had. A minus is written only where there
   * was a sign or a space for one. False, with nothing changed, if the number does not fit.
   */
  boolean write(byte[] bytes, double count) {
    int start = atByte;
    int point = -1;
    int last = start + width - 1;
    while (last > start && bytes[last] == ' ') {
      last--;
    }
    boolean lower = false;
    boolean plus = false;
    boolean minus = false;
    boolean spaced = last < start + width - 1;
    for (int i = start; i <= last; i++) {
      point = bytes[i] == '.' ? i : point;
      lower |= bytes[i] >= 'a';
      plus |= bytes[i] == '+';
      minus |= bytes[i] == '-';
      spaced |= bytes[i] == ' ' && (i > start || bytes[i + 1] != '0');
    }
    int decimals = decimals(bytes);
    double rounded = Math.rint(count * Math.pow(10, decimals));
    boolean negative = rounded < 0;
    boolean signFirst = bytes[start] == '+' || bytes[start] == '-';
    boolean hasSignPlace = signFirst || bytes[start] == ' ';
    if (!(Math.abs(rounded) < 0x1p63) || (negative && !hasSignPlace && !spaced)) {
      return false;
    }
    long rest = (long) Math.abs(rounded);
    int digits = 1;
    for (long more = rest / radix; more > 0; more /= radix) {
      digits++;
    }
    int signs = negative || plus || (hasSignPlace && !spaced) ? 1 : 0;
    int room = width - signs - (point < 0 ? 0 : 1);
    if (Math.max(digits, decimals) > room) {
      return false;
    }
    digits = spaced ? Math.min(room, Math.max(digits, decimals + 1)) : room;
    byte sign = (byte) (negative ? '-' : plus || (minus && !spaced) ? '+' : ' ');
    int i = start + width - 1;
    for (int place = 0; place <= digits; place++) {
      if (point >= 0 && place == decimals) {
        bytes[i--] = '.';
      }
      if (place < digits) {
        bytes[i--] = (byte) (lower ? LOWER : UPPER).charAt((int) (rest % radix));
        rest /= radix;
      }
    }
    for (int signAt = signFirst ? start : i; i >= start; i--) {
      bytes[i] = i == signAt ? sign : (byte) ' ';
    }
    return true;
  }

  /** The digits after the point, in a record that starts at 0. */
  int decimals(byte[] bytes) {
    int digits = 0;
    for (int i = atByte + width - 1; i >= atByte; i--) {
      if (bytes[i] == '.') {
        return digits;
      }
      digits += bytes[i] == ' ' ? 0 : 1;
    }
    return 0;
  }

  private static int afterSpaces(byte[] bytes, int from) {
    int i = from;
    while (bytes[i] == ' ') {
      i++;
    }
    return i;
  }
}
