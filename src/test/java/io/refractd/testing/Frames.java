package io.refractd.testing;

import static java.lang.Double.NaN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Conditions;
import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.surface.CorrectionVariance;
import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.model.Gradients;
import io.refractd.model.ModelName;
import io.refractd.sample.Instrument;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.frame.FrameType;
import io.refractd.sample.frame.SampleFrame;
import io.refractd.sample.track.AnglesAlone;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;

/** Native frames built and read from the documented offsets, with no help from the product. */
public final class Frames {
  public static final long TIME_NS = 1_700_000_000_123_456_789L;

  private Frames() {}

  /** The fields of a Corrected frame that tests look at. */
  public record Result(
      long timeNs,
      int sample,
      double rangeM,
      double elevationDeg,
      int sensor,
      long sequence,
      double trueRangeM,
      double trueElevationDeg,
      double trueRangeRateMps,
      double rangeSigmaM,
      int atmosphere,
      int latencyNs,
      int model,
      int flags,
      int run) {
    public double rangeCorrectionM() {
      return rangeM - trueRangeM;
    }

    public double elevationCorrectionDeg() {
      return elevationDeg - trueElevationDeg;
    }
  }

  public static byte[] measurement(int sensor, int sample, double rangeM, double elevationDeg) {
    return measurement(sensor, sample, rangeM, elevationDeg, 0);
  }

  public static byte[] measurement(
      int sensor, int sample, double rangeM, double elevationDeg, int state) {
    ByteBuffer block = block(64).putLong(TIME_NS).putInt(sample).putInt(7);
    block.putDouble(rangeM).putDouble(120).putDouble(elevationDeg).putDouble(NaN).putDouble(NaN);
    return frame(1, 0, block.putShort((short) sensor).putShort((short) state).array());
  }

  public static byte[] weather(double pressureHpa, double temperatureC, double humidityPct) {
    return weather(TIME_NS, pressureHpa, temperatureC, humidityPct);
  }

  public static byte[] weather(
      long timeNs, double pressureHpa, double temperatureC, double humidityPct) {
    ByteBuffer block = block(40).putLong(timeNs).putDouble(pressureHpa).putDouble(temperatureC);
    return frame(2, 0, block.putDouble(humidityPct).putDouble(NaN).array());
  }

  public static byte[] resume(long sequence, int run) {
    return frame(5, 0, block(16).putLong(sequence).putInt(run).array());
  }

  public static byte[] frame(int template, int version, byte[] block) {
    ByteBuffer frame = block(block.length + 12).putShort((short) block.length);
    frame.putShort((short) template).putShort((short) 21_062).putShort((short) version).put(block);
    return frame.putInt(crc(frame.array(), 8 + block.length)).array();
  }

  public static byte[] nmea(String body) {
    int sum = body.chars().reduce(0, (a, b) -> a ^ b);
    return String.format(Locale.ROOT, "$%s*%02X\r\n", body, sum).getBytes(US_ASCII);
  }

  public static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  /** Reads a whole frame of any template, and checks its CRC. */
  public static ByteBuffer next(InputStream in) throws IOException {
    byte[] header = new byte[8];
    new DataInputStream(in).readFully(header);
    int length = ByteBuffer.wrap(header).order(LITTLE_ENDIAN).getShort();
    ByteBuffer frame =
        ByteBuffer.wrap(join(header, in.readNBytes(length + 4))).order(LITTLE_ENDIAN);
    if (frame.capacity() < 12 + length) {
      throw new EOFException();
    }
    assertThat(frame.getInt(8 + length)).isEqualTo(crc(frame.array(), 8 + length));
    return frame;
  }

  /** Reads up to the next Corrected frame. */
  public static Result nextResult(InputStream in) throws IOException {
    ByteBuffer frame = next(in);
    while (frame.getShort(2) != 3) {
      frame = next(in);
    }
    return result(frame.array());
  }

  public static Result result(byte[] frame) {
    ByteBuffer b = ByteBuffer.wrap(frame, 8, 120).slice().order(LITTLE_ENDIAN);
    return new Result(
        b.getLong(0),
        b.getInt(8),
        b.getDouble(16),
        b.getDouble(32),
        b.getShort(56),
        b.getLong(64),
        b.getDouble(72),
        b.getDouble(80),
        b.getDouble(88),
        b.getFloat(96),
        b.getInt(104),
        b.getInt(108),
        b.getShort(112),
        b.getShort(114),
        b.getInt(116));
  }

  private static ByteBuffer block(int length) {
    return ByteBuffer.allocate(length).order(LITTLE_ENDIAN);
  }

  private static int crc(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  public static byte[] corrected(Sample sample) {
    return new SampleFrame(FrameType.CORRECTED).encode(sample);
  }

  /** A radar's air, whose weather never goes stale. */
  public static Air air(
      Conditions conditions,
      double frequencyMhz,
      CorrectionVariance errors,
      Gradients gradients,
      List<IonosphereProduct> ionosphere) {
    Sensor radar =
        new Sensor(
            1,
            "radar",
            NaN,
            frequencyMhz,
            ModelName.RAY_TRACE.model(),
            false,
            0,
            Sensor.ANY_AGE,
            false,
            null,
            false,
            AnglesAlone.DEFAULT,
            Instrument.PERFECT);
    SurfaceWeather surface =
        new SurfaceWeather(
            conditions.weather(),
            0,
            0,
            0,
            0,
            Long.MAX_VALUE,
            errors,
            new CorrectionVariance(0, 0),
            0,
            gradients);
    return new Air(radar, conditions, surface, NaN, ionosphere);
  }
}
