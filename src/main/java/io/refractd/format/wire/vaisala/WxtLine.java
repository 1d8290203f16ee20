package io.refractd.format.wire.vaisala;

import static io.refractd.support.text.MessageWording.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.format.record.Checksum;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.RejectReason;
import io.refractd.format.wire.UnitLetters;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.util.Map;
import java.util.regex.Pattern;

/** The ASCII protocol of the WXT520 and WXT530: an address, a message's name, then fields. */
record WxtLine(DecoderSink sink) {
  /** A data message or a poll's echo. A small r says that a CRC ends it. */
  private static final Pattern DATA =
      Pattern.compile("[0-9A-Za-z][Rr](\\d(,.*)?|[@-\\x7f]{3}|\\d[@-\\x7f]{3})?", Pattern.DOTALL);

  /** Text, or the answer to a question about settings. */
  private static final Pattern OTHER =
      Pattern.compile("[0-9A-Za-z](TX|tX|tx|[A-Za-z][Uu]),.*", Pattern.DOTALL);

  private static final Checksum CRC_16_ARC = new Checksum.Crc(16, 0x8005, 0, true, 0);
  private static final int CRC_CHARS = 3;

  /** Tp and Th, the temperatures of the inside and of the heater, are not the air's. */
  private static final Map<String, Quantity> KEYS =
      Map.of("Pa", Quantity.PRESSURE, "Ta", Quantity.TEMPERATURE, "Ua", Quantity.HUMIDITY);

  /** The line with its three check characters, which hold six bits each. */
  static String withCrc(String line) {
    byte[] bytes = line.getBytes(UTF_8);
    long crc = CRC_16_ARC.of(bytes, 0, bytes.length);
    return line
        + (char) (0x40 | crc >> 12)
        + (char) (0x40 | (crc >> 6 & 0x3F))
        + (char) (0x40 | (crc & 0x3F));
  }

  /** Reads a line, and says whether it was a WXT's. */
  boolean read(String line) {
    if (OTHER.matcher(line).matches()) {
      if (line.regionMatches(true, 1, "TX", 0, 2)) {
        sink.warn("the sensor says " + quote(line.substring(4)));
      }
      return true;
    }
    if (!DATA.matcher(line).matches()) {
      return false;
    }
    if (line.contains(",")) {
      boolean checked = line.charAt(1) == 'r';
      String body = checked ? line.substring(0, line.length() - CRC_CHARS) : line;
      if (checked && !withCrc(body).equals(line)) {
        sink.reject(RejectReason.DAMAGED, "wrong CRC in " + quote(line));
      } else {
        fields(body, checked);
      }
    }
    return true;
  }

  private void fields(String body, boolean checked) {
    QuantityValues reading = new QuantityValues();
    for (String field : body.split(",", -1)) {
      String[] parts = field.split("=", 2);
      Quantity quantity = parts.length == 2 ? KEYS.get(parts[0]) : null;
      if (quantity == null) {
        continue;
      }
      int last = Math.max(0, parts[1].length() - 1);
      String letter = parts[1].substring(last);
      if (letter.equals("#")) {
        // A number still comes before the sign, and means nothing.
        sink.warn("the sensor marks its " + quantity.stem() + " as invalid");
      } else {
        reading.set(
            quantity, UnitLetters.read(quantity, parts[1].substring(0, last), letter, sink));
      }
    }
    if (reading.hasAny(Quantity.WEATHER)) {
      sink.weather(reading.unchecked(!checked));
    } else {
      sink.unused(quote(body.substring(0, Math.min(3, body.length()))) + " with no weather");
    }
  }
}
