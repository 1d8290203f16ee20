package io.refractd.tool.replay;

import io.refractd.air.Conditions;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.daemon.journal.FrameContextReader;
import io.refractd.daemon.journal.WeatherEntry;
import io.refractd.format.wire.FrameField;
import io.refractd.model.SingleLayer;
import io.refractd.sample.Corrector;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.weather.SelectedWeather;
import io.refractd.sample.weather.SensorAtmosphere;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.Sensor;
import io.refractd.support.text.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why a frame's numbers are what they are, in words. */
public final class FrameExplanation {
  private FrameExplanation() {}

  /** For the evidence's present frame. */
  public static List<String> of(FrameContextReader evidence, CorrectedFrame frame) {
    List<String> lines = new ArrayList<>();
    BiConsumer<String, String> line =
        (label, text) -> lines.add(String.format(Locale.ROOT, "  %-10s %s", label, text));
    lines.add(
        "frame "
            + frame.sequence()
            + " of run "
            + frame.run()
            + ", "
            + FrameField.TIME.text(frame)
            + ", by "
            + evidence.build());
    line.accept(
        "measured",
        fields(
            frame,
            FrameField.RANGE_M,
            FrameField.ELEVATION_DEG,
            FrameField.RANGE_RATE_MPS,
            FrameField.ELEVATION_RATE_DPS,
            FrameField.STATE));
    line.accept(
        "published",
        fields(
            frame,
            FrameField.TRUE_RANGE_M,
            FrameField.TRUE_ELEVATION_DEG,
            FrameField.TRUE_RANGE_RATE_MPS,
            FrameField.RANGE_SIGMA_M,
            FrameField.FLAGS));
    Sensor sensor = evidence.sensor();
    SensorAtmosphere air = evidence.air();
    if (sensor == null || air == null || !evidence.isSure()) {
      line.accept("damage", "what follows may be missing, or out of date");
    }
    if (sensor != null) {
      line.accept("sensor", sensor(sensor));
    }
    if (air != null) {
      Conditions conditions = air.conditions();
      line.accept(
          "site",
          "latitude "
              + Decimals.plain(conditions.site().latitudeDeg())
              + " deg, "
              + Decimals.plain(conditions.site().heightM())
              + " m up");
      line.accept(
          "weather",
          sensor != null && !sensor.model().needsWeather()
              ? "not used: the atmosphere is a fixed one"
              : weather(air, evidence.arrivedNs(), frame.timeNs()));
      doubts(evidence.weather(), frame).forEach(doubt -> line.accept("doubt", doubt));
      Sounding sounding = conditions.sounding();
      if (sounding != null) {
        line.accept(
            "sounding",
            (sounding.origin().station() + " " + sounding.time()).strip()
                + ", "
                + sounding.levels().size()
                + " levels, "
                + Decimals.fixed(conditions.soundingAgeH(), 1)
                + " h old");
      }
    }
    if (evidence.trackRateDps() == Corrector.Rates.NO_RATE) {
      line.accept("track", "contradicted this sample's elevation or rates, so it has no true rate");
    } else if (!Double.isNaN(evidence.trackRateDps())) {
      line.accept(
          "track",
          "gave an elevation rate of " + Decimals.fixed(evidence.trackRateDps(), 6) + " deg/s");
    }
    return lines;
  }

  private static List<String> doubts(@Nullable WeatherEntry chosen, CorrectedFrame frame) {
    return chosen == null || !FrameFlag.DOUBTFUL_WEATHER.isIn(frame.flags())
        ? List.of()
        : new SelectedWeather(chosen.held(), WeatherPolicy.DEFAULT).doubts();
  }

  private static String weather(SensorAtmosphere air, long arrivedNs, long tagNs) {
    Weather weather = air.conditions().weather();
    return Decimals.fixed(weather.pressureHpa(), 2)
        + " hPa, "
        + Decimals.fixed(weather.temperatureC(), 2)
        + " C, "
        + Decimals.fixed(weather.humidityPct(), 1)
        + " %"
        + (Double.isNaN(weather.refractivityN())
            ? ""
            : ", N " + Decimals.fixed(weather.refractivityN(), 2))
        + (Double.isNaN(weather.zenithDelayM())
            ? ""
            : ", zenith delay " + Decimals.fixed(weather.zenithDelayM(), 4) + " m")
        + (FrameFlag.NO_WEATHER.isIn(air.surface().flags())
            ? ", all assumed"
            : ", at most "
                + Decimals.fixed(air.surface().ageNs(arrivedNs, tagNs) / 1e9, 1)
                + " s old")
        + " (atmosphere "
        + air.atmosphere()
        + ")";
  }

  private static String fields(CorrectedFrame frame, FrameField... fields) {
    return Stream.of(fields)
        .filter(field -> !field.text(frame).isEmpty())
        .map(field -> field.key() + " " + field.text(frame))
        .collect(Collectors.joining(", "));
  }

  private static String sensor(Sensor sensor) {
    return sensor.name()
        + ", "
        + (sensor.isLaser()
            ? "a laser at " + Decimals.plain(sensor.wavelengthNm()) + " nm"
            : "a radar")
        + ", with "
        + (sensor.geometric() ? "true" : "apparent")
        + " elevations; "
        + sensor.model().name()
        + (sensor.model() instanceof SingleLayer layer
            ? " " + Arrays.toString(layer.constants().toArray())
            : "");
  }
}
