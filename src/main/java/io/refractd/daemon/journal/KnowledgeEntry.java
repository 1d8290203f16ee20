package io.refractd.daemon.journal;

import io.refractd.air.PressureLevels;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.WeatherMargins;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.text.Timestamps;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * All that was known of the air at one moment.
 *
 * @param wallNs the time of day then, by which a restart finds the readings' ages
 * @param atmosphere no frame before this entry has a higher number
 * @param isWhole false if a column that it names is lost
 */
record KnowledgeEntry(long wallNs, long atmosphere, Knowledge known, boolean isWhole) {
  /** The age of weather whose age cannot be known; it is stale under any settings. */
  private static final long UNKNOWN_AGE_NS = TimeUnit.DAYS.toNanos(365L * 40);

  private static final int MOST_CREDIT_CHARS = 200;

  static byte[] encode(Knowledge known, long atmosphere, List<String> columnNames) {
    Occasion occasion = known.occasion();
    WeatherPolicy policy = known.measured().policy();
    return PayloadFields.encode(
        2048 * (2 + known.masts().size() + known.contributions().size()),
        out -> {
          Site site = occasion.site();
          out.putLong(Timestamps.nowNs()).putLong(atmosphere);
          out.putDouble(site.latitudeDeg())
              .putDouble(site.heightM())
              .putDouble(site.longitudeDeg());
          PayloadFields.putTime(out, occasion.time());
          out.putLong(occasion.nowNs()).putLong(occasion.tagNs());
          PayloadFields.putWeather(out, policy.fallback());
          out.putLong(policy.maxAgeNs()).putDouble(policy.barometerAboveM());
          WeatherMargins accuracy = policy.accuracy();
          out.putDouble(accuracy.pressureHpa())
              .putDouble(accuracy.temperatureC())
              .putDouble(accuracy.humidityPct());
          putReadings(out, known.measured().readings());
          out.putInt(known.masts().size());
          known.masts().forEach((sensor, own) -> putReadings(out.putInt(sensor), own));
          out.putInt(known.contributions().size());
          for (int i = 0; i < columnNames.size(); i++) {
            put(out, known.contributions().get(i), columnNames.get(i));
          }
        });
  }

  /** Takes the latest column of each name. */
  static KnowledgeEntry read(ByteBuffer in, Map<String, Sounding> columns) {
    long wallNs = in.getLong();
    long atmosphere = in.getLong();
    Site site = new Site(in.getDouble(), in.getDouble(), in.getDouble());
    Occasion occasion =
        new Occasion("", site, PayloadFields.time(in), in.getLong(), in.getLong(), true);
    WeatherPolicy policy =
        policy(
            site.latitudeDeg(),
            site.heightM(),
            PayloadFields.weather(in),
            in.getLong(),
            in.getDouble(),
            new WeatherMargins(in.getDouble(), in.getDouble(), in.getDouble()));
    SelectedWeather measured = new SelectedWeather(readings(in), policy);
    Map<Integer, List<WeatherReading>> masts = new TreeMap<>();
    for (int left = PayloadFields.count(in); left > 0; left--) {
      masts.put(in.getInt(), readings(in));
    }
    List<Contribution> contributions = new ArrayList<>();
    boolean isWhole = true;
    for (int left = PayloadFields.count(in); left > 0; left--) {
      Contribution one =
          new Contribution(PayloadFields.text(in), PayloadFields.text(in))
              .withReadings(readings(in))
              .withTilt(tilt(in), tilt(in));
      String column = PayloadFields.text(in);
      isWhole &= column.isEmpty() || columns.containsKey(column);
      contributions.add(column.isEmpty() ? one : one.withColumn(columns.get(column)));
    }
    return new KnowledgeEntry(
        wallNs, atmosphere, new Knowledge(occasion, measured, masts, contributions), isWhole);
  }

  /** The rules that still matter once the readings have been chosen. */
  static WeatherPolicy policy(
      double latitudeDeg,
      double heightM,
      Weather fallback,
      long maxAgeNs,
      double barometerAboveM,
      WeatherMargins accuracy) {
    WeatherPolicy usual = WeatherPolicy.DEFAULT;
    return new WeatherPolicy(
        maxAgeNs,
        fallback,
        true,
        latitudeDeg,
        heightM,
        barometerAboveM,
        usual.spikes(),
        usual.stuckAfterNs(),
        usual.tolerance(),
        accuracy);
  }

  /**
   * The readings by the sensor that they are for, with their times of arrival moved to the
   * monotonic clock of now.
   */
  Map<Integer, List<WeatherReading>> readingsAsOf(
      long nowWallNs, long nowMonotonicNs, boolean sameBoot) {
    long monotonicNs = known.occasion().nowNs();
    // Within one boot, use the monotonic clock, which a step of the wall clock cannot upset.
    long passedNs =
        sameBoot && nowMonotonicNs - monotonicNs >= 0
            ? nowMonotonicNs - monotonicNs
            : nowWallNs - wallNs;
    long thenNs = nowMonotonicNs - (passedNs < 0 ? UNKNOWN_AGE_NS : passedNs);
    Map<Integer, List<WeatherReading>> all = new TreeMap<>(known.masts());
    all.put(QuantityValues.ALL_SENSORS, known.measured().readings());
    all.replaceAll(
        (sensor, readings) ->
            readings.stream()
                .map(
                    one ->
                        one.withTimes(
                            thenNs - Math.min(UNKNOWN_AGE_NS, monotonicNs - one.arrivedNs()),
                            one.tagNs()))
                .toList());
    return all;
  }

  private static void put(ByteBuffer out, Contribution one, String columnName) {
    PayloadFields.putText(out, one.source());
    PayloadFields.putText(
        out, one.credit().substring(0, Math.min(MOST_CREDIT_CHARS, one.credit().length())));
    putReadings(out, one.readings());
    Stream.of(one.north(), one.east())
        .forEach(tilt -> out.putDouble(tilt.dryM()).putDouble(tilt.wetM()));
    PayloadFields.putText(out, columnName);
  }

  private static PressureLevels.Tilt tilt(ByteBuffer in) {
    return new PressureLevels.Tilt(in.getDouble(), in.getDouble());
  }

  private static void putReadings(ByteBuffer out, List<WeatherReading> readings) {
    out.putInt(readings.size());
    for (WeatherReading one : readings) {
      PayloadFields.putText(out, one.quantity().key());
      out.putDouble(one.value()).putLong(one.arrivedNs()).putLong(one.tagNs());
      PayloadFields.putSuspicion(out, one.concern());
    }
  }

  private static List<WeatherReading> readings(ByteBuffer in) {
    return Stream.generate(
            () ->
                new WeatherReading(
                    PayloadFields.quantity(in),
                    in.getDouble(),
                    in.getLong(),
                    in.getLong(),
                    PayloadFields.suspicion(in)))
        .limit(PayloadFields.count(in))
        .toList();
  }
}
