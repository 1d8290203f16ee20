package io.refractd.tool.replay;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.surface.WeatherTransfer;
import io.refractd.daemon.journal.FrameContextReader;
import io.refractd.format.wire.FrameField;
import io.refractd.model.Gradients;
import io.refractd.model.RayTrace;
import io.refractd.model.SingleLayer;
import io.refractd.model.SourceShare;
import io.refractd.sample.Calibration;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.IonosphereOrigin;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.station.SensorPlace;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why a frame's numbers are what they are, in words. */
final class FrameExplanation {
  private FrameExplanation() {}

  /** Explains the frame that the journal's reader is at. */
  static List<String> of(FrameContextReader journal, Sample frame) {
    List<String> lines = new ArrayList<>();
    BiConsumer<String, String> line =
        (label, text) -> lines.add(String.format(Locale.ROOT, "  %-10s %s", label, text));
    lines.add(
        "frame %s of run %s, %s, by %s"
            .formatted(
                frame.sequence(), frame.run(), FrameField.TIME.text(frame), journal.build()));
    line.accept(
        "measured",
        fields(
            frame,
            FrameField.RANGE_M,
            FrameField.AZIMUTH_DEG,
            FrameField.ELEVATION_DEG,
            FrameField.RANGE_RATE_MPS,
            FrameField.ELEVATION_RATE_DPS,
            FrameField.STATE));
    line.accept(
        "published",
        fields(
            frame,
            FrameField.TRUE_RANGE_M,
            FrameField.TRUE_AZIMUTH_DEG,
            FrameField.TRUE_ELEVATION_DEG,
            FrameField.TRUE_RANGE_RATE_MPS,
            FrameField.RANGE_SIGMA_M,
            FrameField.FLAGS));
    Sensor sensor = journal.sensor();
    Knowledge known = journal.known();
    if (sensor == null || known == null || !journal.isSure()) {
      line.accept("damage", "what follows may be missing, or out of date");
    }
    if (sensor != null) {
      line.accept("sensor", sensor(sensor));
      instrument(sensor.instrument().calibration(), frame, line);
    }
    if (sensor != null && known != null) {
      Air air =
          known.airFor(
              sensor.with(
                  frame.wavelengthNm(),
                  sensor.frequencyMhz(),
                  sensor.site(),
                  sensor.anglesAlone()));
      place(air.conditions().site(), known.forSensor(sensor).occasion().site(), line);
      line.accept(
          "weather",
          sensor.model().needsWeather()
              ? weather(air, frame)
              : "not used: the atmosphere is a fixed one");
      if (FrameFlag.DOUBTFUL_WEATHER.isIn(frame.flags())) {
        known.forSensor(sensor).weather().doubts().forEach(doubt -> line.accept("doubt", doubt));
      }
      known
          .contributions()
          .forEach(one -> line.accept("source", one.source() + ": " + one.credit()));
      if (!Double.isNaN(frame.azimuthDeg())) {
        gradients(air).ifPresent(text -> line.accept("gradients", text));
      }
      if (sensor.model() instanceof RayTrace tracer) {
        tracer.shares(air.conditions()).forEach(share -> line.accept("share", share(share)));
      }
    }
    if (frame.trackRateDps() == Sample.NO_RATE) {
      line.accept("track", "contradicted this sample's elevation or rates, so it has no true rate");
    } else if (!Double.isNaN(frame.trackRateDps())) {
      line.accept(
          "track",
          "gave an elevation rate of " + Decimals.fixed(frame.trackRateDps(), 6) + " deg/s");
    }
    if (FrameFlag.LAST_RANGE.isIn(frame.flags()) || FrameFlag.FAR_TARGET.isIn(frame.flags())) {
      line.accept("no range", assumed(frame, sensor));
    }
    if (frame.ionosphereOrigin() != IonosphereOrigin.NOT_ASKED) {
      line.accept("ionosphere", ionosphere(frame));
    }
    return lines;
  }

  private static void instrument(Calibration terms, Sample frame, BiConsumer<String, String> line) {
    if (terms.describe().isEmpty()) {
      return;
    }
    line.accept("instrument", terms.describe());
    List<String> parts = new ArrayList<>();
    if (!Double.isNaN(frame.instrumentM())) {
      parts.add(Decimals.fixed(frame.instrumentM(), 4) + " m of range");
    }
    if (!Double.isNaN(frame.instrumentDeg() + frame.trueAzimuthDeg())) {
      parts.add(Decimals.fixed(-frame.turnDeg(), 7) + " deg of azimuth");
    }
    if (!Double.isNaN(frame.instrumentDeg())) {
      parts.add(Decimals.fixed(frame.instrumentDeg(), 7) + " deg of elevation");
    }
    line.accept("took out", parts.isEmpty() ? "nothing" : String.join(", ", parts));
    if (FrameFlag.PARTIAL_CALIBRATION.isIn(frame.flags())) {
      line.accept(
          "left in",
          "what needs an azimuth or a rate that is unknown, or has no value at the zenith");
    }
  }

