package io.refractd.format.wire.paroscientific;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.WeatherFormat;
import io.refractd.format.wire.nmea.NmeaFormat;
import io.refractd.format.wire.nmea.SentenceDecoder;
import io.refractd.sample.QuantityValues;
import java.util.Map;
import java.util.regex.Pattern;

/** Weather from a MET3 or a MET4: an XDR sentence whose ids are serial numbers. */
public record ParoscientificFormat() implements WeatherFormat {
  /** Asks the sensor at address 01 for all three quantities. */
  public static final String POLL = "*0100P9";

  /** A command's echo, or the answer to one that is not ours, such as the fan's status. */
  private static final Pattern ADDRESSED = Pattern.compile("\\*\\d{4}.*", Pattern.DOTALL);

  @Override
  public Decoder newDecoder(DecoderSink to) {
    return new SentenceDecoder(to, Map.of(), true) {
      @Override
      protected void line(String text) {
        if (!readSentences(text) && !ADDRESSED.matcher(text).matches()) {
          refuse("an answer to " + POLL, text);
        }
      }
    };
  }

  @Override
  public byte[] write(long timeNs, QuantityValues reading) {
    return new NmeaFormat(Map.of()).write(timeNs, reading);
  }
}
