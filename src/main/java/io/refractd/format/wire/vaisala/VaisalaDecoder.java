package io.refractd.format.wire.vaisala;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.RejectReason;
import io.refractd.format.wire.nmea.SentenceDecoder;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells each line's dialect by its start, so that a sensor may be set to any of them. */
final class VaisalaDecoder extends SentenceDecoder {
  /** With echo on, a PTU repeats each command and prompts for the next, also in front of data. */
  private static final Pattern ECHO =
      Pattern.compile("^(?i)[> ]*+(SEND\\b( \\d+$)?|\\*\\d{4}P9)?+[> ]*+");

  private final WxtLine wxt;
  private final PtuChecksum checksum = new PtuChecksum();

  VaisalaDecoder(DecoderSink sink, Map<Quantity, String> xdrIds) {
    super(sink, xdrIds, false);
    wxt = new WxtLine(sink);
  }

  @Override
  protected void line(String text) {
    String line = ECHO.matcher(text).replaceFirst("");
    if (line.isEmpty() || wxt.read(line) || readSentences(line)) {
      return;
    }
    PtuChecksum.Result result = checksum.check(untrimmed());
    boolean checked = result == PtuChecksum.Result.HOLDS;
    try {
      QuantityValues reading =
          PtuLine.read(result == PtuChecksum.Result.ABSENT ? line : PtuChecksum.strip(line));
      if (reading == null) {
        refuse("a WXT's or a PTU's weather", text);
      } else if (result == PtuChecksum.Result.FAILS) {
        sink.reject(RejectReason.DAMAGED, "wrong checksum in " + quote(text));
      } else if (mayBeTail() && !checked && !line.contains("=")) {
        rejectTail(text);
      } else if (reading.hasAny(Quantity.WEATHER)) {
        sink.weather(reading.unchecked(!checked));
      } else {
        sink.unused("a line with asterisks for values");
      }
    } catch (IllegalArgumentException e) {
      sink.reject(RejectReason.MALFORMED, e.getMessage() + ", in " + quote(text));
    }
  }
}
