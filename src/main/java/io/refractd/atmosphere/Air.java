package io.refractd.atmosphere;

import io.refractd.air.Conditions;
import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.sample.Sensor;
import java.util.List;

/**
 * The air for one sensor, as its chain of stages takes it.
 *
 * @param conditions what its model is prepared for
 * @param surface that weather again, with its age and its errors
 * @param measuredTecu the electron content overhead, or NaN
 * @param ionosphere what serves where that is NaN, best first
 */
public record Air(
    Sensor sensor,
    Conditions conditions,
    SurfaceWeather surface,
    double measuredTecu,
    List<IonosphereProduct> ionosphere) {}
