package io.refractd.format.file.tdm;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.file.RecordTokens;
import io.refractd.support.text.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * A keyword with its value, and with its epoch if it is a data record. Both are views of the text,
 * so they are valid only until the next entry is read.
 */
@SuppressWarnings("ArrayRecordComponent") // entries are never compared
record TdmEntry(
    long line,
    String key,
    @Nullable Observable kind,
    char[] chars,
    int epochFrom,
    int epochTo,
    int valueFrom,
    int valueTo) {
  static TdmEntry of(long line, String key, String epoch, String value) {
    char[] chars = (epoch + value).toCharArray();
    return new TdmEntry(
        line, key, Observable.of(key), chars, 0, epoch.length(), epoch.length(), chars.length);
  }

  static TdmEntry of(long line, String key, @Nullable Observable kind, RecordTokens fields) {
    return new TdmEntry(
        line,
        key,
        kind,
        fields.chars(),
        fields.start(0),
        fields.end(0),
        fields.start(1),
        fields.end(1));
  }

  boolean is(String keyword) {
    return key.equals(keyword);
  }

  String epoch() {
    return new String(chars, epochFrom, epochTo - epochFrom);
  }

  String value() {
    return new String(chars, valueFrom, valueTo - valueFrom);
  }

  double numberOrNan() {
    return Decimals.parse(chars, valueFrom, valueTo);
  }

  /** A record's number. It is an error if there is none, or if an angle is beyond 360°. */
  double number() {
    if (valueFrom == valueTo) {
      throw new IllegalArgumentException(
          key + " " + quote(epoch()) + " is cut off, or is not an epoch and a number");
    }
    double value = numberOrNan();
    if (!Double.isFinite(value) || valueTo - valueFrom > 64) {
      throw new IllegalArgumentException(key + " " + quote(value()) + " is not a number");
    }
    if (Math.abs(value) > 360 && key.startsWith("ANGLE")) {
      throw new IllegalArgumentException(key + " " + value() + " is not an angle in degrees");
    }
    return value;
  }
}
