package io.refractd.orbit;

import io.refractd.support.text.TimeScale;
import java.util.Arrays;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Listed positions, with Lagrange's polynomials between them. Immutable. */
public final class PositionTable implements Ephemeris {
  public static final int POINTS = 10;

  /** A step this many times longer than most near it is a gap, which is not interpolated. */
  private static final double HOLE_RATIO = 4.5;

  /** This many long steps together are a change of step, and no gap. */
  private static final int LEAST_ALIKE = 3;

  /** A last term may be small by chance, so this share of the one before it counts too. */
  private static final double TERM_BEFORE_SHARE = 0.1;

  private static final double ROUGH_M = 10;

  /** The clock of the table's times, which runs evenly through leap seconds. */
  public interface Clock {
    Clock TAI =
        new Clock() {
          @Override
          public long evenNs(long posixNs) {
            return TimeScale.UTC.toTaiNs(posixNs);
          }

          @Override
          public long posixNs(long evenNs) {
            return TimeScale.TAI.toPosixNs(evenNs);
          }
        };

    long evenNs(long posixNs);

    long posixNs(long evenNs);
  }

  /** How the target moves, which decides the rows that a polynomial goes through. */
  public enum Motion {
    /** Smoothly. The ten nearest rows serve, as the ILRS prescribes. */
    ORBIT,
    /** With engines that start and stop. Up to ten rows serve, chosen so as to cross no jolt. */
    POWERED
  }

  /** The rows from first to last, and how far off their polynomial may be. */
  private record Stencil(int first, int last, double errorM) {}

  private final Clock clock;
  private final Motion motion;
  private final long[] timesNs;
  private final EarthFixed[] positions;

  /** For each step, once it has been worked out. Threads that race store equal values. */
  private final @Nullable Stencil[] stencils;

  public PositionTable(SortedMap<Long, EarthFixed> positionsByTimeNs, Clock clock, Motion motion) {
    int least = motion == Motion.ORBIT ? POINTS : 2;
    if (positionsByTimeNs.size() < least) {
      throw new IllegalArgumentException(
          "there are %s positions, and interpolation needs %s"
              .formatted(positionsByTimeNs.size(), least));
    }
    this.clock = clock;
    this.motion = motion;
    timesNs = positionsByTimeNs.keySet().stream().mapToLong(Long::longValue).toArray();
    positions = positionsByTimeNs.values().toArray(EarthFixed[]::new);
    stencils = new Stencil[timesNs.length];
  }

  @Override
  public long startNs() {
    return clock.posixNs(timesNs[0]);
  }

  @Override
  public long endNs() {
    return clock.posixNs(timesNs[timesNs.length - 1]);
  }

  @Override
  public @Nullable EarthFixed at(long posixNs, long laterNs) {
    long timeNs = clock.evenNs(posixNs) + laterNs;
    if (timeNs < timesNs[0] || timeNs > timesNs[timesNs.length - 1]) {
      return null;
    }
    int found = Arrays.binarySearch(timesNs, timeNs);
    if (found >= 0) {
      return positions[found];
    }
    if (isGap(-found - 1)) {
      return null;
    }
    Stencil stencil = stencil(-found - 1);
    return polynomial(stencil.first(), stencil.last(), timeNs);
  }

  @Override
  public double sigmaM(long posixNs) {
    int found = Arrays.binarySearch(timesNs, clock.evenNs(posixNs));
    int after = found >= 0 ? found + 1 : -found - 1;
    return stencil(Math.max(1, Math.min(after, timesNs.length - 1))).errorM();
  }

  @Override
  public @Nullable String doubt(long posixNs) {
    if (motion == Motion.POWERED) {
      return sigmaM(posixNs) > ROUGH_M
          ? "the rows of the ephemeris are too far apart to give a position to 10 m"
          : null;
    }
    long timeNs = clock.evenNs(posixNs);
    return timeNs >= timesNs[POINTS / 2 - 1] && timeNs <= timesNs[timesNs.length - POINTS / 2]
        ? null
        : "times near an end of the prediction are less exact";
  }

  private boolean isGap(int after) {
    Stencil near = nearest(after);
    int alike = 0;
    for (int i = near.first() + 1; i <= near.last(); i++) {
      alike +=
          timesNs[after] - timesNs[after - 1] > HOLE_RATIO * (timesNs[i] - timesNs[i - 1]) ? 0 : 1;
    }
    return alike < Math.min(LEAST_ALIKE, timesNs.length / 2);
  }

  private Stencil stencil(int after) {
    Stencil stencil = stencils[after];
    if (stencil == null) {
      stencil = motion == Motion.ORBIT ? nearest(after) : smoothest(after);
      stencils[after] = stencil;
    }
    return stencil;
  }

  private Stencil nearest(int after) {
    int first = Math.max(0, Math.min(after - POINTS / 2, timesNs.length - POINTS));
    return new Stencil(first, Math.min(first + POINTS, timesNs.length) - 1, 0);
  }

  /**
   * Of all the runs of rows that hold a step and no gap, the one whose last terms are least.
   * Growing one run row by row would not do: it crosses a cut-off, since less thrust looks
   * smoother.
   */
  private Stencil smoothest(int after) {
    long middleNs = timesNs[after - 1] + (timesNs[after] - timesNs[after - 1]) / 2;
    int lowest = after - 1;
    while (lowest > 0 && after - lowest < POINTS - 1 && !isGap(lowest)) {
      lowest--;
    }
    int highest = after;
    while (highest < timesNs.length - 1 && highest - after < POINTS - 2 && !isGap(highest + 1)) {
      highest++;
    }
    Stencil best =
        new Stencil(after - 1, after, highest - lowest > 1 ? Double.POSITIVE_INFINITY : 0);
    for (int first = lowest; first < after; first++) {
      for (int last = Math.max(after, first + 2);
          last <= Math.min(highest, first + POINTS - 1);
          last++) {
        double errorM = errorM(first, last, middleNs);
        best = errorM < best.errorM() ? new Stencil(first, last, errorM) : best;
      }
    }
    return best;
  }

  /** From how far the polynomial moves as its two farthest rows are dropped. */
  private double errorM(int first, int last, long timeNs) {
    EarthFixed was = polynomial(first, last, timeNs);
    double errorM = 0;
    int from = first;
    int to = last;
    for (double share : new double[] {1, TERM_BEFORE_SHARE}) {
      if (timeNs - timesNs[from] > timesNs[to] - timeNs) {
        from++;
      } else {
        to--;
      }
      EarthFixed now = polynomial(from, to, timeNs);
      errorM = Math.max(errorM, share * now.plus(-1, was).lengthM());
      was = now;
    }
    return errorM;
  }

  private EarthFixed polynomial(int first, int last, long timeNs) {
    EarthFixed sum = new EarthFixed(0, 0, 0);
    for (int i = first; i <= last; i++) {
      double weight = 1;
      for (int j = first; j <= last; j++) {
        weight *= j == i ? 1 : (double) (timeNs - timesNs[j]) / (timesNs[i] - timesNs[j]);
      }
      sum = sum.plus(weight, positions[i]);
    }
    return sum;
  }
}