  private static String share(SourceShare share) {
    return String.format(
        Locale.ROOT,
        "%3d %% of the vapour, %3d %% of the temperature: %s",
        Math.round(100 * share.vapour()),
        Math.round(100 * share.temperature()),
        share.source());
  }

  private static Optional<String> gradients(Air air) {
    Gradients given = air.surface().gradients();
    Gradients used =
        given != null
            ? given
            : air.sensor().model().prepareForFew(air.conditions()).azimuthTerm().usualGradients();
    return used.isLevel()
        ? Optional.empty()
        : Optional.of(
            "north %s m, east %s m%s"
                .formatted(
                    Decimals.fixed(used.northM(), 6),
                    Decimals.fixed(used.eastM(), 6),
                    given == null ? ", from the climate" : ""));
  }

  private static void place(Site site, Site station, BiConsumer<String, String> line) {
    line.accept(
        "site",
        "latitude %s deg, %s m up"
                .formatted(Decimals.plain(site.latitudeDeg()), Decimals.plain(site.heightM()))
            + (Double.isNaN(site.longitudeDeg())
                ? ""
                : ", longitude " + Decimals.plain(site.longitudeDeg()) + " deg"));
    if (!site.place().equals(station.place()) || site.heightM() != station.heightM()) {
      line.accept(
          "brought",
          SensorPlace.describe(new WeatherTransfer(station, site))
              + "; the weather below is the sensor's");
    }
  }

  private static String assumed(Sample frame, @Nullable Sensor sensor) {
    if (Double.isNaN(frame.assumedRangeM())) {
      return "the range that was assumed is lost";
    }
    String nearest = Decimals.fixed(frame.nearestRangeM(), 1);
    return frame.assumedRangeM() == Sample.FAR_M
        ? "corrected for a far target; the sigma covers any range from " + nearest + " m"
        : "corrected for %s, %s m; the sigma covers %s to %s m"
            .formatted(
                sensor != null && sensor.anglesAlone().isOptical()
                    ? "where sensor " + sensor.anglesAlone().rangeFrom() + " had the target"
                    : "the last range",
                Decimals.fixed(frame.assumedRangeM(), 1),
                nearest,
                Decimals.fixed(frame.farthestRangeM(), 1));
  }

  private static String ionosphere(Sample frame) {
    return "%s: %s m straight up, with a sigma of %s m"
        .formatted(
            MessageWording.label(frame.ionosphereOrigin()),
            Decimals.fixed(frame.verticalDelayM(), 4),
            Decimals.fixed(frame.verticalSigmaM(), 4));
  }

  private static String weather(Air air, Sample frame) {
    Weather weather = air.conditions().weather();
    List<String> parts = new ArrayList<>();
    parts.add(Decimals.fixed(weather.pressureHpa(), 2) + " hPa");
    parts.add(Decimals.fixed(weather.temperatureC(), 2) + " C");
    parts.add(Decimals.fixed(weather.humidityPct(), 1) + " %");
    if (!Double.isNaN(weather.refractivityN())) {
      parts.add("N " + Decimals.fixed(weather.refractivityN(), 2));
    }
    if (!Double.isNaN(weather.zenithDelayM())) {
      parts.add("zenith delay " + Decimals.fixed(weather.zenithDelayM(), 4) + " m");
    }
    String age =
        "at most "
            + Decimals.fixed(air.surface().ageNs(frame.arrivedNs(), frame.timeNs()) / 1e9, 1)
            + " s old";
    parts.add(FrameFlag.NO_WEATHER.isIn(air.surface().flags()) ? "all assumed" : age);
    return String.join(", ", parts) + " (atmosphere " + frame.atmosphere() + ")";
  }

  private static String fields(Sample frame, FrameField... fields) {
    return Stream.of(fields)
        .filter(field -> !field.text(frame).isEmpty())
        .map(field -> field.key() + " " + field.text(frame))
        .collect(Collectors.joining(", "));
  }

  private static String sensor(Sensor sensor) {
    String kind =
        sensor.isLaser()
            ? (sensor.anglesAlone().isOptical() ? "optical, at " : "a laser at ")
                + Decimals.plain(sensor.wavelengthNm())
                + " nm"
            : "a radar";
    String elevations = sensor.geometric() ? "true" : "apparent";
    String text =
        "%s, %s, with %s elevations; %s"
            .formatted(sensor.name(), kind, elevations, sensor.model().name());
    return sensor.model() instanceof SingleLayer layer
        ? text + " " + Arrays.toString(layer.constants().toArray())
        : text;
  }
}
