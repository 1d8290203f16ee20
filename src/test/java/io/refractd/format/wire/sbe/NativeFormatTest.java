package io.refractd.format.wire.sbe;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.format.wire.FrameField;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.FrameType;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.NativeFrame;
import io.refractd.testing.Frames;
import io.refractd.testing.Recorder;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import uk.co.real_logic.sbe.ir.Ir;
import uk.co.real_logic.sbe.ir.Signal;
import uk.co.real_logic.sbe.ir.Token;
import uk.co.real_logic.sbe.xml.IrGenerator;
import uk.co.real_logic.sbe.xml.ParserOptions;
import uk.co.real_logic.sbe.xml.XmlSchemaParser;

/** The native codec against the documented layout. Other tests borrow its samples. */
public class NativeFormatTest {
  private static final NativeFormat FORMAT = new NativeFormat();
  private static final byte[] GOOD = Frames.measurement(2, 9, 9e5, 10);
  private static final byte[] BLOCK = Arrays.copyOfRange(GOOD, 8, 72);

  public static Sample everyField() {
    Sample frame = new Sample();
    frame
        .timeNs(Frames.TIME_NS)
        .sample(4_000_000_000L)
        .target(3)
        .rangeM(900_000.5)
        .azimuthDeg(120.25);
    frame.elevationDeg(10.5).rangeRateMps(-7000.5).elevationRateDps(0.125).sensor(65_000).state(4);
    frame.sequence(12).trueRangeM(899_990.25).trueElevationDeg(10.25).trueRangeRateMps(-7000.25);
    return frame
        .rangeSigmaM(0.5)
        .elevationSigmaDeg(0.0625)
        .atmosphere(6)
        .latencyNs(2500)
        .model(2)
        .flags(9)
        .run(77)
        .trueAzimuthDeg(120.125)
        .azimuthSigmaDeg(0.03125)
        .rangeRateSigmaMps(0.25);
  }

  @Test
  void readsAndWritesTheDocumentedLayout() {
    Recorder got = Recorder.decode(FORMAT, Frames.join(Frames.weather(987.6, -0.4, NaN), GOOD));
    assertThat(got.events)
        .containsExactly("[987.6, -0.4, NaN, NaN, NaN, NaN, NaN]", "9 900000.0 10.0");
    assertThat(FORMAT.write(got.measurements.get(0))).isEqualTo(GOOD);
    assertThat(FORMAT.write(Frames.TIME_NS, got.readings.get(0)))
        .isEqualTo(Frames.weather(987.6, -0.4, NaN));
  }

  @Test
  void noFlippedBitPassesOrDelaysTheNextFrame() {
    for (int bit = 0; bit < 8 * GOOD.length; bit++) {
      byte[] bad = Frames.measurement(2, 1, 9e5, 10);
      bad[bit / 8] ^= (byte) (1 << bit % 8);
      Recorder got = Recorder.decode(FORMAT, bad, GOOD);
      assertThat(got.samples()).containsExactly(9L);
      assertThat(got.reasons).containsExactly(RejectReason.DAMAGED);
    }
  }

  @Test
  void aHeaderThatPromisesMoreIsNotWaitedFor() {
    byte[] header = Arrays.copyOf(Frames.frame(99, 0, new byte[256]), 8);
    assertThat(Recorder.decode(FORMAT, header, GOOD).events)
        .containsExactly("DAMAGED", "9 900000.0 10.0");
  }

  @Test
  void laterVersionsAndUnknownTemplatesAreNoDamage() {
    byte[] longer = Arrays.copyOf(BLOCK, 80);
    Recorder got =
        Recorder.decode(FORMAT, Frames.frame(99, 0, new byte[33]), Frames.frame(1, 1, longer));
    assertThat(got.events).containsExactly("9 900000.0 10.0");
    assertThat(Recorder.decode(FORMAT, Frames.frame(1, 0, longer)).events)
        .containsExactly("DAMAGED");
    assertThat(Recorder.decode(FORMAT, Frames.frame(99, 0, new byte[257])).events)
        .containsExactly("DAMAGED");
  }

  @Test
  void aCorrectedBlockOfVersion0LacksOnlyTheLaterFields() {
    byte[] now = Frames.corrected(everyField());
    assertThat(Arrays.copyOf(now, 8)).containsExactly(136, 0, 3, 0, 0x46, 0x52, 1, 0);
    List<String> got =
        Recorder.decode(FORMAT, now, Frames.frame(3, 0, Arrays.copyOfRange(now, 8, 128)))
            .corrected
            .stream()
            .map(
                one ->
                    one.run()
                        + " "
                        + one.trueAzimuthDeg()
                        + " "
                        + one.azimuthSigmaDeg()
                        + " "
                        + one.rangeRateSigmaMps())
            .toList();
    assertThat(got).containsExactly("77 120.125 0.03125 0.25", "77 NaN NaN NaN");
  }

  @Test
  void theShippedSchemaDescribesOurFrames() throws Exception {
    Ir schema;
    try (InputStream in = NativeFrame.class.getResourceAsStream("/refractd-sbe.xml")) {
      schema =
          new IrGenerator()
              .generate(
                  XmlSchemaParser.parse(
                      in, ParserOptions.builder().stopOnError(true).warningsFatal(true).build()));
    }
    for (FrameType template : FrameType.values()) {
      assertThat(schema.getMessage(template.ordinal() + 1).get(0).encodedLength())
          .isEqualTo(template.blockBytes());
    }
    Sample frame = everyField();
    Map<String, Number> fields = decode(schema, Frames.corrected(frame));
    assertThat(fields)
        .hasSize(FrameField.PUBLISHED.size() - 1)
        .containsEntry("model", 2L)
        .containsEntry("flags", 9L);
    for (FrameField field : FrameField.PUBLISHED) {
      if (!Set.of(FrameField.TIME, FrameField.MODEL, FrameField.FLAGS).contains(field)) {
        assertThat(new BigDecimal(fields.get(field.key()).toString()))
            .as(field.key())
            .isEqualByComparingTo(field.text(frame));
      }
    }
    assertThat(decode(schema, new Heartbeat().timeNs(1).nextSequence(2).run(3).leftOut(4).seal()))
        .isEqualTo(Map.of("time_ns", 1L, "next_sequence", 2L, "run", 3L, "left_out", 4L));
    assertThat(decode(schema, Frames.weather(1, 2, 3)))
        .containsEntry("pressure_hpa", 1.0)
        .containsEntry("humidity_pct", 3.0);
    assertThat(decode(schema, GOOD))
        .containsEntry("sensor", 2L)
        .containsEntry("elevation_deg", 10.0);
  }

  private static Map<String, Number> decode(Ir schema, byte[] frame) {
    ByteBuffer bytes = ByteBuffer.wrap(frame).order(schema.byteOrder());
    assertThat((int) bytes.getShort(4)).isEqualTo(schema.id());
    List<Token> tokens = schema.getMessage(bytes.getShort(2));
    Map<String, Number> fields = new HashMap<>();
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.get(i).signal() == Signal.BEGIN_FIELD) {
        int at = 8 + tokens.get(i + 1).offset();
        fields.put(
            tokens.get(i).name(),
            switch (tokens.get(i + 1).encoding().primitiveType()) {
              case DOUBLE -> (Number) bytes.getDouble(at);
              case FLOAT -> (Number) bytes.getFloat(at);
              case UINT16 -> (Number) Short.toUnsignedLong(bytes.getShort(at));
              case UINT32 -> (Number) Integer.toUnsignedLong(bytes.getInt(at));
              default -> (Number) bytes.getLong(at);
            });
      }
    }
    return fields;
  }
}
