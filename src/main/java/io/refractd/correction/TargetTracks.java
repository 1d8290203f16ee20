package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.sample.Axis;
import io.refractd.sample.Calibration;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.sample.track.ElevationTrack;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows targets, and notes in each sample what its target's earlier ones tell of it. This alone
 * depends on the order of samples, so it comes before the {@link Chain}. It allocates only when it
 * has more targets at once than ever before.
 */
@SuppressWarnings("EnumOrdinal") // an EnumMap would cost the hot path more
public final class TargetTracks {
  /** Each takes 9 kB. */
  public static final int MOST_TARGETS = 1024;

  /** For a sample that there is no room for. */
  public static final String FULL =
      "over "
          + MOST_TARGETS
          + " targets are being tracked at once; the others get no rate from their track, and no"
          + " last range";

  private static final int USUAL_TARGETS = 16;

  private static final class Target {
    final RateTrack rates = new RateTrack();
    final LastRange range = new LastRange();
    final DriftTrack[] drifts =
        Stream.of(Axis.values()).map(DriftTrack::new).toArray(DriftTrack[]::new);
    long key = -1;
    long timeNs;
    long arrivedNs;
    long lastUse;

    /** After this long with no sample, nothing that it holds is of use. */
    double keptS = -1;

    DriftTrack drift(Axis axis) {
      return drifts[axis.index()];
    }

    boolean isIdleAt(Sample sample) {
      return Math.max(
                  Math.abs((double) sample.timeNs() - timeNs),
                  (double) (sample.arrivedNs() - arrivedNs))
              / 1e9
          > keptS;
    }
  }

  private final List<Target> all = new ArrayList<>();
  private final Long2ObjectHashMap<Target> byKey =
      new Long2ObjectHashMap<>(4 * USUAL_TARGETS, 0.5f);

  private long uses;

  public TargetTracks() {
    Stream.generate(Target::new).limit(USUAL_TARGETS).forEach(all::add);
  }

  /**
   * Sets a sample's track rate and drifts, and the range to assume for it. False if there is no
   * room.
   */
  public boolean follow(Sample sample, Sensor sensor) {
    boolean hadRoom = followRate(sample);
    hadRoom &= followDrift(sample, sensor.instrument().calibration());
    return followRange(sample, sensor.anglesAlone()) && hadRoom;
  }

  /** Sets only its {@link Sample#trackRateDps}. */
  public boolean followRate(Sample sample) {
    boolean needed = !Double.isNaN(sample.rangeRateMps()) || sample.countS() != 0;
    Target target = needed ? find(sample, 0) : null;
    sample.trackRateSigmaDps(0).trackRateDps(target == null ? NaN : target.rates.add(sample));
    return !needed || target != null;
  }

  /** Sets only the {@link Sample#drift}s that a calibration needs. */
  public boolean followDrift(Sample sample, Calibration calibration) {
    return followDrift(sample, calibration, 1);
  }

  /** With a sign of −1 they are for the way out, which goes back over the time bias. */
  public boolean followDrift(Sample sample, Calibration calibration, int sign) {
    double biasS = sign * calibration.timeBiasS();
    // A tilted mount's turning passes for a climb, which matters only to a range rate.
    if (biasS == 0 && (!calibration.isTilted() || Double.isNaN(sample.rangeRateMps()))) {
      return true;
    }
    Target target = find(sample, 0);
    if (target == null) {
      return false;
    }
    target.drift(Axis.AZIMUTH).add(sample, sample.azimuthDeg(), biasS);
    if (biasS != 0) {
      target.drift(Axis.ELEVATION).add(sample, sample.elevationDeg(), biasS);
      target.drift(Axis.RANGE).add(sample, sample.rangeM(), biasS);
      target.drift(Axis.RANGE_RATE).add(sample, sample.rangeRateMps(), biasS);
    }
    return true;
  }

  /** Only remembers its range, or else gives it one to assume, if the choice allows. */
  public boolean followRange(Sample sample, AnglesAlone choice) {
    boolean lacksRange = Double.isNaN(sample.rangeM());
    if (lacksRange && choice.usesFarTarget()) {
      sample.assumeRange(Sample.FAR_M, choice.nearestRangeM(), Sample.FAR_M);
    } else {
      sample.assumeRange(NaN, 0, 0);
    }
    // A file's rows have no time of arrival, so they need their own.
    boolean needed = choice.usesLastRange() && (sample.timeNs() != 0 || sample.arrivedNs() != 0);
    Target target = needed ? find(sample, choice.lastRangeMaxAgeS()) : null;
    if (target != null && lacksRange) {
      target.range.offerTo(sample, choice.lastRangeMaxAgeS());
    } else if (target != null && !sample.is(Sample.DOUBTED)) {
      target.range.remember(sample);
    }
    return !needed || target != null;
  }

  private @Nullable Target find(Sample sample, double keptS) {
    long key = sample.target() << 16 | sample.sensor();
    Target target = byKey.get(key);
    if (target == null) {
      target = vacant(sample);
      if (target == null) {
        return null;
      }
      byKey.remove(target.key);
      byKey.put(key, target);
      target.key = key;
      target.keptS = ElevationTrack.LONGEST_GAP_S;
      target.rates.clear();
      target.range.clear();
      for (DriftTrack drift : target.drifts) {
        drift.clear();
      }
    }
    target.lastUse = ++uses;
    target.timeNs = sample.timeNs();
    target.arrivedNs = sample.arrivedNs();
    target.keptS = Math.max(target.keptS, keptS);
    return target;
  }

  /**
   * An idle target of the same sensor, since clocks differ; or else a new one. With no room left, a
   * sensor that has few takes the one that was heard least lately, so no other's fault can starve
   * it.
   */
  private @Nullable Target vacant(Sample sample) {
    Target others = null;
    int own = 0;
    for (int i = 0; i < all.size(); i++) {
      Target target = all.get(i);
      boolean isOwn = (target.key & 0xFFFF) == sample.sensor();
      // A file's instruments share one number but not one clock, so one just heard from is not
      // idle.
      boolean mayGo =
          isOwn && (uses - target.lastUse > 2 * MOST_TARGETS || all.size() == MOST_TARGETS);
      if (target.key < 0 || (mayGo && target.isIdleAt(sample))) {
        return target;
      }
      own += isOwn ? 1 : 0;
      others = isOwn || (others != null && others.lastUse < target.lastUse) ? others : target;
    }
    if (all.size() < MOST_TARGETS) {
      all.add(new Target());
      return all.get(all.size() - 1);
    }
    return others != null && (own < USUAL_TARGETS || others.isIdleAt(sample)) ? others : null;
  }
}
