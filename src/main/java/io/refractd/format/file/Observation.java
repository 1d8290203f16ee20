package io.refractd.format.file;

import io.refractd.frame.Measurement;
import io.refractd.frame.Values;
import io.refractd.text.Days;
import io.refractd.unit.Quantity;
import io.refractd.unit.Unit;
import org.jspecify.annotations.Nullable;

/**
 * One range of a tracking file, with all that the file says about it.
 *
 * @param line where it is; in a binary file, the number of its record
 * @param values with the range's own time tag
 * @param toBounceNs from that tag to when the signal was at the target
 * @param state as in a {@link Measurement}
 * @param rough whether its angles come from samples too far away to be sure of
 * @param staleNs as {@link WeatherSeries#fill} gives it
 * @param obstacle why it cannot be corrected whatever else is known, or null
 */
public record Observation(
    long line,
    String station,
    String target,
    Values values,
    long toBounceNs,
    int state,
    boolean rough,
    long staleNs,
    @Nullable String obstacle) {

  /** The time that light takes over a range; 0 if that is absent. */
  public static long legNs(double rangeM) {
    return Math.round(rangeM / Unit.LIGHT_MPS * Days.NS_PER_S);
  }

  public long timeNs() {
    return values.timeNs();
  }

  /** With a direction, if there is one. It sets the angles in the values that both share. */
  public Observation pointed(Angles.@Nullable Pointing pointing) {
    if (pointing == null) {
      return this;
    }
    values
        .set(Quantity.AZIMUTH, pointing.azimuthDeg())
        .set(Quantity.ELEVATION, pointing.elevationDeg())
        .set(Quantity.ELEVATION_RATE, pointing.elevationRateDps());
    int angles = pointing.isTrue() ? Measurement.ANGLES_ARE_TRUE : 0;
    return new Observation(
        line,
        station,
        target,
        values,
        toBounceNs,
        (state & ~Measurement.ANGLES_ARE_TRUE) | angles,
        pointing.isRough(),
        staleNs,
        obstacle);
  }
}
