package io.refractd.format.wire.vaisala;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.WeatherFormat;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.util.Locale;
import java.util.Map;

/**
 * Weather from a WXT, a PTU200 or a PTU300, in its own lines or in NMEA sentences.
 *
 * @param xdrIds as for {@link NmeaFormat}
 */
public record VaisalaFormat(Map<Quantity, String> xdrIds) implements WeatherFormat {
  /** A command as the sensor needs it: a WXT's with a small r gets its CRC, and a PTU's no LF. */
  public static String command(String typed) {
    if (typed.toUpperCase(Locale.ROOT).matches("SEND( \\d+)?|\\*\\d{4}P9")) {
      return typed + "\r";
    }
    return (typed.matches("[0-9A-Za-z]r\\d?") ? WxtLine.withCrc(typed) : typed) + "\r\n";
  }

  @Override
  public Decoder newDecoder(DecoderSink sink) {
    return new VaisalaDecoder(sink, xdrIds);
  }

  @Override
  public byte[] write(long timeNs, QuantityValues reading) {
    String body =
        String.format(
            Locale.ROOT,
            "0r2,Ta=%.1fC,Ua=%.1fP,Pa=%.1fH",
            reading.get(Quantity.TEMPERATURE),
            reading.get(Quantity.HUMIDITY),
            reading.get(Quantity.PRESSURE));
    return (WxtLine.withCrc(body) + "\r\n").getBytes(UTF_8);
  }
}
