package io.refractd.format.wire.vaisala;

import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.LineDecoder;
import io.refractd.format.wire.RejectReason;
import io.refractd.format.wire.nmea.SentenceDecoder;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells each line's dialect by its start, so that a sensor may be set to any of them. */
final class VaisalaDecoder extends LineDecoder {
  /** With echo on, a PTU repeats each command and prompts for the next, also in front of data. */
  private static final Pattern ECHO =
      Pattern.compile("^(?i)[> ]*+(SEND\\b( \\d+$)?|\\*\\d{4}P9)?+[> ]*+");

  private final WxtLine wxt;
  private final SentenceDecoder sentences;
  private final PtuChecksum checksum = new PtuChecksum();
  private boolean mayBeTail;

  VaisalaDecoder(DecoderSink sink, Map<Quantity, String> xdrIds) {
    super(sink);
    wxt = new WxtLine(sink);
    sentences = new SentenceDecoder(sink, xdrIds, false);
  }

  @Override
  public void joinedLate() {
    mayBeTail = true;
  }

  @Override
  protected boolean isWhole(byte[] bytes, int count) {
    return SentenceDecoder.endsInChecksum(bytes, count);
  }

  @Override
  protected void line(String text) {
    boolean tail = mayBeTail;
    mayBeTail = false;
    String line = ECHO.matcher(text).replaceFirst("");
    if (line.isEmpty() || wxt.read(line) || sentences.read(line)) {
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
        sink.reject(RejectReason.DAMAGED, "wrong checksum in " + MessageWording.quote(text));
      } else if (tail && !checked && !line.contains("=")) {
        sink.reject(
            RejectReason.TRUNCATED,
            "the start of " + MessageWording.quote(text) + " may be missing");
      } else if (reading.hasAny(Quantity.WEATHER)) {
        sink.weather(reading.unchecked(!checked));
      } else {
        sink.unused("a line with asterisks for values");
      }
    } catch (IllegalArgumentException e) {
      sink.reject(RejectReason.MALFORMED, e.getMessage() + ", in " + MessageWording.quote(text));
    }
  }
}
