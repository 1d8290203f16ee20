package io.refractd.daemon.journal;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.model.Gradients;
import io.refractd.sample.weather.CorrectionVariance;
import io.refractd.sample.weather.SensorAtmosphere;
import io.refractd.sample.weather.SurfaceWeather;
import io.refractd.station.Sensor;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes, without allocating, and reads the entries for an atmosphere and for its sounding. */
final class AtmosphereEntry {
  static final int BYTES = 184;
  private static final int MOST_NAME_CHARS = 100;

  private AtmosphereEntry() {}

  static void write(ByteBuffer out, int sensor, SensorAtmosphere atmosphere) {
    Conditions conditions = atmosphere.conditions();
    SurfaceWeather surface = atmosphere.surface();
    out.putInt(sensor).putLong(atmosphere.atmosphere());
    PayloadFields.putWeather(out, conditions.weather());
    out.putInt(surface.flags()).putLong(surface.oldestNs()).putLong(surface.maxAgeNs());
    out.putDouble(surface.errors().range()).putDouble(surface.errors().angle());
    out.putDouble(surface.unknown().range()).putDouble(surface.unknown().angle());
    PayloadFields.putTime(out, conditions.time());
    out.put((byte) (conditions.sounding() == null ? 0 : 1));
    out.putLong(surface.oldestTagNs());
    Gradients gradients = surface.gradients();
    out.putDouble(gradients == null ? Double.NaN : gradients.northM());
    out.putDouble(gradients == null ? Double.NaN : gradients.eastM());
  }

  /** Reads what follows the sensor's id; null if it needs a sounding, and there is none. */
  static @Nullable SensorAtmosphere read(
      ByteBuffer in, Site site, Sensor sensor, @Nullable Sounding sounding) {
    long number = in.getLong();
    Weather weather = PayloadFields.weather(in);
    int flags = in.getInt();
    long oldestNs = in.getLong();
    long maxAgeNs = in.getLong();
    CorrectionVariance errors = new CorrectionVariance(in.getDouble(), in.getDouble());
    CorrectionVariance unknown = new CorrectionVariance(in.getDouble(), in.getDouble());
    Instant time = PayloadFields.time(in);
    boolean sounded = in.get() != 0;
    // Format 1 ends here.
    long oldestTagNs = in.remaining() < Long.BYTES ? 0 : in.getLong();
    double northM = in.remaining() < 2 * Double.BYTES ? Double.NaN : in.getDouble();
    Gradients gradients = Double.isNaN(northM) ? null : new Gradients(northM, in.getDouble());
    SurfaceWeather surface =
        new SurfaceWeather(
            weather, flags, oldestNs, oldestTagNs, maxAgeNs, errors, unknown, gradients);
    return sounded && sounding == null
        ? null
        : new SensorAtmosphere(
            new Conditions(
                sensor.siteAt(site),
                weather,
                sensor.wavelengthNm(),
                time,
                sounded ? sounding : null),
            surface,
            number);
  }

  static int mostBytes(Sounding sounding) {
    return 64 + Character.BYTES * MOST_NAME_CHARS + 3 * Double.BYTES * sounding.levels().size();
  }

  static void writeSounding(ByteBuffer out, Sounding sounding) {
    Sounding.Origin origin = sounding.origin();
    int chars = Math.min(MOST_NAME_CHARS, origin.station().length());
    out.putInt(chars);
    for (int i = 0; i < chars; i++) {
      out.putChar(origin.station().charAt(i));
    }
    out.putDouble(origin.latitudeDeg())
        .putDouble(origin.longitudeDeg())
        .putDouble(origin.heightM());
    PayloadFields.putTime(out, sounding.time());
    out.put((byte) (sounding.isFromGround() ? 1 : 0)).putInt(sounding.levels().size());
    for (int i = 0; i < sounding.levels().size(); i++) {
      Sounding.Level level = sounding.levels().get(i);
      out.putDouble(level.pressureHpa())
          .putDouble(level.temperatureC())
          .putDouble(level.humidityPct());
    }
  }

  static Sounding readSounding(ByteBuffer in) {
    StringBuilder station = new StringBuilder();
    IntStream.range(0, PayloadFields.count(in)).forEach(i -> station.append(in.getChar()));
    return new Sounding(
        new Sounding.Origin(station.toString(), in.getDouble(), in.getDouble(), in.getDouble()),
        PayloadFields.time(in),
        in.get() != 0,
        Stream.generate(() -> new Sounding.Level(in.getDouble(), in.getDouble(), in.getDouble()))
            .limit(PayloadFields.count(in))
            .toList());
  }
}
