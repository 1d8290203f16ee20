package io.refractd.tool.decay;

import io.refractd.orbit.BallisticFit;
import io.refractd.orbit.Decay;
import io.refractd.orbit.Density;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import io.refractd.orbit.Theory;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a forecast starts from.
 *
 * @param later observations that were kept out of the fit, and follow it
 */
public record DecayStart(
    Decay decay,
    Orbit orbit,
    @Nullable Instant epoch,
    @Nullable BallisticFit fit,
    List<ObservedOrbit> later) {
  /** Fits the drag to the observations between two times, and starts from the last of those. */
  public static DecayStart fitted(
      Theory theory, Density density, List<ObservedOrbit> all, Instant from, Instant until) {
    List<ObservedOrbit> used =
        all.stream().filter(o -> !o.time().isBefore(from) && !o.time().isAfter(until)).toList();
    List<ObservedOrbit> later = all.stream().filter(o -> o.time().isAfter(until)).toList();
    BallisticFit fit = BallisticFit.of(theory, density, used);
    return new DecayStart(fit.decay(), fit.last().orbit(), fit.last().time(), fit, later);
  }
}
