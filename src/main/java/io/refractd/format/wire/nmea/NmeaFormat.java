package io.refractd.format.wire.nmea;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.WeatherFormat;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;

/**
 * NMEA 0183 weather.
 *
 * @param xdrIds the transducer to take each quantity from, where the defaults would not find it
 */
public record NmeaFormat(Map<Quantity, String> xdrIds) implements WeatherFormat {
  @Override
  public Decoder newDecoder(DecoderSink to) {
    return new SentenceDecoder(to, xdrIds, false) {
      @Override
      protected void line(String text) {
        // AIS, on a shared bus, starts with an exclamation mark.
        if (text.startsWith("!")) {
          sink.unused("AIS");
        } else if (!readSentences(text)) {
          refuse("an NMEA sentence", text);
        }
      }
    };
  }

  @Override
  public byte[] write(long timeNs, QuantityValues reading) {
    String body =
        String.format(
            Locale.ROOT,
            "WIXDR,P,%.5f,B,%s,C,%.2f,C,%s,H,%.1f,P,%s",
            Unit.BAR.fromStandard(reading.get(Quantity.PRESSURE)),
            xdrIds.getOrDefault(Quantity.PRESSURE, "BARO"),
            reading.get(Quantity.TEMPERATURE),
            xdrIds.getOrDefault(Quantity.TEMPERATURE, "AIRTEMP"),
            reading.get(Quantity.HUMIDITY),
            xdrIds.getOrDefault(Quantity.HUMIDITY, "RH"));
    return ("$" + body + "*" + checksum(body) + "\r\n").getBytes(UTF_8);
  }

  static String checksum(String body) {
    int sum = 0;
    for (byte b : body.getBytes(UTF_8)) {
      sum ^= b;
    }
    return HexFormat.of().withUpperCase().toHexDigits((byte) sum);
  }
}
