package io.refractd.daemon.engine;

import io.refractd.air.Conditions;
import io.refractd.sample.weather.SurfaceWeather;

/** What a sensor's model is prepared for, and its number in frames. */
public record SensorAtmosphere(Conditions conditions, SurfaceWeather surface, long atmosphere) {}
