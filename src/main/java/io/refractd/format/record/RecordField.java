package io.refractd.format.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.format.csv.ColumnNames;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One field of a layout. Its value is its count times a scale, plus an offset. Methods take and
 * give values in the quantity's standard unit, and none that reads or writes allocates.
 */
public final class RecordField {
  /** The value of digits that spell no number. NaN is a value that is absent. */
  static final double UNREADABLE = Double.POSITIVE_INFINITY;

  private final String name;
  private final BitSpan span;
  private final FieldType type;
  private final @Nullable TextDigits text;
  private final ColumnNames.@Nullable Meaning meaning;
  private final double scale;
  private final double offset;
  private final double leastCount;
  private final double mostCount;

  /** Whether it is an angle whose counts make one turn, so that the last is next to the first. */
  private final boolean isFullTurn;

  /**
   * Describes a field.
   *
   * @param name a column's name or a {@link FieldRole}'s; the scale and offset are in its unit
   * @param radix of a text field
   */
  public RecordField(
      String name, BitSpan span, FieldType type, int radix, double scale, double offset) {
    this.name = name;
    this.span = span;
    this.type = type;
    int bits = span.bits();
    text = type == FieldType.TEXT ? new TextDigits(span.atBit() / 8, bits / 8, radix) : null;
    ColumnNames.Meaning meant = ColumnNames.all().get(name);
    meaning = meant;
    // Only temperatures have a zero of their own, and taking it out must not cost the others
    // digits.
    double zero = meant == null ? 0 : meant.unit().toStandard(0);
    this.scale = meant == null ? scale : scale * (meant.unit().toStandard(1) - zero);
    this.offset = meant == null ? offset : meant.unit().toStandard(offset);
    mostCount =
        switch (type) {
          case UNSIGNED, GRAY -> Math.pow(2, bits) - 1;
          case SIGNED, SIGN_MAGNITUDE -> Math.pow(2, bits - 1) - 1;
          case BCD -> Math.scalb(Math.pow(10, bits >> 2), bits & 3) - 1;
          case FLOAT -> bits == Float.SIZE ? Float.MAX_VALUE : Double.MAX_VALUE;
          case TEXT -> Math.pow(radix, bits >> 3) - 1;
        };
    leastCount =
        switch (type) {
          case SIGNED -> -mostCount - 1;
          case SIGN_MAGNITUDE, FLOAT -> -mostCount;
          default -> 0;
        };
    isFullTurn =
        (quantity() == Quantity.AZIMUTH || quantity() == Quantity.ELEVATION)
            && Math.abs((mostCount - leastCount + 1) * step() - 360) < Math.max(step() / 2, 1e-9);
  }

  public String name() {
    return name;
  }

  public BitSpan span() {
    return span;
  }

  public FieldType type() {
    return type;
  }

  /** Null for a field that has a {@link FieldRole}. */
  public @Nullable Quantity quantity() {
    return meaning == null ? null : meaning.quantity();
  }

  /** What one count is worth. */
  public double step() {
    return Math.abs(scale);
  }

  /** What the last digit of a record that starts at 0 is worth. It is 0 for a float. */
  double lastDigit(byte[] bytes) {
    return type == FieldType.FLOAT
        ? 0
        : step() / Math.pow(10, text == null ? 0 : text.decimals(bytes));
  }

  /** The least value that it holds, leaving aside a text field's minus sign. */
  public double least() {
    return Math.min(leastCount * scale, mostCount * scale) + offset;
  }

  public double most() {
    return Math.max(leastCount * scale, mostCount * scale) + offset;
  }

  /** The value in the record that starts at {@code at}. */
  public double value(byte[] bytes, int at) {
    double count = count(bytes, at);
    return Double.isInfinite(count) ? UNREADABLE : count * scale + offset;
  }

  /** A value in the unit of the field's name. */
  public double inOwnUnit(double value) {
    return meaning == null ? value : meaning.unit().fromStandard(value);
  }

  /** The count, before it is scaled. */
  public double count(byte[] bytes, int at) {
    if (text != null) {
      return text.read(bytes, at);
    }
    long word = span.get(bytes, at);
    if (type == FieldType.FLOAT) {
      return span.bits() == Float.SIZE
          ? Float.intBitsToFloat((int) word)
          : Double.longBitsToDouble(word);
    }
    long count = integer(word);
    if (count >= 0 || leastCount < 0) {
      return (double) count;
    }
    return type == FieldType.BCD ? UNREADABLE : count + 0x1p64;
  }

  /** The field's bits as they came, for a person to read. */
  public String raw(byte[] bytes, int at) {
    return text != null
        ? MessageWording.quote(new String(bytes, at + text.atByte(), text.width(), ISO_8859_1))
        : String.format("0x%0" + (span.bits() + 3) / 4 + "X", span.get(bytes, at));
  }

