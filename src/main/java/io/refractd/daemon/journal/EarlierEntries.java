package io.refractd.daemon.journal;

import static java.lang.Double.NaN;

import io.refractd.air.PressureLevels;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.sample.IonosphereOrigin;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.frame.FrameType;
import io.refractd.sample.weather.WeatherMargins;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.unit.Quantity;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the entries of formats 1 and 2 into today's. Those formats held each sensor's air after it
 * had been worked out, and parts of a sample in entries before it.
 */
final class EarlierEntries {
  /** A frame's block, arrival time and track rate. The instrument's record follows. */
  private static final int FRAME_BYTES = FrameType.CORRECTED.firstBlockBytes() + 2 * Long.BYTES;

  private static final int MOST_WEATHERS = 64;

  private final NavigableMap<Long, KnowledgeEntry> weatherByNumber = new TreeMap<>();
  private final Map<Integer, Knowledge> bySensor = new HashMap<>();
  private final List<Consumer<Sample>> parts = new ArrayList<>();
  private @Nullable Sounding sounding;

  static boolean isFrame(int payloadBytes, int version) {
    return payloadBytes >= FRAME_BYTES
        && payloadBytes
            <= FRAME_BYTES + Sample.MOST_ORIGINAL_BYTES + (version == 1 ? 0 : Double.BYTES);
  }

  static void readFrame(ByteBuffer in, int version, Sample into) {
    into.clear()
        .readBlock(
            in.array(), in.arrayOffset() + in.position(), FrameType.CORRECTED.firstBlockBytes());
    in.position(in.position() + FrameType.CORRECTED.firstBlockBytes());
    into.arrivedNs(in.getLong()).trackRateDps(in.getDouble());
    // Format 1 kept no count, and its rates were all corrected as those of an instant.
    int countBytes = version > 1 && in.remaining() >= Double.BYTES ? Double.BYTES : 0;
    into.readOriginal(new UnsafeBuffer(in), in.position(), in.remaining() - countBytes);
    into.count(countBytes == 0 ? 0 : in.getDouble(in.limit() - countBytes), 0);
  }

  /** Reads a weather entry, which has the readings but not the site. */
  static KnowledgeEntry readWeather(ByteBuffer in) {
    long wallNs = in.getLong();
    Occasion occasion = new Occasion("", new Site(0, 0), null, in.getLong(), 0, true);
    long atmosphere = in.getLong();
    double barometerAboveM = in.getDouble();
    List<WeatherReading> held = new ArrayList<>();
    for (int left = PayloadFields.count(in); left > 0; left--) {
      held.add(
          new WeatherReading(PayloadFields.quantity(in), in.getDouble(), in.getLong(), 0, null));
    }
    WeatherMargins accuracy = new WeatherMargins(0, 0, 0);
    // Format 1 ends here.
    if (in.remaining() >= 3 * Double.BYTES) {
      accuracy = new WeatherMargins(in.getDouble(), in.getDouble(), in.getDouble());
      held.replaceAll(
          one ->
              new WeatherReading(
                  one.quantity(),
                  one.value(),
                  one.arrivedNs(),
                  in.getLong(),
                  PayloadFields.suspicion(in)));
    }
    WeatherPolicy policy =
        KnowledgeEntry.policy(NaN, NaN, Weather.standard(0), 0, barometerAboveM, accuracy);
    return new KnowledgeEntry(
        wallNs,
        atmosphere,
        new Knowledge(occasion, new SelectedWeather(held, policy), List.of()),
        true);
  }

  void take(EntryKind kind, ByteBuffer in, @Nullable SettingsEntry settings) {
    switch (kind) {
      case WEATHER -> {
        KnowledgeEntry weather = readWeather(in);
        weatherByNumber.put(weather.atmosphere(), weather);
        if (weatherByNumber.size() > MOST_WEATHERS) {
          weatherByNumber.pollFirstEntry();
        }
      }
      case SOUNDING -> sounding = ColumnEntry.readSounding(in);
      case AIR ->
          bySensor.compute(
              in.getInt(),
              (id, old) ->
                  settings == null ? null : readAir(in, settings, settings.sensors().get(id)));
      case IONOSPHERE -> {
        long sequence = in.getLong();
        IonosphereOrigin origin = IonosphereOrigin.ofCode(in.get());
        double[] path = {in.getDouble(), in.getDouble(), in.getDouble()};
        addPart(sequence, frame -> frame.ionosphere(origin, path[0], path[1], path[2]));
      }
      default -> {
        long sequence = in.getLong();
        double[] rangesM = {in.getDouble(), in.getDouble(), in.getDouble()};
        addPart(sequence, frame -> frame.assumeRange(rangesM[0], rangesM[1], rangesM[2]));
      }
    }
  }

