package io.refractd.daemon.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.air.Weather;
import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.support.unit.Quantity;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes and reads the fields that several kinds of entry share. */
final class PayloadFields {
  private PayloadFields() {}

  static byte[] encode(int mostBytes, Consumer<ByteBuffer> writer) {
    ByteBuffer out = ByteBuffer.allocate(mostBytes).order(LITTLE_ENDIAN);
    writer.accept(out);
    return Arrays.copyOf(out.array(), out.position());
  }

  static int mostBytes(String text) {
    return Integer.BYTES + 3 * text.length();
  }

  static void putText(ByteBuffer out, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    out.putInt(bytes.length).put(bytes);
  }

  static String text(ByteBuffer in) {
    byte[] bytes = new byte[count(in)];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }

  /** Reads a count of items, and refuses one that cannot fit in the rest of the payload. */
  static int count(ByteBuffer in) {
    int count = in.getInt();
    if (count < 0 || count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    return count;
  }

  static void putWeather(ByteBuffer out, Weather weather) {
    out.putDouble(weather.pressureHpa())
        .putDouble(weather.temperatureC())
        .putDouble(weather.humidityPct());
    out.putDouble(weather.refractivityN()).putDouble(weather.zenithDelayM());
  }

  static Weather weather(ByteBuffer in) {
    return new Weather(
        in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble());
  }

  static void putTime(ByteBuffer out, @Nullable Instant time) {
    out.putLong(time == null ? 0 : time.getEpochSecond())
        .putInt(time == null ? -1 : time.getNano());
  }

  static @Nullable Instant time(ByteBuffer in) {
    long seconds = in.getLong();
    int nanos = in.getInt();
    return nanos < 0 ? null : Instant.ofEpochSecond(seconds, nanos);
  }

  static Quantity quantity(ByteBuffer in) {
    String key = text(in);
    return Quantity.READINGS.stream()
        .filter(quantity -> quantity.key().equals(key))
        .findAny()
        .orElseThrow();
  }

  static void putSuspicion(ByteBuffer out, @Nullable WeatherSuspicion suspicion) {
    putText(
        out.putDouble(suspicion == null ? 0 : suspicion.error()),
        suspicion == null ? "" : suspicion.cause());
  }

  static @Nullable WeatherSuspicion suspicion(ByteBuffer in) {
    WeatherSuspicion suspicion = new WeatherSuspicion(in.getDouble(), text(in));
    return suspicion.isFlagged() || suspicion.error() > 0 ? suspicion : null;
  }
}
