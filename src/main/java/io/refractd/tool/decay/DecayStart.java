package io.refractd.tool.decay;

import io.refractd.orbit.BallisticFit;
import io.refractd.orbit.Decay;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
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
    List<ObservedOrbit> later) {}
