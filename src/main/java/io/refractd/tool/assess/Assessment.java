package io.refractd.tool.assess;

import static java.lang.Double.NaN;

import io.refractd.air.Climate;
import io.refractd.air.Conditions;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.model.ErrorCurve;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.RayTrace;
import io.refractd.model.SingleLayer;
import io.refractd.model.SiteFit;
import io.refractd.model.UnmodelledErrors;
import io.refractd.sample.QuantityValues;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Scores every model against a set of soundings, and fits a climate to them. Whatever is fitted is
 * scored only on soundings that were left out of its fit.
 */
public final class Assessment {
  public static final String BUILT_IN = "built-in climate";
  public static final String FITTED = "fitted climate";
  public static final String WITH_SOUNDING = "+ sounding 6-24 h old";
  public static final String WITH_DELAY = "+ zenith delay";
  public static final String GEOMETRIC = "true elevation";
  public static final String TUNED = "fitted constants";

  /** Fewer soundings than this are scored, but not fitted. */
  public static final int FEWEST_FOR_A_FIT = 30;

  private static final String CRPL = "CRPL air";
  private static final double DELAY_NOISE_M = 0.005;

  private final SoundingSelection launches;
  private final double wavelengthNm;
  private final Map<ModelTrial.Candidate, ModelTrial> trials = new LinkedHashMap<>();
  private final Random noise = new Random(1);
  private @Nullable SiteFit fit;
  private SingleLayer.@Nullable Constants constants;

  /**
   * Traces the soundings, scores the models and makes the fits.
   *
   * @param given a latitude and a height that replace the soundings' own
   * @throws IllegalArgumentException if no sounding is usable
   */
  public Assessment(
      List<Sounding> soundings, QuantityValues given, double wavelengthNm, Consumer<String> notes) {
    this.wavelengthNm = wavelengthNm;
    launches = new SoundingSelection(soundings, given, wavelengthNm, notes);
    List<TracedSounding> all = launches.all();
    int[] folds = launches.folds();
    boolean fits = all.size() >= FEWEST_FOR_A_FIT;
    for (int fold : Arrays.stream(folds).distinct().sorted().toArray()) {
      List<TracedSounding> others =
          IntStream.range(0, all.size()).filter(i -> folds[i] != fold).mapToObj(all::get).toList();
      Model fitted = fits ? RayTrace.surface(fitTo(others, Map.of())) : null;
      Model tuned = fits ? new SingleLayer(SingleLayerFit.fit(others)) : null;
      IntStream.range(0, all.size())
          .filter(i -> folds[i] == fold)
          .forEach(i -> score(all.get(i), fold, fitted, tuned));
    }
    if (fits) {
      Map<ErrorCurve.Case, ErrorCurve> errors = new EnumMap<>(ErrorCurve.Case.class);
      for (ErrorCurve.Case measured : ErrorCurve.Case.values()) {
        errors.put(measured, trialOf(measured).curve(measured));
      }
      Stream.of(
              ErrorCurve.Case.RAY_TRACE_RADAR,
              ErrorCurve.Case.RAY_TRACE_LASER,
              ErrorCurve.Case.RAY_TRACE_ZENITH_DELAY)
          .forEach(measured -> trialOf(measured).crossValidateSigmas());
      fit = fitTo(all, errors);
      constants = SingleLayerFit.fit(all);
    }
  }

  /** The trials that had any sounding, with those for radars first. */
  public List<ModelTrial> trials() {
    return trials.values().stream()
        .filter(t -> t.launches() > 0)
        .sorted(Comparator.comparing(t -> t.candidate.laser()))
        .toList();
  }

  public ModelTrial trial(boolean laser, ModelName model, String given) {
    return trials.computeIfAbsent(new ModelTrial.Candidate(laser, model, given), ModelTrial::new);
  }

  /** The climate and the sigmas, fitted to all the soundings, unless there were too few. */
  public Optional<SiteFit> fit() {
    return Optional.ofNullable(fit);
  }

  /** The single layer's constants, as a station file takes them. */
  public Optional<String> constants() {
    return Optional.ofNullable(constants)
        .map(SingleLayer.Constants::toArray)
        .map(
            k ->
                IntStream.range(0, k.length)
                    .mapToObj(i -> String.format(Locale.ROOT, "k%d = %.5g", i + 1, k[i]))
                    .collect(Collectors.joining(", ", "constants = { ", " }")));
  }

  public double wavelengthNm() {
    return wavelengthNm;
  }

  /** Such as "1210 soundings from 61 stations". */
  public String source() {
    int count = launches.all().size();
    int places = launches.places();
    String soundings = count + (count == 1 ? " sounding" : " soundings");
    return soundings + " from " + places + (places == 1 ? " station" : " stations");
  }

  /** What each fold leaves out. */
  public String leftOut() {
    return launches.foldsByPlace() ? "stations" : "weeks";
  }

