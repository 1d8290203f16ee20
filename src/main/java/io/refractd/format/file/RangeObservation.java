package io.refractd.format.file;

import io.refractd.format.file.AngleSeries.Pointing;
import io.refractd.format.file.AngleSeries.Refraction;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.TimeScale;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import org.jspecify.annotations.Nullable;

/**
 * One range of a tracking file, with all that the file says about it.
 *
 * @param line where it is; in a binary file, the number of its record
 * @param values with the range's own time tag
 * @param toBounceNs from that tag to when the signal was at the target
 * @param state as in a {@link Sample}
 * @param pointing the direction that was found among angles at other times, or null
 * @param staleNs as {@link WeatherSeries#fill} gives it
 * @param obstacle why it cannot be corrected whatever else is known, or null
 * @param isLight whether the file says that it is a laser's, without giving the wavelength
 * @param inLeapSecond whether it lies a second after its time tag, since POSIX has no 23:59:60
 * @param filter "data" or "noise", if the station has judged which it is; otherwise empty
 */
public record RangeObservation(
    long line,
    String station,
    String target,
    QuantityValues values,
    long toBounceNs,
    int state,
    @Nullable Pointing pointing,
    long staleNs,
    @Nullable String obstacle,
    boolean isLight,
    Count count,
    boolean inLeapSecond,
    String filter) {

  /** A range of a format that has no leap seconds, and marks no noise. */
  public RangeObservation(
      long line,
      String station,
      String target,
      QuantityValues values,
      long toBounceNs,
      int state,
      @Nullable Pointing pointing,
      long staleNs,
      @Nullable String obstacle,
      boolean isLight,
      Count count) {
    this(
        line,
        station,
        target,
        values,
        toBounceNs,
        state,
        pointing,
        staleNs,
        obstacle,
        isLight,
        count,
        false,
        "");
  }

  /**
   * What the range rate was measured over.
   *
   * @param seconds 0 for the rate at an instant
   * @param afterS how much of that lies after the time tag
   * @param isRefused whether the file's other records show that it must get no true rate
   * @param climbSigmaDps the sigma of the elevation rate over it, if a reader has fitted that
   */
  public record Count(double seconds, double afterS, boolean isRefused, double climbSigmaDps) {
    public static final Count INSTANT = new Count(0, 0, false);

    public Count(double seconds, double afterS, boolean isRefused) {
      this(seconds, afterS, isRefused, 0);
    }

    public double beforeS() {
      return seconds - afterS;
    }
  }

  /** Whether a TAI time lies in a leap second. */
  public static boolean isLeapSecond(long taiNs) {
    return TimeScale.UTC.toTaiNs(TimeScale.TAI.toPosixNs(taiNs)) != taiNs;
  }

  /** The time that light takes to cover a range, or 0 if the range is NaN. */
  public static long legNs(double rangeM) {
    return Math.round(rangeM / Unit.LIGHT_MPS * DayTime.NS_PER_S);
  }

  public long timeNs() {
    return values.timeNs();
  }

  /** The state, which is a doubted one while the angles may be either apparent or true. */
  @Override
  public int state() {
    return state | (hasUnknownRefraction() ? Sample.DOUBTED : 0);
  }

  public boolean hasUnknownRefraction() {
    return pointing != null && pointing.refraction() == Refraction.UNKNOWN;
  }

  /** Whether its angles were taken from samples too far away in time to be trusted. */
  public boolean rough() {
    return pointing != null && pointing.isRough();
  }

  /** The same observation, which another record also belongs to. Both share their values. */
  public RangeObservation atLine(long other) {
    return new RangeObservation(
        other,
        station,
        target,
        values,
        toBounceNs,
        state,
        pointing,
        staleNs,
        obstacle,
        isLight,
        count,
        inLeapSecond,
        filter);
  }

  /** A copy with a direction, if one is given. The angles go into the values, which both share. */
  public RangeObservation pointed(@Nullable Pointing pointing) {
    if (pointing == null) {
      return this;
    }
    values
        .set(Quantity.AZIMUTH, pointing.azimuthDeg())
        .set(Quantity.ELEVATION, pointing.elevationDeg())
        .set(Quantity.ELEVATION_RATE, pointing.elevationRateDps());
    int angles = pointing.refraction() == Refraction.REMOVED ? Sample.ANGLES_ARE_TRUE : 0;
    angles |= pointing.mount().isOverTheTop(pointing.secondDeg()) ? Sample.WAS_PLUNGED : 0;
    return new RangeObservation(
        line,
        station,
        target,
        values,
        toBounceNs,
        (state & ~(Sample.ANGLES_ARE_TRUE | Sample.WAS_PLUNGED)) | angles,
        pointing,
        staleNs,
        obstacle,
        isLight,
        count,
        inLeapSecond,
        filter);
  }
}
