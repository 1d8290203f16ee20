package io.refractd.tool.assess;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Conditions;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.correction.TargetTracks;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.model.Correction;
import io.refractd.model.PreparedModel;
import io.refractd.model.RayTrace;
import io.refractd.model.SiteFit;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.unit.Quantity;
import io.refractd.testing.Flight;
import io.refractd.testing.Needs;
import io.refractd.tool.correct.CorrectionSettings;
import io.refractd.tool.correct.PreparedRow;
import io.refractd.tool.correct.RowPreparer;
import io.refractd.tool.correct.StationSetup;
import io.refractd.trace.Ray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The range rate's sigma against flights through real soundings, which are corrected from the
 * surface weather alone. {@code -Drates=FILE} takes more soundings, and adds each error to that
 * file.
 */
class RateSigmasTest {
  private static final String SAVE_TO = System.getProperty("rates", "");
  private static final int MOST_OF_A_STATION = SAVE_TO.isEmpty() ? 3 : 12;
  private static final double STEP_S = 0.05;
  private static final List<Flight> FLIGHTS =
      List.of(
          Flight.orbit(500e3, 1, 0.5),
          Flight.orbit(800e3, 15, 0.5),
          Flight.orbit(6000e3, 20, 10),
          Flight.launch(3000),
          Flight.launch(10_000),
          Flight.launch(40_000),
          Flight.launch(150_000),
          new Flight(600, t -> new double[] {250 * t - 5000, 3000, 1000}));
  private static final PreparedModel USUAL_AIR =
      RayTrace.crpl().prepare(Conditions.radar(new Site(35, 0), Weather.standard(0)));

  private static List<TracedSounding> soundings = List.of();

  private record Seen(Flight flight, double timeS, Sample sample) {}

  private record Miss(String band, double errorMps, double sigmaMps) {}

  @BeforeAll
  static void readSoundings() throws IOException {
    List<Sounding> all = SoundingFiles.readAll(List.of(Needs.shared("data/soundings")), note -> {});
    List<TracedSounding> usable =
        new ArrayList<>(new SoundingSelection(all, new QuantityValues(), 532, note -> {}).all());
    Collections.shuffle(usable, new Random(1));
    Map<Integer, Integer> taken = new HashMap<>();
    soundings =
        usable.stream()
            .filter(one -> taken.merge(one.place(), 1, Integer::sum) <= MOST_OF_A_STATION)
            .toList();
  }

