package io.refractd.daemon.monitor;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.EnumNamingStrategies;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.refractd.air.Duct;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The body of {@code /status}. Its keys are these names in snake case; null means unknown. */
public record StatusReport(
    String station,
    String release,
    String time,
    double uptimeS,
    State state,
    List<Alarm> alarms,
    long published,
    long dropped,
    WeatherStatus weather,
    List<SensorStatus> sensors,
    List<Line> inputs,
    List<Line> outputs,
    @Nullable Line journal,
    Latency latency) {

  /** From the best to the worst. */
  public enum State {
    IDLE,
    OK,
    WARNING,
    ALARM
  }

  /** Something that is wrong. */
  public record Alarm(State state, String name, String reason) {}

  /**
   * The weather in use.
   *
   * @param ageS of the oldest quantity that has come
   */
  public record WeatherStatus(
      State state,
      String reason,
      double pressureHpa,
      double temperatureC,
      double humidityPct,
      @Nullable Double refractivityN,
      @Nullable Double zenithDelayM,
      @Nullable Double ageS,
      double maxAgeS,
      @Nullable Double soundingAgeS,
      List<WeatherSource> sources) {}

  /**
   * One input's latest value of one weather quantity, and why it is or is not in use.
   *
   * @param quantity with its unit, such as {@code pressure_hpa}
   */
  public record WeatherSource(
      String quantity,
      String input,
      double value,
      double ageS,
      boolean inUse,
      State state,
      String reason) {}

  /**
   * A sensor.
   *
   * @param trail its latest pass, thinned; empty unless it is asked for
   * @param ducts those of the air that its rays are traced through
   */
  public record SensorStatus(
      String name,
      State state,
      String reason,
      int id,
      String kind,
      String model,
      double budgetUs,
      long samples,
      long late,
      long missed,
      @Nullable Point latest,
      List<Point> trail,
      List<Duct> ducts) {}

  /** One corrected sample. */
  public record Point(
      double ageS,
      long target,
      @Nullable Double azimuthDeg,
      @Nullable Double elevationDeg,
      @Nullable Double rangeM,
      @Nullable Double rangeCorrectionM,
      @Nullable Double rangeSigmaM,
      @Nullable Double elevationCorrectionDeg,
      @Nullable Double elevationSigmaDeg,
      double latencyUs,
      List<String> flags) {}

  /** An input, an output, one of their peers, or the journal. */
  public record Line(String name, State state, String reason, List<Line> peers) {}

  /** A histogram of latency since the start. The last count is of samples above every bound. */
  public record Latency(List<Double> boundsUs, List<Long> counts) {}

  /** An age in the largest unit that suits it, such as {@code 90 s} or {@code 3 h}. */
  public static String spell(double seconds) {
    long s = (long) seconds;
    return s < 120
        ? s + " s"
        : s < 7200 ? s / 60 + " min" : s < 172_800 ? s / 3600 + " h" : s / 86_400 + " days";
  }

  public String toJson() {
    try {
      return Json.MAPPER.writeValueAsString(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static StatusReport parse(String json) throws IOException {
    return Optional.ofNullable(Json.MAPPER.readValue(json, StatusReport.class))
        .orElseThrow(EOFException::new);
  }

  private static final class Json {
    static final JsonMapper MAPPER =
        JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enumNamingStrategy(EnumNamingStrategies.KEBAB_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .defaultLocale(Locale.ROOT)
            .build();
  }
}
