package io.refractd.model;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.testing.Run;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class NearSigmasTest {
  private static final Site HILL = new Site(35, 1500);
  private static final Weather MILD = new Weather(850, 15, 60);
  private static final String OWN = "near-ray-trace-radar ";

  @Test
  void sigmasHaveNoStepFromThePadToBeyondTheAir() {
    for (double nm : new double[] {NaN, 532}) {
      PreparedModel model = ModelName.RAY_TRACE.model().prepare(new Conditions(HILL, MILD, nm));
      for (double deg : new double[] {-0.5, 0, 0.3, 1, 5, 30, 89}) {
        // Each step is 0.5 % in range, and no sigma goes as more than its sixth power.
        assertSmooth(model, t -> 100 * Math.pow(1e5, t), t -> deg);
      }
      for (double rangeM : new double[] {500, 5e3, 5e4}) {
        assertSmooth(model, t -> rangeM, t -> 0.6 * t - 0.3);
      }
    }
  }

  @Test
  void aLevelRaysAngleSigmaGrowsWithItsLengthAndNotWithItsCorrection() {
    Correction near = at(SiteFit.builtIn(), 100, 0.01);
    Correction twice = at(SiteFit.builtIn(), 200, 0.01);
    assertThat(twice.elevationSigmaDeg())
        .isCloseTo(2 * near.elevationSigmaDeg(), withinPercentage(1));
    assertThat(twice.rangeSigmaM()).isCloseTo(4 * near.rangeSigmaM(), withinPercentage(1));
    assertThat(near.elevationSigmaDeg()).isGreaterThan(near.elevationDeg());
  }

  /** The air above a target makes up for that below it only once the ray has crossed both. */
  @Test
  void aLasersRangeIsLessSureInsideTheAirThanBeyondItEvenWithAnAzimuth() {
    List<String> sigmasM =
        Run.of(
                "range_m,elevation_deg,azimuth_deg\n30000,10,90\n3000000,10,90\n",
                "correct - --wavelength-nm 532 --latitude-deg 35 --longitude-deg 10 --height-m 0"
                    + " --pressure-hpa 1013 --temperature-c 15 --humidity-pct 50")
            .column("range_sigma_m");
    assertThat(Double.parseDouble(sigmasM.get(0)))
        .isGreaterThan(3 * Double.parseDouble(sigmasM.get(1)));
  }

  @Test
  void aClimateFileHasItsOwnNearSigmasOrElseTheBuiltInOnes() {
    double builtInDeg = at(SiteFit.builtIn(), 1000, 0.5).elevationSigmaDeg();
    assertThat(at(withLine(""), 1000, 0.5).elevationSigmaDeg()).isEqualTo(builtInDeg);

    SiteFit own = SiteFit.parse(withLine(OWN + "9 9 9 9 9 9 9 9 9").toText("a site"));
    assertThat(own.nearN(ErrorCurve.Case.RAY_TRACE_RADAR)).hasSize(9).containsOnly(9.0);
    assertThat(at(own, 1000, 0.5).elevationSigmaDeg()).isGreaterThan(3 * builtInDeg);
  }

  @Test
  void aDamagedLineIsRefused() {
    String whole = OWN + "1 1 1 1 1 1 1 1 1";
    assertThatThrownBy(() -> withLine(OWN + "1 1")).hasMessageContaining("9 numbers");
    assertThatThrownBy(() -> withLine(whole + "\n" + whole)).hasMessageContaining("twice");
    for (String bad : List.of("0", "-1", "NaN")) {
      assertThatThrownBy(() -> withLine(OWN + bad + " 1 1 1 1 1 1 1 1"))
          .hasMessageContaining("between 0 and 1000");
    }
  }

  private static SiteFit withLine(String line) {
    return SiteFit.parse(SiteFit.builtInText().replaceFirst(OWN + ".*", line));
  }

  private static Correction at(SiteFit fit, double rangeM, double deg) {
    Correction out = new Correction();
    RayTrace.surface(fit)
        .prepareForFew(Conditions.radar(HILL, MILD))
        .fromApparent(rangeM, deg, out);
    return out;
  }

  private static void assertSmooth(
      PreparedModel model, DoubleUnaryOperator rangeM, DoubleUnaryOperator deg) {
    Correction out = new Correction();
    model.fromApparent(rangeM.applyAsDouble(0), deg.applyAsDouble(0), out);
    for (double t = 0; t < 1; t += 1.0 / 2300) {
      double lastM = out.rangeSigmaM();
      double lastDeg = out.elevationSigmaDeg();
      model.fromApparent(rangeM.applyAsDouble(t), deg.applyAsDouble(t), out);
      assertThat(
              Math.max(
                  Math.abs(out.rangeSigmaM() / lastM - 1),
                  Math.abs(out.elevationSigmaDeg() / lastDeg - 1)))
          .as("%s m at %s", rangeM.applyAsDouble(t), deg.applyAsDouble(t))
          .isLessThan(0.03);
    }
  }
}