  /**
   * Gives a frame the parts that came before it. Returns what was known, or null if that is lost.
   */
  @Nullable Knowledge complete(Sample frame) {
    parts.forEach(part -> part.accept(frame));
    parts.clear();
    return bySensor.get(frame.sensor());
  }

  private void addPart(long sequence, Consumer<Sample> part) {
    parts.add(
        frame -> {
          if (frame.sequence() == sequence) {
            part.accept(frame);
          }
        });
  }

  /**
   * The readings are those of the weather entry with the air's number; the rest is the air's own.
   */
  private @Nullable Knowledge readAir(
      ByteBuffer in, SettingsEntry settings, @Nullable Sensor sensor) {
    Map.Entry<Long, KnowledgeEntry> entry = weatherByNumber.ceilingEntry(in.getLong());
    Weather used = PayloadFields.weather(in);
    in.getInt(); // Its flags follow from the readings, and so do the limit and the errors below.
    long oldestNs = in.getLong();
    in.position(in.position() + 5 * Long.BYTES);
    Instant time = PayloadFields.time(in);
    boolean sounded = in.get() != 0;
    // Format 1 ends here.
    long oldestTagNs = in.remaining() < Long.BYTES ? 0 : in.getLong();
    double northM = in.remaining() < 2 * Double.BYTES ? NaN : in.getDouble();
    if (entry == null || sensor == null || (sounded && sounding == null)) {
      return null;
    }
    SelectedWeather then = entry.getValue().known().measured();
    List<WeatherReading> readings =
        then.readings().stream()
            .filter(
                one ->
                    Quantity.USUAL.contains(one.kind())
                        || (one.kind() == Quantity.REFRACTIVITY
                            && !Double.isNaN(used.refractivityN())))
            .map(one -> one.withTimes(oldestNs, oldestTagNs))
            .toList();
    WeatherPolicy policy =
        KnowledgeEntry.policy(
            settings.site().latitudeDeg(),
            settings.site().heightM(),
            settings.fallback(),
            settings.maxAgeNs(),
            then.policy().barometerAboveM(),
            then.policy().accuracy());
    // They did not say where a delay or a gradient came from. Each goes where a better one would
    // replace it.
    WeatherReading delay =
        Double.isNaN(used.zenithDelayM()) ? null : then.get(Quantity.ZENITH_DELAY);
    Contribution gnss =
        new Contribution("gnss", "as recorded")
            .withReadings(
                delay == null ? List.of() : List.of(delay.withTimes(oldestNs, oldestTagNs)));
    List<Contribution> contributions = new ArrayList<>();
    boolean isForecast = sounded && sounding != null && sounding.isForecast();
    double perDryM = new PressureLevels.Tilt(1, 0).gradientM(sensor.wavelengthNm());
    UnaryOperator<Contribution> tilted =
        one ->
            Double.isNaN(northM)
                ? one
                : one.withTilt(
                    new PressureLevels.Tilt(northM / perDryM, 0),
                    new PressureLevels.Tilt(in.getDouble() / perDryM, 0));
    if (sounded && sounding != null) {
      String credit = (sounding.origin().station() + " " + sounding.time()).strip();
      Contribution column =
          new Contribution(isForecast ? "weather_model" : "soundings", credit).withColumn(sounding);
      contributions.add(isForecast ? tilted.apply(column) : column);
    }
    if (delay != null || !(isForecast || Double.isNaN(northM))) {
      contributions.add(isForecast ? gnss : tilted.apply(gnss));
    }
    Instant when = time != null ? time : Instant.EPOCH.plusNanos(entry.getValue().wallNs());
    return new Knowledge(
        new Occasion("", settings.site(), when, oldestNs, 0, true),
        new SelectedWeather(readings, policy),
        contributions);
  }
}
