package io.refractd.sample;

import static java.lang.Double.NaN;

import io.refractd.air.Persistence;
import io.refractd.air.Weather;
import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.support.unit.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Some quantities, in their standard units: a row of a table, or a weather reading. */
public final class QuantityValues {
  public static final int ALL_SENSORS = -1;

  private static final Quantity[] ALL = Quantity.values();

  private final double[] values = new double[ALL.length];
  private final @Nullable WeatherSuspicion[] suspicions = new WeatherSuspicion[ALL.length];

  private final long[] agesNs = new long[ALL.length];

  /** A bit for each quantity that has had a value or a suspicion. Most rows touch only a few. */
  private long touched;

  private boolean hasSuspicions;
  private long timeNs;
  private boolean stationPressure;
  private boolean unchecked;
  private int sensor = ALL_SENSORS;

  /** Starts with every quantity absent. */
  public QuantityValues() {
    Arrays.fill(values, NaN);
  }

  /** A reading of the three usual quantities. */
  public static QuantityValues of(Weather weather) {
    return new QuantityValues()
        .set(Quantity.PRESSURE, weather.pressureHpa())
        .set(Quantity.TEMPERATURE, weather.temperatureC())
        .set(Quantity.HUMIDITY, weather.humidityPct());
  }

  /** Copies another's values, time, suspicions and flags. */
  public void copy(QuantityValues from) {
    System.arraycopy(from.values, 0, values, 0, values.length);
    System.arraycopy(from.suspicions, 0, suspicions, 0, suspicions.length);
    System.arraycopy(from.agesNs, 0, agesNs, 0, agesNs.length);
    touched = from.touched;
    hasSuspicions = from.hasSuspicions;
    timeNs = from.timeNs;
    stationPressure = from.stationPressure;
    unchecked = from.unchecked;
    sensor = from.sensor;
  }

  /** Makes every quantity absent and the time unknown, and clears the suspicions and flags. */
  public QuantityValues clear() {
    for (; touched != 0; touched &= touched - 1) {
      values[Long.numberOfTrailingZeros(touched)] = NaN;
      agesNs[Long.numberOfTrailingZeros(touched)] = 0;
    }
    if (hasSuspicions) {
      Arrays.fill(suspicions, null);
      hasSuspicions = false;
    }
    return timeNs(0).stationPressure(false).unchecked(false).sensor(ALL_SENSORS);
  }

  /** When they were measured, in POSIX time; 0 if that is unknown. */
  public long timeNs() {
    return timeNs;
  }

  public QuantityValues timeNs(long timeNs) {
    this.timeNs = timeNs;
    return this;
  }

  /** Whether the sensor declares that this pressure is its own, and not reduced to sea level. */
  public boolean isStationPressure() {
    return stationPressure;
  }

  public QuantityValues stationPressure(boolean declared) {
    stationPressure = declared;
    return this;
  }

  /** Whether these came as text with no checksum, so that a lost character would go unseen. */
  public boolean isUnchecked() {
    return unchecked;
  }

  public QuantityValues unchecked(boolean unchecked) {
    this.unchecked = unchecked;
    return this;
  }

  /** The id of the one radar or laser that a reading is for, or {@link #ALL_SENSORS}. */
  public int sensor() {
    return sensor;
  }

  public QuantityValues sensor(int id) {
    sensor = id;
    return this;
  }

  /** The value, or NaN if it is absent. */
  public double get(Quantity quantity) {
    return values[index(quantity)];
  }

  public double get(Quantity quantity, double ifAbsent) {
    return has(quantity) ? get(quantity) : ifAbsent;
  }

  public QuantityValues set(Quantity quantity, double value) {
    values[index(quantity)] = value;
    touched |= bit(quantity);
    return this;
  }

  /** How far from this time, or as good as how far, a value that was filled in was measured. */
  public long ageNs(Quantity quantity) {
    return agesNs[index(quantity)];
  }

  public QuantityValues aged(Quantity quantity, long ageNs) {
    agesNs[index(quantity)] = Persistence.steppedNs(ageNs);
    touched |= bit(quantity);
    return this;
  }

  /** Why a value may be wrong, or null if there is no reason to think so. */
  public @Nullable WeatherSuspicion suspicion(Quantity quantity) {
    return hasSuspicions ? suspicions[index(quantity)] : null;
  }

  public QuantityValues suspect(Quantity quantity, @Nullable WeatherSuspicion suspicion) {
    if (suspicion != null || hasSuspicions) {
      suspicions[index(quantity)] = suspicion;
      touched |= bit(quantity);
      hasSuspicions = true;
    }
    return this;
  }

  public boolean has(Quantity quantity) {
    return !Double.isNaN(get(quantity));
  }

  /** Whether every quantity is absent. */
  public boolean isEmpty() {
    for (long left = touched; left != 0; left &= left - 1) {
      if (!Double.isNaN(values[Long.numberOfTrailingZeros(left)])) {
        return false;
      }
    }
    return true;
  }

  public boolean hasAny(List<Quantity> quantities) {
    for (int i = 0; i < quantities.size(); i++) {
      if (has(quantities.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** What is wrong with the first impossible value, or null if there is none. */
  public @Nullable String impossibility() {
    for (Quantity quantity : ALL) {
      if (quantity.isImpossible(get(quantity))) {
        return quantity.complaint(get(quantity));
      }
    }
    return null;
  }

  /** The bits that stand for some quantities in {@link #agrees}. */
  public static long bits(List<Quantity> quantities) {
    return quantities.stream()
        .mapToLong(QuantityValues::bit)
        .reduce(0, (some, more) -> some | more);
  }

  /** Whether both hold the same values, or lack them alike, for the quantities with these bits. */
  public boolean agrees(QuantityValues other, long bits) {
    return agrees(other, bits, bits);
  }

  /**
   * The same, where only some of those need the same values, and the rest the same ages and doubts.
   */
  public boolean agrees(QuantityValues other, long valueBits, long bits) {
    for (long left = bits & (touched | other.touched); left != 0; left &= left - 1) {
      Quantity quantity = ALL[Long.numberOfTrailingZeros(left)];
      if (((valueBits & bit(quantity)) != 0
              && Double.compare(get(quantity), other.get(quantity)) != 0)
          || ageNs(quantity) != other.ageNs(quantity)
          || !Objects.equals(suspicion(quantity), other.suspicion(quantity))) {
        return false;
      }
    }
    return true;
  }

  private static long bit(Quantity quantity) {
    return 1L << index(quantity);
  }

  @SuppressWarnings("EnumOrdinal") // an EnumMap would box
  private static int index(Quantity quantity) {
    return quantity.ordinal();
  }
}
