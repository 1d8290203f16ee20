package io.refractd.tool.assess;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.atmosphere.source.SoundingSource;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.model.Correction;
import io.refractd.model.ModelName;
import io.refractd.model.SiteFit;
import io.refractd.sample.QuantityValues;
import io.refractd.testing.Needs;
import io.refractd.testing.Table;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/** The accuracy that the manual claims, against real soundings. */
class RealSoundingsTest {
  private static final List<Double> DEGREES = List.of(2.0, 3.0, 5.0, 10.0, 20.0, 45.0);

  private static List<Sounding> read(String name) throws IOException {
    return SoundingFiles.readAll(List.of(Needs.shared("data/soundings").resolve(name)), note -> {});
  }

  @Test
  void tracingBeatsTheFormulasOnStationsLeftOutOfTheFit() throws IOException {
    Assessment all = new Assessment(read(""), new QuantityValues(), 532, note -> {});
    assertThat(all.leftOut()).isEqualTo("stations");
    ModelTrial layer = all.trial(false, ModelName.SINGLE_LAYER, "");
    ModelTrial radar = all.trial(false, ModelName.RAY_TRACE, Assessment.FITTED);
    ModelTrial delay = all.trial(false, ModelName.RAY_TRACE, Assessment.WITH_DELAY);
    ModelTrial formula = all.trial(true, ModelName.MENDES_PAVLIS, Assessment.GEOMETRIC);
    ModelTrial laser = all.trial(true, ModelName.RAY_TRACE, Assessment.FITTED);
    assertThat(layer.rangeM(5).rms() / radar.rangeM(5).rms()).isGreaterThan(5);
    assertThat(layer.elevationDeg(5).rms() / radar.elevationDeg(5).rms()).isGreaterThan(3.3);
    assertThat(layer.rangeM(5).rms() / delay.rangeM(5).rms()).isGreaterThan(30);
    assertThat(formula.rangeM(5).rms() / laser.rangeM(5).rms()).isGreaterThan(1.5);
    assertThat(formula.rangeM(10).rms() / laser.rangeM(10).rms()).isGreaterThan(1.5);
    for (ModelTrial trial :
        List.of(
            layer,
            radar,
            delay,
            formula,
            laser,
            all.trial(true, ModelName.MARINI_MURRAY, ""),
            all.trial(true, ModelName.MENDES_PAVLIS, ""))) {
      // A formula's sigmas also allow for its bias, and for what soundings cannot show. So their
      // upper
      // limit is checked where that shows too: against the outside tracer, in DoubtsTest.
      double most = trial.candidate.model() == ModelName.RAY_TRACE ? 99 : 100;
      for (double deg : DEGREES) {
        assertThat(trial.rangeM(deg).withinTwoSigmaPct())
            .as("%s at %s", trial.candidate.model(), deg)
            .isBetween(90.0, most);
        assertThat(trial.elevationDeg(deg).withinTwoSigmaPct())
            .as("%s at %s", trial.candidate.model(), deg)
            .isBetween(90.0, most);
      }
    }
    // The term for place and season must not make the figures against soundings worse.
    for (double deg : DEGREES) {
      assertThat(all.trial(false, ModelName.RAY_TRACE, Assessment.BUILT_IN).rangeM(deg).rms())
          .isLessThan(radar.rangeM(deg).rms());
      assertThat(all.trial(true, ModelName.RAY_TRACE, Assessment.BUILT_IN).rangeM(deg).rms())
          .isLessThan(laser.rangeM(deg).rms());
    }
    // The built-in climate starts from this fit.
    assertThat(all.fit().orElseThrow().climate().levels().get(10).temperatureK().get(0))
        .isCloseTo(
            SiteFit.builtIn().climate().levels().get(10).temperatureK().get(0), within(1e-6));
  }

  @Test
  void aFreshSoundingMeetsAnIndependentTracer() throws IOException {
    SoundingSource soundings = new SoundingSource(read("levels.csv.gz"));
    List<Table.Row> rows;
    try (InputStream in =
        new GZIPInputStream(
            Files.newInputStream(Needs.shared("reference/computed-sounding-rays.csv.gz")))) {
      rows = Table.parse(new String(in.readAllBytes(), UTF_8));
    }
    Map<Boolean, DoubleSummaryStatistics> squares =
        Map.of(true, new DoubleSummaryStatistics(), false, new DoubleSummaryStatistics());
    Correction out = new Correction();
    for (Table.Row row : rows.stream().filter(r -> r.get("elevation_deg") == 10).toList()) {
      Instant time = Instant.parse(row.text("time"));
      Conditions air =
          new Conditions(
                  new Site(row.get("latitude_deg"), row.get("height_m")),
                  new Weather(
                      row.get("pressure_hpa"), row.get("temperature_c"), row.get("humidity_pct")),
                  row.get("wavelength_nm"))
              .at(time, soundings.nearest(row.text("station"), NaN, NaN, time));
      ModelName.RAY_TRACE.model().prepareForFew(air).fromApparent(row.get("range_m"), 10, out);
      squares
          .get(air.isLaser())
          .accept(Math.pow(out.rangeM() - row.get("traced_range_correction_m"), 2));
    }

    assertThat(squares.values()).allMatch(kind -> kind.getCount() > 400);
    assertThat(Math.sqrt(squares.get(false).getAverage())).isLessThan(0.020);
    assertThat(Math.sqrt(squares.get(true).getAverage())).isLessThan(0.001);
  }

  @Test
  void everyRealFileGivesSoundings() throws IOException {
    for (Path file : SoundingFiles.list(Needs.shared("data/soundings"))) {
      assertThat(read(file.getFileName().toString()))
          .as("%s", file)
          .anyMatch(s -> s.time() != null && s.levels().size() > 20);
    }
  }
}
