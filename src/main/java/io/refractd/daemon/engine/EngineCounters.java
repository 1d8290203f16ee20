package io.refractd.daemon.engine;

import io.refractd.air.Weather;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.weather.SelectedWeather;
import io.refractd.sample.weather.SourceRating;
import io.refractd.sample.weather.SurfaceWeather;
import io.refractd.station.Sensor;
import io.refractd.station.Station;
import io.refractd.support.unit.Quantity;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** What the engine has done. Any thread may read these without disturbing it. */
public final class EngineCounters {
  /** The quantities whose age is shown. */
  public static final List<Quantity> AGED =
      List.of(
          Quantity.PRESSURE,
          Quantity.TEMPERATURE,
          Quantity.HUMIDITY,
          Quantity.REFRACTIVITY,
          Quantity.ZENITH_DELAY);

  /** Why a sample was read, and then not published. */
  public enum Drop {
    LATE,
    RING_FULL,
    /** A fault in refractd itself, which is logged. */
    ERROR
  }

  /**
   * The weather in use.
   *
   * @param selected the readings that it comes from
   * @param soundingNs when the sounding was made, on the monotonic clock
   * @param surfaces the surface weather that each sensor's model is given
   * @param ratings why each weather source is or is not in use
   */
  public record WeatherInUse(
      Weather weather,
      SelectedWeather selected,
      OptionalLong soundingNs,
      List<SurfaceWeather> surfaces,
      List<SourceRating> ratings) {}

  private final Map<String, SensorCounts> sensors = new ConcurrentHashMap<>();
  private final Map<Drop, AtomicLong> dropped = tally(Drop.class);
  private final Map<FrameFlag, AtomicLong> flagged = tally(FrameFlag.class);
  private final LiveIonosphere ionosphere = new LiveIonosphere();
  private final LiveForecast forecast = new LiveForecast();
  private final AtomicBoolean gnssFilesServe = new AtomicBoolean();
  private final AtomicLong published = new AtomicLong();
  private final LatencyHistogram latency = new LatencyHistogram();
  private final AtomicLong tables = new AtomicLong();
  private final LastIncrease lastDrop = new LastIncrease();
  private volatile long tableNs;
  private volatile WeatherInUse weather;
  private volatile long tagOffsetNs;
  private volatile long tickedNs = System.nanoTime();

  EngineCounters(Station station) {
    weather =
        new WeatherInUse(
            station.weather().fallback(),
            new SelectedWeather(List.of(), station.weather()),
            OptionalLong.empty(),
            List.of(),
            List.of());
  }

  static <E extends Enum<E>> Map<E, AtomicLong> tally(Class<E> type) {
    Map<E, AtomicLong> tally = new EnumMap<>(type);
    EnumSet.allOf(type).forEach(key -> tally.put(key, new AtomicLong()));
    return tally;
  }

  /** A sensor's counts. They are kept under its name, so they survive a reload. */
  public SensorCounts of(Sensor sensor) {
    return sensors.computeIfAbsent(sensor.name(), name -> new SensorCounts());
  }

  public AtomicLong dropped(Drop reason) {
    return Objects.requireNonNull(dropped.get(reason));
  }

  /** When a sample was last dropped by a full ring or a fault, and not for being late. */
  public LastIncrease lastDrop() {
    return lastDrop;
  }

  public AtomicLong flagged(FrameFlag flag) {
    return Objects.requireNonNull(flagged.get(flag));
  }

  public LiveForecast forecast() {
    return forecast;
  }

  /** Whether the GNSS files have values for the present time. */
  public AtomicBoolean gnssFilesServe() {
    return gnssFilesServe;
  }

  public LiveIonosphere ionosphere() {
    return ionosphere;
  }

  public AtomicLong published() {
    return published;
  }

  public LatencyHistogram latency() {
    return latency;
  }

  /** Ray tables built since the first. */
  public AtomicLong tables() {
    return tables;
  }

  /** How long the last ray table took to build. */
  public long tableNs() {
    return tableNs;
  }

  void built(int count, long tookNs) {
    if (count > 0) {
      tableNs = tookNs / count;
      tables.addAndGet(count);
    }
  }

  public WeatherInUse weather() {
    return weather;
  }

  void weather(WeatherInUse now) {
    weather = now;
  }

  /** The present time according to the samples' own tags; 0 until a tagged one has come. */
  public long tagNs(long nowNs) {
    long offsetNs = tagOffsetNs;
    return offsetNs == 0 ? 0 : nowNs + offsetNs;
  }

  void tagged(long tagNs, long nowNs) {
    tagOffsetNs = tagNs - nowNs;
  }

  /** When the correcting thread last showed that it is alive, on the monotonic clock. */
  public long tickedNs() {
    return tickedNs;
  }

  void tickedNs(long nowNs) {
    tickedNs = nowNs;
    lastDrop.look(dropped(Drop.RING_FULL).get() + dropped(Drop.ERROR).get(), nowNs);
  }
}
