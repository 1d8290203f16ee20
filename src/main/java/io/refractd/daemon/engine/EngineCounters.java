package io.refractd.daemon.engine;

import io.refractd.air.Duct;
import io.refractd.air.Weather;
import io.refractd.atmosphere.AirResolver;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.SourceRating;
import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.model.ModelName;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sensor;
import io.refractd.support.unit.Quantity;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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
   * The air in use.
   *
   * @param selected the surface readings, from the inputs and the sources
   * @param surfaces the surface weather that each sensor's model is given
   * @param ratings why each input's weather is or is not in use
   * @param ducts those of the air that a sensor's samples get now, by its name
   */
  public record AirInUse(
      Knowledge known,
      List<Sensor> sensors,
      AirResolver resolver,
      SelectedWeather selected,
      List<SurfaceWeather> surfaces,
      List<SourceRating> ratings,
      Function<String, List<Duct>> ducts) {
    /** The weather at the station, as a ray-traced radar would have it. */
    public Weather weather() {
      return selected
          .surface(
              ModelName.RAY_TRACE.model(),
              false,
              known.occasion().nowNs(),
              known.occasion().tagNs())
          .weather();
    }
  }

  private final Map<String, SensorCounts> sensors = new ConcurrentHashMap<>();
  private final Map<Drop, AtomicLong> dropped = tally(Drop.class);
  private final Map<FrameFlag, AtomicLong> flagged = tally(FrameFlag.class);

  private final AtomicLong published = new AtomicLong();
  private final LatencyHistogram latency = new LatencyHistogram();
  private final AtomicLong tables = new AtomicLong();
  private final AtomicLong spunNs = new AtomicLong();
  private final LastIncrease lastDrop = new LastIncrease();
  private volatile long tableNs;
  private volatile @Nullable AirInUse air;
  private volatile long tagOffsetNs;
  private volatile long tickedNs = System.nanoTime();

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

  public AtomicLong published() {
    return published;
  }

  public LatencyHistogram latency() {
    return latency;
  }

  /** The time spent awake for samples that were due. */
  public AtomicLong spunNs() {
    return spunNs;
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

  public AirInUse air() {
    return Objects.requireNonNull(air);
  }

  void air(AirInUse now) {
    air = now;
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