  @ParameterizedTest
  @CsvSource({"NaN, 0", "NaN, 1e-4", "532, 0", "532, 2e-5"})
  void mostErrorsAreWithinTwoSigma(double wavelengthNm, double noiseRad) throws IOException {
    Random random = new Random(2);
    List<List<Seen>> tracks =
        Stream.generate(() -> track(noiseRad, random)).limit(noiseRad > 0 ? 8 : 1).toList();
    List<Miss> misses = new ArrayList<>();
    StringBuilder saved = new StringBuilder();
    for (int i = 0; i < soundings.size(); i++) {
      TracedSounding sounding = soundings.get(i);
      Profile truth = sounding.column().profile(sounding.site(), wavelengthNm);
      PreparedRow air = fromTheSurface(sounding, wavelengthNm, random);
      for (Seen seen : tracks.get(i % tracks.size())) {
        Sample sample = new Sample().copy(seen.sample()).timeNs(0);
        air.correct(sample, 0);
        double changeM = delayM(truth, seen, STEP_S) - delayM(truth, seen, -STEP_S);
        double errorMps =
            sample.trueRangeRateMps() - sample.rangeRateMps() + changeM / (2 * STEP_S);
        if (!Double.isNaN(errorMps)) {
          misses.add(new Miss(band(sample), errorMps, sample.rangeRateSigmaMps()));
          if (!SAVE_TO.isEmpty()) {
            saved.append(
                DoubleStream.of(
                        wavelengthNm,
                        noiseRad,
                        sounding.place(),
                        sample.rangeM(),
                        sample.elevationDeg(),
                        sample.rangeRateMps(),
                        sample.trackRateDps(),
                        sample.trackRateSigmaDps(),
                        sample.rangeM() - sample.trueRangeM(),
                        sample.rangeSigmaM(),
                        sample.rangeRateSigmaMps(),
                        errorMps,
                        sample.rangeM() - sample.trueRangeM() - delayM(truth, seen, 0))
                    .mapToObj(Double::toString)
                    .collect(Collectors.joining(",", "", "\n")));
          }
        }
      }
    }
    if (!SAVE_TO.isEmpty()) {
      Files.writeString(
          Path.of(SAVE_TO), saved, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
    Map<String, List<Miss>> bands = misses.stream().collect(Collectors.groupingBy(Miss::band));
    assertThat(bands).hasSize(12);
    // A far laser's sigma is mostly for errors that soundings cannot show.
    Predicate<String> isFarLaser = band -> wavelengthNm > 0 && band.startsWith("far");
    assertThat(shareWithin(misses.stream().filter(one -> !isFarLaser.test(one.band())).toList()))
        .isLessThan(0.99);
    SoftAssertions.assertSoftly(
        softly ->
            bands.forEach(
                (band, its) -> {
                  double rms =
                      Math.sqrt(
                          its.stream().mapToDouble(one -> one.errorMps() * one.errorMps()).sum()
                              / its.size());
                  double median =
                      its.stream().mapToDouble(Miss::sigmaMps).sorted().toArray()[its.size() / 2];
                  softly.assertThat(shareWithin(its)).as(band).isGreaterThan(0.9);

                  softly.assertThat(median / rms).as(band).isLessThan(2);
                }));
  }

  private static double shareWithin(List<Miss> misses) {
    return misses.stream().filter(one -> Math.abs(one.errorMps()) <= 2 * one.sigmaMps()).count()
        / (double) misses.size();
  }

  private static String band(Sample sample) {
    double deg = sample.elevationDeg();
    return (sample.rangeM() < 30e3
            ? "under 30 km"
            : sample.rangeM() < 300e3 ? "under 300 km" : "far")
        + (deg < 3 ? ", under 3°" : deg < 10 ? ", under 10°" : deg < 30 ? ", under 30°" : ", high");
  }

  /** Follows each flight at 10 Hz, and keeps some samples: many near its start, and fewer later. */
  private static List<Seen> track(double noiseRad, Random random) {
    List<Seen> kept = new ArrayList<>();
    for (Flight flight : FLIGHTS) {
      TargetTracks tracks = new TargetTracks();
      double nextS = 2 + 2 * random.nextDouble();
      for (int tenths = 0; tenths < 10 * Math.min(1500, flight.durationS()); tenths++) {
        double timeS = tenths / 10.0;
        Sample sample =
            new Sample()
                .timeNs(100_000_000L * (tenths + 1))
                .rangeM(flight.rangeM(timeS))
                .rangeRateMps(flight.rangeRateMps(timeS))
                .elevationDeg(
                    apparentDeg(flight, timeS) + Math.toDegrees(noiseRad) * random.nextGaussian());
        tracks.followRate(sample);
        if (timeS >= nextS) {
          kept.add(new Seen(flight, timeS, sample));
          nextS = 1.15 * timeS + 2;
        }
      }
    }
    return kept;
  }

  /** Near the horizon a track's curvature tells on its fit, so it must be bent as by real air. */
  private static double apparentDeg(Flight flight, double timeS) {
    double trueDeg =
        Math.toDegrees(Math.asin(flight.position().apply(timeS)[2] / flight.rangeM(timeS)));
    Correction bent = new Correction();
    USUAL_AIR.fromTrue(flight.rangeM(timeS), trueDeg, bent);
    return trueDeg + bent.elevationDeg();
  }

  private static double delayM(Profile truth, Seen seen, double laterS) {
    double timeS = seen.timeS() + laterS;
    Ray ray = new Ray().launch(truth, 0, apparentDeg(seen.flight(), timeS));
    return ray.toRange(seen.flight().rangeM(timeS)) ? ray.rangeCorrectionM() : NaN;
  }

  /** The sensors have the errors that are assumed by default. */
  private static PreparedRow fromTheSurface(
      TracedSounding sounding, double wavelengthNm, Random random) {
    Weather weather = sounding.weather();
    Instant time = sounding.sounding().time();
    QuantityValues row =
        new QuantityValues()
            .timeNs(time == null ? 0 : time.getEpochSecond() * 1_000_000_000)
            .set(Quantity.PRESSURE, weather.pressureHpa() + 0.3 * random.nextGaussian())
            .set(Quantity.TEMPERATURE, weather.temperatureC() + 0.3 * random.nextGaussian())
            .set(
                Quantity.HUMIDITY,
                Math.min(100, Math.abs(weather.humidityPct() + 3 * random.nextGaussian())))
            .set(Quantity.WAVELENGTH, wavelengthNm)
            .set(Quantity.FREQUENCY, 300_000)
            .set(Quantity.VERTICAL_TEC, 0);
    StationSetup station =
        new StationSetup(
            sounding.site(), List.of(), RayTrace.surface(SiteFit.builtIn()), WeatherPolicy.DEFAULT);
    return new RowPreparer(CorrectionSettings.of(station)).prepare(row, "", "", null);
  }
}