  /** The value in nanoseconds. A double would lose the last digits of a long count. */
  long nanoseconds(byte[] bytes, int at, long unitNs) {
    double stepNs = scale * unitNs;
    long offsetNs = Math.round(offset * unitNs);
    if (isBinaryInteger() && stepNs == Math.rint(stepNs)) {
      return integer(span.get(bytes, at)) * (long) stepNs + offsetNs;
    }
    return Math.round(count(bytes, at) * stepNs) + offsetNs;
  }

  /** Writes the nearest count to a time, in a record that starts at 0. False if it does not fit. */
  boolean putNanoseconds(byte[] bytes, long ns, long unitNs) {
    long sinceNs = ns - Math.round(offset * unitNs);
    if (scale * unitNs == 1 && span.bits() == Long.SIZE && isBinaryInteger() && sinceNs >= 0) {
      span.put(bytes, 0, word(sinceNs));
      return true;
    }
    return putCount(bytes, sinceNs / (scale * unitNs));
  }

  /**
   * Writes the nearest count, in a record that starts at 0. False, with no change, if none fits.
   */
  boolean put(byte[] bytes, double value) {
    double count = (value - offset) / scale;
    return isFullTurn ? putWrapped(bytes, value) : putCount(bytes, count);
  }

  /** Writes a value as a counter holds it, which starts again after its highest count. */
  boolean putWrapped(byte[] bytes, double value) {
    double count = (value - offset) / scale;
    if (putCount(bytes, count)) {
      return true;
    }
    double counts = mostCount - leastCount + 1;
    count = Math.rint(count);
    return putCount(bytes, count - counts * Math.floor((count - leastCount) / counts));
  }

  /** Writes "no value" where the type has a way to say so, and otherwise a count of zero. */
  void putAbsent(byte[] bytes) {
    if (type == FieldType.FLOAT) {
      span.put(bytes, 0, floatWord(Double.NaN));
    } else {
      putCount(bytes, 0);
    }
  }

  /**
   * Writes the highest value that fits. Text gives up a digit to a point, and another to a sign.
   */
  void putMost(byte[] bytes) {
    double digit = lastDigit(bytes) / step();
    double counts = mostCount + 1;
    while (counts > 1 && !putCount(bytes, (counts - 1) * digit)) {
      counts = Math.floor(counts / 10);
    }
  }

  /** Gives a text field of a new record its digits, unless a template has. */
  void fillBlank(byte[] bytes) {
    if (text != null && !Double.isFinite(text.read(bytes, 0))) {
      Arrays.fill(bytes, text.atByte(), text.atByte() + text.width(), (byte) '0');
    }
  }

  /** All that decides what its bits mean. */
  String identity() {
    String what = meaning == null ? name : meaning.quantity().stem();
    return String.format(
        "%s %d %d %s %a %a %a",
        what, span.atBit(), span.bits(), type.name(), mostCount, scale, offset);
  }

  private boolean putCount(byte[] bytes, double count) {
    if (text != null) {
      return text.write(bytes, count);
    }
    double nearest = type == FieldType.FLOAT ? count : Math.rint(count);
    boolean fits =
        nearest >= leastCount
            && nearest <= mostCount
            && (type == FieldType.FLOAT || Math.abs(nearest) < 0x1p63);
    if (fits) {
      span.put(bytes, 0, type == FieldType.FLOAT ? floatWord(nearest) : word((long) nearest));
    }
    return fits;
  }

  private boolean isBinaryInteger() {
    return text == null && type != FieldType.FLOAT;
  }

  private long floatWord(double count) {
    return span.bits() == Float.SIZE
        ? Float.floatToRawIntBits((float) count)
        : Double.doubleToRawLongBits(count);
  }

  /** The count that a word spells. Decimal digits that spell none give −1. */
  private long integer(long word) {
    if (type == FieldType.UNSIGNED) {
      return word;
    } else if (type == FieldType.SIGNED) {
      return word << -span.bits() >> -span.bits();
    } else if (type == FieldType.SIGN_MAGNITUDE) {
      long magnitude = word & span.mask() >>> 1;
      return magnitude == word ? magnitude : -magnitude;
    } else if (type == FieldType.GRAY) {
      long count = word;
      for (int shift = 1; shift < Long.SIZE; shift *= 2) {
        count ^= count >>> shift;
      }
      return count;
    }
    long count = 0;
    for (int shift = (span.bits() - 1) & ~3; shift >= 0; shift -= 4) {
      long digit = word >>> shift & 0xF;
      if (digit > 9) {
        return -1;
      }
      count = 10 * count + digit;
    }
    return count;
  }

  private long word(long count) {
    if (type == FieldType.SIGN_MAGNITUDE) {
      return count < 0 ? -count | 1L << (span.bits() - 1) : count;
    } else if (type == FieldType.GRAY) {
      return count ^ count >>> 1;
    } else if (type != FieldType.BCD) {
      return count;
    }
    long word = 0;
    long rest = count;
    for (int shift = 0; rest > 0; shift += 4) {
      word |= rest % 10 << shift;
      rest /= 10;
    }
    return word;
  }
}
