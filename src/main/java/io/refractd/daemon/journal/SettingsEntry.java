package io.refractd.daemon.journal;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.RayTrace;
import io.refractd.model.SingleLayer;
import io.refractd.sample.Calibration;
import io.refractd.sample.Instrument;
import io.refractd.sample.Sensor;
import io.refractd.sample.Survey;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.station.AtmosphereKind;
import io.refractd.station.RayTraceSettings;
import io.refractd.station.Station;
import io.refractd.support.text.MessageWording;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The journal's copy of everything in a station file that affects a correction. */
public record SettingsEntry(
    String station,
    Site site,
    Weather fallback,
    long maxAgeNs,
    RayTrace tracer,
    Map<Integer, Sensor> sensors) {
  private static final int SENSOR_BYTES = 512;

  static byte[] encode(Station station) {
    RayTraceSettings rayTrace = station.rayTrace();
    List<String> texts =
        List.of(
            station.name(),
            MessageWording.label(rayTrace.kind()),
            rayTrace.climate(),
            rayTrace.profile());
    int mostBytes =
        SENSOR_BYTES
            + texts.stream().mapToInt(PayloadFields::mostBytes).sum()
            + station.sensors().stream()
                .mapToInt(sensor -> SENSOR_BYTES + PayloadFields.mostBytes(sensor.name()))
                .sum();
    return PayloadFields.encode(
        mostBytes,
        out -> {
          texts.forEach(text -> PayloadFields.putText(out, text));
          out.putDouble(rayTrace.earthRadiusM())
              .putDouble(station.site().latitudeDeg())
              .putDouble(station.site().heightM());
          PayloadFields.putWeather(out, station.weather().fallback());
          out.putLong(station.weather().maxAgeNs()).putInt(station.sensors().size());
          station.sensors().forEach(sensor -> put(out, sensor));
          out.putDouble(station.site().longitudeDeg());
          station.sensors().forEach(sensor -> putPlaceAndChoice(out, sensor, station.site()));
          station
              .sensors()
              .forEach(sensor -> out.putInt(sensor.id()).putDouble(sensor.frequencyMhz()));
          out.putDouble(station.site().terrainM());
          station.sensors().forEach(sensor -> put(out.putInt(sensor.id()), sensor.instrument()));
          station.sensors().forEach(sensor -> putTies(out.putInt(sensor.id()), sensor));
        });
  }

  static SettingsEntry read(ByteBuffer in) {
    String station = PayloadFields.text(in);
    AtmosphereKind kind =
        MessageWording.constant(AtmosphereKind.class, PayloadFields.text(in)).orElseThrow();
    RayTrace tracer =
        new RayTraceSettings(kind, PayloadFields.text(in), PayloadFields.text(in), in.getDouble())
            .model();
    double latitudeDeg = in.getDouble();
    double heightM = in.getDouble();
    Weather fallback = PayloadFields.weather(in);
    long maxAgeNs = in.getLong();
    Map<Integer, Sensor> sensors = new TreeMap<>();
    for (int left = PayloadFields.count(in); left > 0; left--) {
      Sensor sensor =
          new Sensor(
              in.getInt(),
              PayloadFields.text(in),
              in.getDouble(),
              Double.NaN,
              model(in, tracer),
              in.get() != 0,
              in.getLong(),
              Sensor.ANY_AGE, // a replay takes the late flag as it was recorded
              in.get() != 0,
              null,
              false,
              AnglesAlone.DEFAULT,
              Instrument.PERFECT);
      sensors.put(sensor.id(), sensor);
    }
    // Earlier releases did not record the longitude.
    Site site = new Site(latitudeDeg, heightM, in.hasRemaining() ? in.getDouble() : Double.NaN);
    // Nor did they record what follows, for each sensor.
    for (int left = in.hasRemaining() ? sensors.size() : 0; left > 0; left--) {
      Sensor sensor = Objects.requireNonNull(sensors.get(in.getInt()));
      Site own = new Site(in.getDouble(), in.getDouble(), in.getDouble());
      AnglesAlone.Choice choice =
          MessageWording.constant(AnglesAlone.Choice.class, PayloadFields.text(in)).orElseThrow();
      AnglesAlone anglesAlone =
          new AnglesAlone(choice, in.getDouble(), in.getDouble(), false, AnglesAlone.NO_SENSOR);
      sensors.put(
          sensor.id(),
          sensor.with(
              sensor.wavelengthNm(), Double.NaN, own.equals(site) ? null : own, anglesAlone));
    }
    for (int left = sensors.size(); left > 0 && in.hasRemaining(); left--) {
      Sensor sensor = Objects.requireNonNull(sensors.get(in.getInt()));
      sensors.put(
          sensor.id(),
          sensor.with(sensor.wavelengthNm(), in.getDouble(), sensor.site(), sensor.anglesAlone()));
    }
    double groundM = in.hasRemaining() ? in.getDouble() : Double.NaN;
    for (int left = sensors.size(); left > 0 && in.hasRemaining(); left--) {
      Sensor sensor = Objects.requireNonNull(sensors.get(in.getInt()));
      sensors.put(sensor.id(), sensor.with(instrument(in)));
    }
    for (int left = sensors.size(); left > 0 && in.hasRemaining(); left--) {
      Sensor sensor = Objects.requireNonNull(sensors.get(in.getInt())).withMast(in.get() != 0);
      AnglesAlone anglesAlone = sensor.anglesAlone().with(in.get() != 0, in.getInt());
      sensors.put(
          sensor.id(),
          sensor.with(sensor.wavelengthNm(), sensor.frequencyMhz(), sensor.site(), anglesAlone));
    }
    return new SettingsEntry(station, site.over(groundM), fallback, maxAgeNs, tracer, sensors);
  }

  private static void put(ByteBuffer out, Sensor sensor) {
    PayloadFields.putText(out.putInt(sensor.id()), sensor.name());
    out.putDouble(sensor.wavelengthNm()).putInt(sensor.model().name().code());
    if (sensor.model() instanceof SingleLayer layer) {
      Arrays.stream(layer.constants().toArray()).forEach(out::putDouble);
    }
    out.put((byte) (sensor.geometric() ? 1 : 0))
        .putLong(sensor.budgetNs())
        .put((byte) (sensor.dropsLate() ? 1 : 0));
  }

  private static void put(ByteBuffer out, Instrument instrument) {
    Stream.of(Calibration.Term.values())
        .forEach(term -> out.putDouble(instrument.calibration().get(term)));
    Survey survey = instrument.survey();
    out.putDouble(survey.ellipsoidHeightM())
        .putDouble(survey.deflectionNorthArcsec())
        .putDouble(survey.deflectionEastArcsec());
    Survey.Noise noise = survey.noise();
    out.putDouble(noise.rangeM())
        .putDouble(noise.azimuthDeg())
        .putDouble(noise.elevationDeg())
        .putDouble(noise.rangeRateMps());
  }

  private static Instrument instrument(ByteBuffer in) {
    return new Instrument(
        Calibration.of(term -> in.getDouble()),
        new Survey(
            in.getDouble(),
            in.getDouble(),
            in.getDouble(),
            new Survey.Noise(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble())));
  }

  private static void putPlaceAndChoice(ByteBuffer out, Sensor sensor, Site station) {
    Site own = sensor.siteAt(station);
    out.putInt(sensor.id())
        .putDouble(own.latitudeDeg())
        .putDouble(own.heightM())
        .putDouble(own.longitudeDeg());
    AnglesAlone anglesAlone = sensor.anglesAlone();
    PayloadFields.putText(out, MessageWording.label(anglesAlone.choice()));
    out.putDouble(anglesAlone.lastRangeMaxAgeS()).putDouble(anglesAlone.nearestRangeM());
  }

  private static void putTies(ByteBuffer out, Sensor sensor) {
    out.put((byte) (sensor.hasMast() ? 1 : 0))
        .put((byte) (sensor.anglesAlone().isOptical() ? 1 : 0))
        .putInt(sensor.anglesAlone().rangeFrom());
  }

  private static Model model(ByteBuffer in, RayTrace tracer) {
    ModelName name = Objects.requireNonNull(ModelName.ofCode(in.getInt()));
    if (name != ModelName.SINGLE_LAYER) {
      return name == ModelName.RAY_TRACE ? tracer : name.model();
    }
    Map<String, Double> constants = new HashMap<>();
    IntStream.rangeClosed(1, 10).forEach(k -> constants.put("k" + k, in.getDouble()));
    return new SingleLayer(SingleLayer.Constants.PUBLISHED.with(constants));
  }
}
