package io.refractd.daemon.engine;

import io.refractd.air.Conditions;
import io.refractd.sample.weather.Surface;

/** What a sensor's model is prepared for, and its number in frames. */
public record Air(Conditions conditions, Surface surface, long atmosphere) {}