  private void score(
      TracedSounding launch, int fold, @Nullable Model fitted, @Nullable Model tuned) {
    Model builtIn = ModelName.RAY_TRACE.model();
    Model best = fitted != null ? fitted : builtIn;
    Sounding earlier = launches.earlier(launch);
    for (boolean laser : new boolean[] {false, true}) {
      Conditions surface = launch.conditions(laser ? wavelengthNm : NaN);
      for (ModelName name : ModelName.values()) {
        if (name != ModelName.RAY_TRACE && name.objection(laser) == null) {
          trial(laser, name, "").add(launch, fold, name.model(), surface);
        }
      }
      if (laser) {
        for (ModelName name : List.of(ModelName.MARINI_MURRAY, ModelName.MENDES_PAVLIS)) {
          trial(true, name, GEOMETRIC).add(launch, fold, name.model(), surface);
        }
      } else if (tuned != null) {
        trial(false, ModelName.SINGLE_LAYER, TUNED).add(launch, fold, tuned, surface);
      }
      trial(laser, ModelName.RAY_TRACE, CRPL).add(launch, fold, RayTrace.crpl(), surface);
      trial(laser, ModelName.RAY_TRACE, BUILT_IN).add(launch, fold, builtIn, surface);
      if (fitted != null) {
        trial(laser, ModelName.RAY_TRACE, FITTED).add(launch, fold, fitted, surface);
      }
      ModelTrial withSounding = trial(laser, ModelName.RAY_TRACE, WITH_SOUNDING);
      if (earlier != null) {
        withSounding.add(launch, fold, best, surface.at(launch.sounding().time(), earlier));
      }
      if (!laser) {
        Weather plain = launch.weather();
        double delayM = launch.zenithDelayM() + DELAY_NOISE_M * noise.nextGaussian();
        Weather weather =
            new Weather(
                plain.pressureHpa(), plain.temperatureC(), plain.humidityPct(), NaN, delayM);
        Conditions withDelay = new Conditions(launch.site(), weather, NaN, surface.time());
        trial(false, ModelName.RAY_TRACE, WITH_DELAY).add(launch, fold, best, withDelay);
      }
    }
  }

  private ModelTrial trialOf(ErrorCurve.Case measured) {
    return switch (measured) {
      case SINGLE_LAYER -> trial(false, ModelName.SINGLE_LAYER, "");
      case MARINI_MURRAY -> trial(true, ModelName.MARINI_MURRAY, "");
      case MENDES_PAVLIS -> trial(true, ModelName.MENDES_PAVLIS, "");
      case MARINI_MURRAY_GEOMETRIC -> trial(true, ModelName.MARINI_MURRAY, GEOMETRIC);
      case MENDES_PAVLIS_GEOMETRIC -> trial(true, ModelName.MENDES_PAVLIS, GEOMETRIC);
      case RAY_TRACE_RADAR -> trial(false, ModelName.RAY_TRACE, FITTED);
      case RAY_TRACE_LASER -> trial(true, ModelName.RAY_TRACE, FITTED);
      case RAY_TRACE_ZENITH_DELAY -> trial(false, ModelName.RAY_TRACE, WITH_DELAY);
      case CRPL_RADAR -> trial(false, ModelName.RAY_TRACE, CRPL);
      case CRPL_LASER -> trial(true, ModelName.RAY_TRACE, CRPL);
      case ATLAS -> trial(false, ModelName.ATLAS, "");
      case GEMINI -> trial(false, ModelName.GEMINI, "");
      case BERMAN_ROCKWELL_RADAR -> trial(false, ModelName.BERMAN_ROCKWELL, "");
      case BERMAN_ROCKWELL_LASER -> trial(true, ModelName.BERMAN_ROCKWELL, "");
      case BERMAN_ROCKWELL_ABBREVIATED_RADAR ->
          trial(false, ModelName.BERMAN_ROCKWELL_ABBREVIATED, "");
      case BERMAN_ROCKWELL_ABBREVIATED_LASER ->
          trial(true, ModelName.BERMAN_ROCKWELL_ABBREVIATED, "");
    };
  }

  static SiteFit fitTo(List<TracedSounding> from, Map<ErrorCurve.Case, ErrorCurve> errors) {
    Map<Integer, Long> counts =
        from.stream().collect(Collectors.groupingBy(TracedSounding::place, Collectors.counting()));
    Climate climate =
        Climate.fit(
            from.stream().map(launch -> launch.conditions(NaN)).toList(),
            from.stream().map(TracedSounding::column).toList(),
            from.stream()
                .mapToDouble(launch -> 1.0 / counts.getOrDefault(launch.place(), 1L))
                .toArray());
    return new SiteFit(climate, errors, UnmodelledErrors.TYPICAL, false);
  }
}
