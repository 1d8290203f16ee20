package io.refractd.tool.assess;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.air.Conditions;
import io.refractd.air.Profile;
import io.refractd.air.Sounding;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.model.Correction;
import io.refractd.model.ErrorCurve;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.NearSigmas;
import io.refractd.model.PreparedModel;
import io.refractd.model.RayTrace;
import io.refractd.model.SiteFit;
import io.refractd.sample.QuantityValues;
import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import io.refractd.trace.Ray;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Targets inside the air, against rays through real soundings. */
class LowRaysTest {
  private static final String LEVELS = "data/soundings/levels.csv.gz";
  private static final String FALLING = "([^,]*,){10}-.*";
  private static final ErrorCurve.Case RADAR = ErrorCurve.Case.RAY_TRACE_RADAR;

  private static SoundingSelection launches;

  /** The reference's rays, which an independent tracer stepped, under their heading. */
  private static List<String> rays;

  private record Miss(String geometry, double error, double sigma) {
    static Miss inArcseconds(Table.Row row) {
      return new Miss(
          row.text("range_m") + " m at " + row.text("elevation_deg"),
          3600 * (row.get("true_elevation_deg") - row.get("traced_true_elevation_deg")),
          3600 * row.get("elevation_sigma_deg"));
    }

    double size() {
      return Math.abs(error) / sigma;
    }
  }

