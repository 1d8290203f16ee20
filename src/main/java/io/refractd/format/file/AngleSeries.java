package io.refractd.format.file;

import static java.lang.Double.NaN;

import io.refractd.format.file.TimeSeries.Span;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/** A mount's two angles over time, which can be interpolated to the time of a range. */
public final class AngleSeries {
  /** No satellite crosses the line of sight faster, which bounds how the angles can change. */
  private static final double FASTEST_MPS = 8000;

  private static final double ROUGH_DEG = 0.1;
  private static final double FARTHEST_INSIDE_S = 600;
  private static final double FARTHEST_OUTSIDE_S = 60;
  private static final double LONGEST_SLOPE_S = 60;

  /** Whether angles hold the air's bending. Unknown ones are taken to. */
  public enum Refraction {
    REMOVED,
    INCLUDED,
    UNKNOWN
  }

  /**
   * A direction at one time.
   *
   * @param elevationRateDps NaN if the samples are too sparse to tell
   * @param doubtDeg how far off it may be for lack of a nearer sample
   */
  public record Pointing(
      AntennaMount mount,
      double firstDeg,
      double secondDeg,
      double elevationRateDps,
      Refraction refraction,
      double doubtDeg) {
    public double azimuthDeg() {
      return mount.azimuthDeg(firstDeg, secondDeg);
    }

    public double elevationDeg() {
      return mount.elevationDeg(firstDeg, secondDeg);
    }

    /** Whether the doubt matters. More is allowed high up, where corrections change slowly. */
    public boolean isRough() {
      return doubtDeg > ROUGH_DEG
          && doubtDeg > ROUGH_DEG * Math.min(10, 3 * Math.tan(Math.toRadians(elevationDeg())));
    }

    public Pointing withRate(double rateDps) {
      return new Pointing(mount, firstDeg, secondDeg, rateDps, refraction, doubtDeg);
    }

    /** The one with less doubt, or the first if they are equal. */
    public static @Nullable Pointing better(@Nullable Pointing one, @Nullable Pointing other) {
      return one == null || (other != null && other.doubtDeg < one.doubtDeg) ? other : one;
    }
  }

  private final AntennaMount mount;
  private final Refraction refraction;
  private final TimeSeries first;
  private final TimeSeries second;
  private final ScratchFile scratch;
  private @Nullable TimeSeries elevations;

  public AngleSeries(AntennaMount mount, Refraction refraction, ScratchFile scratch) {
    this.scratch = scratch;
    first = new TimeSeries(scratch);
    second = new TimeSeries(scratch);
    this.mount = mount;
    this.refraction = refraction;
  }

  /** Adds either angle or both; the other is NaN. */
  public void add(long timeNs, double firstDeg, double secondDeg) {
    first.add(timeNs, firstDeg);
    second.add(timeNs, secondDeg);
  }

  /** The elevations at the times of the second angle. No angle may be added after this. */
  public TimeSeries elevationsDeg() {
    if (elevations == null) {
      elevations = new TimeSeries(scratch);
      for (int i = 0; i < second.size(); i++) {
        Pointing pointing = at(second.timeNs(i), NaN);
        elevations.add(second.timeNs(i), pointing == null ? NaN : pointing.elevationDeg());
      }
    }
    return elevations;
  }

  /** The direction to a target at a range, or null if no sample is near enough. */
  public @Nullable Pointing at(long timeNs, double rangeM) {
    Span one = near(first.around(timeNs));
    Span two = near(second.around(timeNs));
    if (two == null || (one == null && mount != AntennaMount.AZ_EL)) {
      return null;
    }
    double doubtDeg = doubtDeg(two, rangeM);
    if (one != null && mount != AntennaMount.AZ_EL) {
      doubtDeg = Math.max(doubtDeg, doubtDeg(one, rangeM));
    }
    double firstDeg = one == null ? NaN : angleDeg(one);
    double secondDeg = angleDeg(two);
    double stepS = 0.01;
    double laterDeg =
        mount.elevationDeg(
            firstDeg + (one == null ? 0 : stepS * slopeDps(one)),
            secondDeg + stepS * slopeDps(two));
    double rateDps = (laterDeg - mount.elevationDeg(firstDeg, secondDeg)) / stepS;
    return new Pointing(
        mount,
        firstDeg,
        secondDeg,
        Quantity.ELEVATION_RATE.isImpossible(rateDps) ? NaN : rateDps,
        refraction,
        doubtDeg);
  }

  private static @Nullable Span near(@Nullable Span span) {
    return span == null
            || span.distanceS() > (span.isInside() ? FARTHEST_INSIDE_S : FARTHEST_OUTSIDE_S)
        ? null
        : span;
  }

  /** Whether to use the line through two samples. Far past them it would magnify their noise. */
  private static boolean followsLine(Span span) {
    return span.firstNs() != span.secondNs() && span.fraction() >= -2 && span.fraction() <= 3;
  }

  private static double angleDeg(Span span) {
    return followsLine(span) && span.distanceS() > 0
        ? span.first() + span.fraction() * AntennaMount.signed(span.second() - span.first())
        : span.value();
  }

  private static double slopeDps(Span span) {
    double lengthS = (double) (span.secondNs() - span.firstNs()) / DayTime.NS_PER_S;
    return followsLine(span) && lengthS <= LONGEST_SLOPE_S
        ? AntennaMount.signed(span.second() - span.first()) / lengthS
        : NaN;
  }

  private static double doubtDeg(Span span, double rangeM) {
    if (span.distanceS() == 0) {
      return 0;
    }
    double radPerS = FASTEST_MPS / (rangeM > 0 ? rangeM : 1e6);
    double sinceFirstRad = radPerS * (span.timeNs() - span.firstNs()) / DayTime.NS_PER_S;
    double sinceSecondRad = radPerS * (span.timeNs() - span.secondNs()) / DayTime.NS_PER_S;
    return Math.toDegrees(
        followsLine(span)
            ? Math.abs(sinceFirstRad * sinceSecondRad) / 2
            : radPerS * span.distanceS());
  }
}
