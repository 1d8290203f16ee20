package io.refractd.atmosphere.surface;

import io.refractd.air.Weather;
import io.refractd.atmosphere.Occasion;
import io.refractd.model.Gradients;
import io.refractd.sample.FrameFlag;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The weather that a model is to use, and how far it can be trusted.
 *
 * @param flags those of the weather's flags that do not depend on its age
 * @param oldestNs when the oldest of its readings arrived, on the monotonic clock
 * @param oldestTagNs the earliest of their own tags; 0 if none has one
 * @param newestTagNs the latest of them
 * @param maxAgeNs the age at which it is stale
 * @param errors from what was filled in, what is suspect, and the sensors' accuracy
 * @param unknown the errors if nothing at all were known
 * @param delayTrust how far its zenith delay still holds, from 1 when it is fresh down to 0
 * @param gradients null unless a source gives them and the model traces rays; a laser's come only
 *     from a weather model
 */
public record SurfaceWeather(
    Weather weather,
    int flags,
    long oldestNs,
    long oldestTagNs,
    long newestTagNs,
    long maxAgeNs,
    CorrectionVariance errors,
    CorrectionVariance unknown,
    double delayTrust,
    @Nullable Gradients gradients) {
  /** A reading this old is worth no more than the standard atmosphere. */
  private static final double WORTHLESS_NS = TimeUnit.HOURS.toNanos(48);

  /** For a model that needs no weather. */
  static SurfaceWeather unused(Weather fallback, long nowNs) {
    CorrectionVariance none = CorrectionVariance.NONE;
    return new SurfaceWeather(fallback, 0, nowNs, 0, 0, Long.MAX_VALUE, none, none, 0, null);
  }

  public SurfaceWeather withGradients(@Nullable Gradients others) {
    return new SurfaceWeather(
        weather,
        flags,
        oldestNs,
        oldestTagNs,
        newestTagNs,
        maxAgeNs,
        errors,
        unknown,
        delayTrust,
        others);
  }

  SurfaceWeather with(Weather other, CorrectionVariance itsErrors) {
    return new SurfaceWeather(
        other,
        flags,
        oldestNs,
        oldestTagNs,
        newestTagNs,
        maxAgeNs,
        itsErrors,
        unknown,
        delayTrust,
        gradients);
  }

  /**
   * The flags for a sample.
   *
   * @param nowNs when it arrived
   * @param tagNs its own tag, or 0
   */
  public int flagsAt(long nowNs, long tagNs) {
    boolean stale = !FrameFlag.NO_WEATHER.isIn(flags) && ageNs(nowNs, tagNs) > maxAgeNs;
    return stale ? flags | FrameFlag.STALE_WEATHER.mask() : flags;
  }

  /** Weather wanders like a random walk: the share of {@link #unknown} that its age brings. */
  public double staleness(long nowNs, long tagNs) {
    return FrameFlag.NO_WEATHER.isIn(flags)
        ? 0
        : Math.min(1, Math.max(0, ageNs(nowNs, tagNs)) / WORTHLESS_NS);
  }

  /** How far in time its farthest reading is from such a sample, before it or after. */
  public long ageNs(long nowNs, long tagNs) {
    return Math.max(
        ageNs(oldestNs, oldestTagNs, nowNs, tagNs), ageNs(oldestNs, newestTagNs, nowNs, tagNs));
  }

  static long ageNs(long arrivedNs, long ownTagNs, long nowNs, long tagNs) {
    long waitedNs = nowNs - arrivedNs;
    // An instrument whose clock was never set cannot date the weather.
    if (ownTagNs == 0 || tagNs == 0 || (Occasion.isDated(ownTagNs) && !Occasion.isDated(tagNs))) {
      return waitedNs;
    }
    // Tags come from outside, and may be too far apart for a long.
    long apartNs = Math.max(tagNs, ownTagNs) - Math.min(tagNs, ownTagNs);
    return apartNs < 0 ? Long.MAX_VALUE : Math.max(waitedNs, apartNs);
  }
}
