package io.refractd.orbit;

import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Unit;
import org.jspecify.annotations.Nullable;

/**
 * Where a target is, at any time that is covered. Times are POSIX ones. Any thread may ask, but it
 * allocates and may lock, so keep it off the hot path.
 */
public interface Ephemeris {
  /** Rates are differences over this long on each side. */
  long RATE_STEP_NS = 20_000_000;

  /**
   * What an instrument would read with no air. The rates are per second of its time tags, and NaN
   * within 20 ms of a gap or an end.
   */
  record Sighting(
      GroundStation.Look look,
      double rangeRateMps,
      double azimuthRateDps,
      double elevationRateDps) {}

  /** The instant of a round trip that a time tag names. */
  enum Tag {
    TRANSMIT(1),
    BOUNCE(0),
    RECEIVE(-1);

    private final int legsToBounce;

    Tag(int legsToBounce) {
      this.legsToBounce = legsToBounce;
    }

    /** How many one-way light times after the tag the signal is at the target. */
    public int legsToBounce() {
      return legsToBounce;
    }

    private long toBounceNs(double rangeM) {
      return Math.round(legsToBounce * rangeM / Unit.LIGHT_MPS * DayTime.NS_PER_S);
    }
  }

  long startNs();

  long endNs();

  /**
   * The position some time after a POSIX time, which can so reach into a leap second. It is null
   * outside the data, or in a gap.
   */
  @Nullable EarthFixed at(long posixNs, long laterNs);

  /**
   * How far off a position may be, at a time that has one. It holds what is known of the kind of
   * file and of its reading; positions that are listed are themselves taken as exact.
   */
  double sigmaM(long posixNs);

  /** Why a position is less exact than this kind of file usually gives, for the user; or null. */
  @Nullable String doubt(long posixNs);

  /** The target as a station sees it, with light time; null if it has no position then. */
  default @Nullable Sighting sight(GroundStation station, long tagNs, Tag tag) {
    GroundStation.Look look = look(station, tagNs, 0, tag);
    if (look == null) {
      return null;
    }
    GroundStation.Look before = look(station, tagNs, -RATE_STEP_NS, tag);
    GroundStation.Look after = look(station, tagNs, RATE_STEP_NS, tag);
    if (before == null || after == null) {
      return new Sighting(look, Double.NaN, Double.NaN, Double.NaN);
    }
    double spanS = 2.0 * RATE_STEP_NS / DayTime.NS_PER_S;
    return new Sighting(
        look,
        (after.rangeM() - before.rangeM()) / spanS,
        Math.IEEEremainder(after.azimuthDeg() - before.azimuthDeg(), 360) / spanS,
        (after.elevationDeg() - before.elevationDeg()) / spanS);
  }

  /**
   * Where the signal meets the target. The Earth's turning lengthens one leg as it shortens the
   * other, so the range is half the whole path.
   */
  private GroundStation.@Nullable Look look(
      GroundStation station, long tagNs, long laterNs, Tag tag) {
    GroundStation.Look look = null;
    for (int round = 0; round < 3; round++) {
      EarthFixed target = at(tagNs, laterNs + (look == null ? 0 : tag.toBounceNs(look.rangeM())));
      if (target == null) {
        return null;
      }
      look = station.look(target);
    }
    return look;
  }
}
