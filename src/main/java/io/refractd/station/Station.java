package io.refractd.station;

import io.refractd.air.Site;
import io.refractd.correction.Locator;
import io.refractd.format.record.RecordFormat;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.format.wire.PollCommand;
import io.refractd.format.wire.SensorFilter;
import io.refractd.model.RayTrace;
import io.refractd.sample.Sensor;
import io.refractd.sample.Survey;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.text.TextBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that a station file says.
 *
 * @param folders where the files of each source of air arrive, by the source's key
 * @param gnssStation whose delays to take from GNSS files; may be empty
 * @param http where to serve metrics, or null for nowhere
 * @param journal null for none
 * @param wiring the text of the settings that only a restart can change, for comparing two files
 */
public record Station(
    String name,
    Site site,
    WeatherPolicy weather,
    RayTraceSettings rayTrace,
    Map<String, Path> folders,
    String gnssStation,
    List<Sensor> sensors,
    List<Input> inputs,
    List<Output> outputs,
    @Nullable Endpoint http,
    @Nullable JournalPolicy journal,
    Tuning tuning,
    String wiring) {

  /**
   * Where measurements or weather come from.
   *
   * @param poll how to ask for a reading; null if the instrument sends them unasked
   * @param pressure what its barometer reports
   * @param duplicateGroup names the inputs among which second copies are dropped; null to keep them
   * @param sensors the ids of those at which its weather is measured; empty if that is the station
   */
  public record Input(
      Endpoint endpoint,
      InputFormat format,
      @Nullable PollCommand poll,
      Pressure pressure,
      @Nullable String duplicateGroup,
      Set<Integer> sensors) {
    /** That of its records; null for any other format. */
    public @Nullable RecordLayout layout() {
      return format instanceof RecordFormat records ? records.layout() : null;
    }

    /** The same input, at another address. It is not polled, so no real instrument is asked. */
    public Input at(Endpoint other) {
      return new Input(other, format, null, pressure, duplicateGroup, sensors);
    }
  }

  /** Whether a pressure is the station's own, or is reduced as an altimeter setting is. */
  public enum Pressure {
    STATION,
    SEA_LEVEL
  }

  /**
   * Where corrected frames go.
   *
   * @param layout that of its records; null for any other format
   * @param queueBytes how far a TCP subscriber may fall behind before it is cut off
   * @param resume whether a subscriber speaks first, to say where it wants to start
   * @param sensors the ids of those whose frames it carries; empty for all
   * @param maxAgeNs a serial or dialled output drops a frame whose sample came this long ago
   * @param ratesHz the stated rates of those sensors, by id
   * @param position whether it carries the target's position too
   */
  public record Output(
      Endpoint endpoint,
      OutputFormat format,
      @Nullable RecordLayout layout,
      int queueBytes,
      boolean resume,
      Set<Integer> sensors,
      long maxAgeNs,
      Map<Integer, Double> ratesHz,
      boolean position) {
    /** The same frames, at another address and with no resuming. */
    public Output at(Endpoint other) {
      return new Output(
          other, format, layout, 1 << 16, false, sensors, maxAgeNs, ratesHz, position);
    }

    public boolean takes(int sensor) {
      return sensors.isEmpty() || sensors.contains(sensor);
    }

    /** A new encoder, which writes any frame that it is given. */
    public Encoder frameEncoder() {
      return format.encoder(layout, position);
    }

    /** A new encoder for the whole stream, which leaves out other sensors' frames. */
    public Encoder streamEncoder() {
      return sensors.isEmpty()
          ? frameEncoder()
          : new SensorFilter(frameEncoder(), sensors, System::nanoTime);
    }

    /** What a receiver gets before any frame. */
    public byte[] preamble() {
      TextBuffer text = new TextBuffer(0);
      frameEncoder().preamble(text);
      return Arrays.copyOf(text.bytes(), text.length());
    }

    double rateHz() {
      return ratesHz.values().stream().mapToDouble(Double::doubleValue).sum();
    }
  }

  /** The sensors' ids, by name. */
  public Map<String, Integer> sensorIds() {
    return sensors.stream().collect(Collectors.toUnmodifiableMap(Sensor::name, Sensor::id));
  }

  /** A copy with one sensor. */
  public Station withOnly(Sensor sensor) {
    return new Station(
        name,
        site,
        weather,
        rayTrace,
        folders,
        gnssStation,
        List.of(sensor),
        inputs,
        outputs,
        http,
        journal,
        tuning,
        wiring);
  }

  /** What finds a sensor's positions; null if no output carries them. */
  public @Nullable Locator locator(Sensor sensor) {
    Survey survey = sensor.instrument().survey();
    return outputs.stream().anyMatch(output -> output.position() && output.takes(sensor.id()))
            && survey.lacking(sensor.siteAt(site)).isEmpty()
        ? new Locator(sensor.siteAt(site), survey)
        : null;
  }

  public RayTrace tracer() {
    return rayTrace.model();
  }

  /** A copy that keeps this station's links, and takes all reloadable settings from another. */
  public Station withSettingsOf(Station other) {
    return new Station(
        name,
        other.site,
        other.weather,
        other.rayTrace,
        other.folders,
        other.gnssStation,
        other.sensors,
        inputs,
        outputs,
        http,
        journal,
        tuning,
        wiring);
  }
}