  @BeforeAll
  static void read() throws IOException {
    List<Sounding> soundings = SoundingFiles.readAll(List.of(Needs.shared(LEVELS)), note -> {});
    launches = new SoundingSelection(soundings, new QuantityValues(), 532, note -> {});
    Path reference = Needs.shared("reference/computed-low-rays.csv.gz");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(reference))) {
      rays = new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }

  @Test
  void sigmasHoldAtEachStationThatIsLeftOutOfTheFit(@TempDir Path folder) throws IOException {
    List<Miss> misses = new ArrayList<>();
    for (String station : rays.stream().skip(1).map(l -> l.split(",", 2)[0]).distinct().toList()) {
      List<TracedSounding> others =
          launches.all().stream()
              .filter(l -> !l.sounding().origin().station().equals(station))
              .toList();
      assertThat(others).hasSizeLessThan(launches.all().size() - 50);
      Model model = RayTrace.surface(Assessment.fitTo(others, Map.of()));
      ErrorCurve far = SiteFit.builtIn().errors(RADAR);
      // With no built-in sigma to lean on, nothing of this station is in the near ones.
      List<Double> nearN =
          trial(others, model).sigmasN(Collections.nCopies(NearSigmas.SPANS_M.size(), 0.0));
      SiteFit fit =
          Assessment.fitTo(
              others, Map.of(RADAR, new ErrorCurve(far.rangeM(), far.elevationDeg(), nearN)));
      Path climate = Files.writeString(folder.resolve(station), fit.toText("the others"));
      misses.addAll(corrected(station + ",.*", "--climate " + climate));
    }
    assertHonest(misses);
  }

  @Test
  void theBuiltInSigmasHold() {
    assertHonest(corrected(".*", ""));
  }

  @Test
  void fallingRaysFollowTheSounding() {
    Map<String, List<Miss>> falling =
        byGeometry(corrected(FALLING, "--sounding " + Needs.shared(LEVELS)));
    assertThat(falling).hasSize(3);
    falling.forEach((geometry, misses) -> assertThat(rms(misses)).as(geometry).isLessThan(2));
  }

  @Test
  void sigmasHoldInRangeAndAngleForOtherTargetsAndForLight() {
    for (double nm : new double[] {NaN, 532}) {
      for (Model model : List.of(ModelName.RAY_TRACE.model(), RayTrace.crpl())) {
        byGeometry(traced(model, launch -> launch.conditions(nm)))
            .forEach(
                (geometry, misses) ->
                    assertThat(coveredPct(misses)).as("%s, %s nm", geometry, nm).isGreaterThan(93));
      }
    }
  }

  @Test
  void anOldSoundingDoesNoHarmAndKeepsTheSigmasTrue() {
    Model model = ModelName.RAY_TRACE.model();
    Map<String, List<Miss>> without = byGeometry(traced(model, launch -> launch.conditions(NaN)));
    byGeometry(
            traced(
                model,
                launch ->
                    launch.conditions(NaN).at(launch.sounding().time(), launches.earlier(launch))))
        .forEach(
            (geometry, misses) -> {
              assertThat(coveredPct(misses)).as(geometry).isGreaterThan(90);
              assertThat(rms(misses)).as(geometry).isLessThan(1.01 * rms(without.get(geometry)));
            });
  }

  @Test
  void fewOrCoarseSoundingsDoNotMakeSigmasNarrow() {
    // Kirov reports few levels near the ground, so its air looks smooth there.
    List<TracedSounding> kirov =
        launches.all().stream()
            .filter(l -> l.sounding().origin().station().equals("27199"))
            .toList();
    List<Double> builtIn = SiteFit.builtIn().nearN(RADAR);
    Model model = ModelName.RAY_TRACE.model();
    NearTrial all = trial(kirov, model);
    assertThat(all.sigmasN(List.of(0.0)).get(0)).isLessThan(0.5 * builtIn.get(0));
    assertThat(all.sigmasN(builtIn).get(0)).isGreaterThan(0.8 * builtIn.get(0));
    List<Double> few = trial(kirov.subList(0, 30), model).sigmasN(builtIn);
    for (int span = 0; span < few.size(); span++) {
      assertThat(few.get(span)).isGreaterThan(0.75 * builtIn.get(span));
    }
  }

  private static void assertHonest(List<Miss> all) {
    assertThat(all).hasSize(rays.size() - 1);
    byGeometry(all)
        .forEach(
            (geometry, misses) -> {
              double rms = rms(misses);
              double median =
                  misses.stream().map(Miss::sigma).sorted().toList().get(misses.size() / 2);
              double worst = misses.stream().mapToDouble(Miss::size).max().orElseThrow();
              double bias = misses.stream().mapToDouble(Miss::error).average().orElseThrow();
              System.out.printf(
                  "%s: RMS %.0f, bias %.0f, sigma %.0f; %.1f %% within two, worst %.1f%n",
                  geometry, rms, bias, median, coveredPct(misses), worst);
              assertThat(coveredPct(misses)).as(geometry).isBetween(93.0, 99.0);
              assertThat(median).as(geometry).isLessThan(2 * rms);
              assertThat(worst).as(geometry).isLessThan(25);
              if (geometry.contains("-")) {
                assertThat(Math.abs(bias)).as(geometry).isLessThan(rms / 5);
              }
            });
  }

  private static NearTrial trial(List<TracedSounding> soundings, Model model) {
    NearTrial trial = new NearTrial();
    for (TracedSounding launch : soundings) {
      trial.add(launch, model.prepareForFew(launch.conditions(NaN)), launch.conditions(NaN));
    }
    return trial;
  }

  /** Runs the command on the reference's rays that match. */
  private static List<Miss> corrected(String pattern, String options) {
    String rows =
        rays.stream().skip(1).filter(l -> l.matches(pattern)).collect(Collectors.joining("\n"));
    return Run.of(rays.get(0) + "\n" + rows + "\n", "correct - " + options).rows().stream()
        .map(Miss::inArcseconds)
        .toList();
  }

  /** A model's errors against our own rays through each sounding. */
  private static List<Miss> traced(Model model, Function<TracedSounding, Conditions> known) {
    double[][] targets = {
      {100, 5},
      {1e3, 0.7},
      {2e4, 0.3},
      {6e4, 1},
      {2e5, 0.5},
      {2e4, 10},
      {1e5, 5},
      {6e4, 30},
      {2e5, 30}
    };
    List<Miss> misses = new ArrayList<>();
    Correction out = new Correction();
    Ray ray = new Ray();
    for (TracedSounding launch : launches.all()) {
      Conditions conditions = known.apply(launch);
      Profile truth = launch.column().profile(launch.site(), conditions.wavelengthNm());
      PreparedModel prepared = model.prepareForFew(conditions);
      for (double[] target : targets) {
        if (ray.launch(truth, 0, target[1]).toRange(target[0])) {
          prepared.fromApparent(target[0], target[1], out);
          String where = target[0] + " m at " + target[1];
          misses.add(
              new Miss(
                  "range, " + where, out.rangeM() - ray.rangeCorrectionM(), out.rangeSigmaM()));
          misses.add(
              new Miss(
                  "angle, " + where,
                  out.elevationDeg() - ray.elevationCorrectionDeg(),
                  out.elevationSigmaDeg()));
        }
      }
    }
    return misses;
  }

  private static Map<String, List<Miss>> byGeometry(List<Miss> misses) {
    return misses.stream()
        .collect(Collectors.groupingBy(Miss::geometry, TreeMap::new, Collectors.toList()));
  }

  private static double rms(List<Miss> misses) {
    return Math.sqrt(misses.stream().mapToDouble(m -> m.error * m.error).average().orElseThrow());
  }

  private static double coveredPct(List<Miss> misses) {
    return 100.0 * misses.stream().filter(m -> m.size() <= 2).count() / misses.size();
  }
}
