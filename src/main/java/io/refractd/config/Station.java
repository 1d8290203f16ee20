package io.refractd.config;

import io.refractd.air.Site;
import io.refractd.format.InputFormat;
import io.refractd.model.RayTrace;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a station file says.
 *
 * @param tracer what {@code ray-trace} means at this station
 * @param soundings the folder in which they arrive, or null
 * @param http where to serve metrics, or null for nowhere
 */
public record Station(
    String name,
    Site site,
    WeatherPolicy weather,
    RayTrace tracer,
    @Nullable Path soundings,
    List<Sensor> sensors,
    List<Input> inputs,
    List<Output> outputs,
    @Nullable Endpoint http) {

  /** Where measurements or weather come from. */
  public record Input(Endpoint endpoint, InputFormat format) {}

  /**
   * Where corrected frames go.
   *
   * @param queueBytes how far a TCP subscriber may fall behind before it is cut off
   */
  public record Output(Endpoint endpoint, OutputFormat format, int queueBytes) {}
}
