package io.refractd.fuzz;

import static io.refractd.fuzz.Refusals.expect;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.client.FedSides;
import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.engine.FramePublisher;
import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.format.csv.CsvFormat;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.format.wire.nmea.NmeaFormat;
import io.refractd.format.wire.paroscientific.ParoscientificFormat;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.format.wire.vaisala.VaisalaFormat;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.FrameType;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import io.refractd.support.unit.Quantity;
import io.refractd.testing.Recorder;
import io.refractd.testing.SimulatedClocks;
import io.refractd.testing.Stations;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * The targets for live inputs. A decoder never throws, and finds the same however its bytes are
 * split. Whatever it finds goes on through an engine, which has no sockets.
 */
final class LiveInputs {
  /** An engine logs an accident and goes on. Its log is late, so the next input may be blamed. */
  private static final Queue<String> ACCIDENTS = new ConcurrentLinkedQueue<>();

  private static final Log LOG =
      new Log(
          line -> {
            if (line.contains("was dropped: java.")) {
              ACCIDENTS.add(line);
            }
          });
  private static final Pattern OPEN_SENTENCE = Pattern.compile("\\$([^$*\r\n]*+)\\*\\?\\?");
  private static final Pattern OPEN_WXT_LINE = Pattern.compile("(?m)^(\\wr.*)\\?\\?\\?$");
  private static final Station STATION =
      Stations.idle(
          """
          [station]
          name = "a"
          latitude_deg = 35
          height_m = 0
          [[sensor]]
          id = 1
          name = "one"
          kind = "radar"
          model = "single-layer"
          [[sensor]]
          id = 2
          name = "ruby"
          kind = "laser"
          wavelength_nm = 694.3
          model = "mendes-pavlis"
          """);

  private LiveInputs() {}

  /** The daemon and the Java client have one decoder. */
  static void nativeFrames(byte[] bytes, Scratch scratch) {
    byte[] sealed = sealFrames(bytes);
    decode(new NativeFormat(), sealed);
    try {
      // A pair's memory is slow to set up.
      FedSides.feed(sealed, bytes.length % 16 == 0, frame -> frame.toString());
    } catch (RuntimeException e) {
      throw new AssertionError("a subscriber must never throw", e);
    }
  }

  static void csv(byte[] bytes, Scratch scratch) {
    decode(new CsvFormat(null, OptionalInt.of(1), TrackingFiles.headings(bytes)), bytes);
  }

  /** A Paroscientific sensor speaks in the same sentences, and has the same reader. */
  static void nmea(byte[] bytes, Scratch scratch) {
    byte[] sealed = sealLines(bytes);
    decode(
        switch (bytes.length % 4) {
          case 0 -> new ParoscientificFormat();
          case 1 -> new NmeaFormat(Map.of(Quantity.TEMPERATURE, "T2", Quantity.PRESSURE, "BARO"));
          default -> new NmeaFormat(Map.of());
        },
        sealed);
  }

  static void vaisala(byte[] bytes, Scratch scratch) {
    decode(new VaisalaFormat(Map.of()), sealLines(bytes));
  }

  static void decode(InputFormat format, byte[] bytes) {
    try {
      Recorder whole = decodeInPieces(format, bytes, Math.max(1, bytes.length));
      Recorder split = decodeInPieces(format, bytes, 1 + bytes.length % 13);
      whole.messages.forEach(Refusals::remark);
      expect(
          whole.samples().equals(split.samples()) && whole.readings.size() == split.readings.size(),
          "the splitting changes what is found",
          whole.events + " and " + split.events);
      if (!whole.measurements.isEmpty() || !whole.readings.isEmpty()) {
        correct(format, bytes);
      }
    } catch (RuntimeException e) {
      throw new AssertionError("a live input must never throw", e);
    }
  }

  /** Gives each frame the right CRC, unless its own is all ones. */
  private static byte[] sealFrames(byte[] bytes) {
    ByteBuffer all = ByteBuffer.wrap(bytes.clone()).order(LITTLE_ENDIAN);
    for (int at = 0; at + FrameType.HEADER_BYTES <= bytes.length; at++) {
      int end = at + FrameType.HEADER_BYTES + all.getChar(at);
      if (all.getChar(at + 4) == FrameType.SCHEMA_ID
          && end + FrameType.CRC_BYTES <= bytes.length
          && all.getInt(end) != -1) {
        CRC32 crc = new CRC32();
        crc.update(all.array(), at, end - at);
        all.putInt(end, (int) crc.getValue());
        at = end + FrameType.CRC_BYTES - 1;
      }
    }
    return all.array();
  }

  /** Puts the right checksum where question marks stand for one. */
  private static byte[] sealLines(byte[] bytes) {
    String text =
        OPEN_SENTENCE
            .matcher(new String(bytes, ISO_8859_1))
            .replaceAll(
                open -> {
                  int sum = open.group(1).chars().reduce(0, (a, b) -> a ^ b);
                  return Matcher.quoteReplacement("$%s*%02X".formatted(open.group(1), sum));
                });
    return OPEN_WXT_LINE
        .matcher(text)
        .replaceAll(open -> Matcher.quoteReplacement(open.group(1) + wxtCrc(open.group(1))))
        .getBytes(ISO_8859_1);
  }

  private static String wxtCrc(String line) {
    int crc = 0;
    for (char next : line.toCharArray()) {
      crc ^= next;
      for (int bit = 0; bit < 8; bit++) {
        crc = crc >> 1 ^ (crc & 1) * 0xA001;
      }
    }
    return "%c%c%c".formatted(64 | crc >> 12, 64 | crc >> 6 & 63, 64 | crc & 63);
  }

  private static Recorder decodeInPieces(InputFormat format, byte[] bytes, int pieceBytes) {
    Recorder found = new Recorder();
    Decoder decoder = format.newDecoder(found);
    if (bytes.length % 8 == 7) {
      decoder.joinedLate();
    }
    for (int at = 0; at < bytes.length; at += pieceBytes) {
      decoder.decode(bytes, at, Math.min(pieceBytes, bytes.length - at));
    }
    decoder.end();
    return found;
  }

  private static void correct(InputFormat format, byte[] bytes) {
    CorrectionEngine engine =
        new CorrectionEngine(
            STATION, FrameRecorder.NONE, new Judge(), new SimulatedClocks(() -> 1), () -> {}, LOG);
    engine.newIntake("input", engine::drain).newDecoder(format).decode(bytes, 0, bytes.length, 1);
    engine.drain();
    engine.tick();
    String accident = ACCIDENTS.poll();
    expect(accident == null, "an accident in the engine", accident);
  }

  private static final class Judge implements FramePublisher {
    @Override
    public void publish(Sample frame) {
      expect(frame.impossibility() == null, "an impossible sample", frame.impossibility());
      if (frame.flags() == 0) {
        double rangeM = frame.rangeM() - frame.trueRangeM();
        double angleDeg = frame.elevationDeg() - frame.trueElevationDeg();
        expect(Math.abs(rangeM) < 1e5, "an impossible range correction with no flag", rangeM);
        expect(Math.abs(angleDeg) < 5, "an impossible bending with no flag", angleDeg);
        double rateMps = frame.trueRangeRateMps();
        expect(!(Math.abs(rateMps) > 3e8), "an impossible rate with no flag", rateMps);
      }
    }

    @Override
    public void heartbeat(Heartbeat heartbeat) {}

    @Override
    public void flush() {}
  }
}
