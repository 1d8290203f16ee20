package io.refractd.format.wire.nmea;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.LineDecoder;
import io.refractd.format.wire.RejectReason;
import io.refractd.format.wire.UnitLetters;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A line decoder that reads any talker's NMEA weather sentences, and counts others as unused. */
public abstract class SentenceDecoder extends LineDecoder {
  /** A PTU that feeds a GNSS receiver puts PASHS in the talker's place. */
  private static final Pattern WEATHER_SENTENCE =
      Pattern.compile("\\w\\w(XDR|MDA|MMB|MTA|MHU),|PASHS,XDR,");

  private static final Pattern ADDRESS = Pattern.compile("[A-Z0-9]{3,8}(?=[,*])");

  private final XdrTransducers transducers;

  /**
   * Starts on one sender's sentences.
   *
   * @param xdrIds as for {@link NmeaFormat}
   * @param onlyAir whether the sender reports no temperature but the air's, whatever its id
   */
  protected SentenceDecoder(DecoderSink sink, Map<Quantity, String> xdrIds, boolean onlyAir) {
    super(sink);
    transducers = new XdrTransducers(sink, xdrIds, onlyAir);
  }

  /** Whether some bytes end with a whole sentence, whose checksum holds. */
  @Override
  protected final boolean isWhole(byte[] bytes, int count) {
    if (count < 4
        || bytes[count - 3] != '*'
        || !HexFormat.isHexDigit(bytes[count - 2])
        || !HexFormat.isHexDigit(bytes[count - 1])) {
      return false;
    }
    int sum =
        HexFormat.fromHexDigit(bytes[count - 2]) << 4 | HexFormat.fromHexDigit(bytes[count - 1]);
    for (int at = count - 4; at >= 0 && bytes[at] != '*'; at--) {
      if (bytes[at] == '$' || (bytes[at] == '!' && at == 0)) {
        return sum == 0;
      }
      sum ^= bytes[at] & 0xFF;
    }
    return false;
  }

  /** Reads a line, and says whether it held any sentence. */
  protected final boolean readSentences(String line) {
    String[] pieces = line.split("\\$", -1);
    for (int i = 1; i < pieces.length; i++) {
      if (WEATHER_SENTENCE.matcher(pieces[i]).lookingAt()) {
        sentence(pieces[i], i == pieces.length - 1);
      } else {
        Matcher address = ADDRESS.matcher(pieces[i]);
        sink.unused(address.lookingAt() ? address.group() : "a sentence with no address");
      }
    }
    return pieces.length > 1;
  }

  private void sentence(String text, boolean endsLine) {
    int star = text.indexOf('*');
    String body = star < 0 ? text : text.substring(0, star);
    if (star < 0 && !endsLine) {
      sink.reject(RejectReason.TRUNCATED, "a sentence is cut off: " + quote(text));
    } else if (star >= 0 && !text.substring(star + 1).equalsIgnoreCase(NmeaFormat.checksum(body))) {
      sink.reject(RejectReason.DAMAGED, "wrong checksum in " + quote(text));
    } else {
      try {
        List<String> fields =
            Arrays.stream(body.replaceFirst("^PASHS,", "").split(",", -1))
                .map(String::trim)
                .toList();
        String address = fields.get(0);
        QuantityValues reading = weather(address.substring(address.length() - 3), fields);
        if (reading.hasAny(Quantity.WEATHER)) {
          sink.weather(reading.unchecked(star < 0));
        } else {
          sink.unused(address + " with no weather");
        }
      } catch (IllegalArgumentException e) {
        sink.reject(RejectReason.MALFORMED, e.getMessage() + " in " + quote(text));
      }
    }
  }

  private QuantityValues weather(String type, List<String> fields) {
    return switch (type) {
      case "XDR" -> transducers.read(fields);
      case "MMB" -> new QuantityValues().set(Quantity.PRESSURE, pressureHpa(fields));
      case "MTA" ->
          new QuantityValues().set(Quantity.TEMPERATURE, value(Quantity.TEMPERATURE, fields, 1));
      case "MHU" -> moisture(fields, 1);
      default ->
          moisture(fields, 9)
              .set(Quantity.PRESSURE, pressureHpa(fields))
              .set(Quantity.TEMPERATURE, value(Quantity.TEMPERATURE, fields, 5));
    };
  }

  /** MDA and MMB both start with the pressure in inches of mercury, and then in bar. */
  private double pressureHpa(List<String> fields) {
    double inches = value(Quantity.PRESSURE, fields, 1);
    double bars = value(Quantity.PRESSURE, fields, 3);
    // 0.01 inHg is finer than 0.001 bar, and coarser than 0.0001.
    boolean inchesFiner = field(fields, 1).matches(".*\\.\\d{2,}") && field(fields, 3).length() < 6;
    return Double.isNaN(bars) || inchesFiner ? inches : bars;
  }

  /** MDA and MHU both give the relative humidity, the absolute one, and the dew point. */
  private QuantityValues moisture(List<String> fields, int at) {
    return new QuantityValues()
        .set(Quantity.HUMIDITY, value(Quantity.HUMIDITY, field(fields, at), "P"))
        .set(Quantity.DEW_POINT, value(Quantity.DEW_POINT, fields, at + 2));
  }

  /** A number whose unit is in the next field. */
  private double value(Quantity quantity, List<String> fields, int at) {
    return value(quantity, field(fields, at), field(fields, at + 1));
  }

  static String field(List<String> fields, int index) {
    return index < fields.size() ? fields.get(index) : "";
  }

  private double value(Quantity quantity, String text, String letter) {
    return text.isEmpty() ? NaN : UnitLetters.read(quantity, text, letter, sink);
  }
}
