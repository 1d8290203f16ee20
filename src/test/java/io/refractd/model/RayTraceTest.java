package io.refractd.model;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.testing.Table;
import io.refractd.trace.Ray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RayTraceTest {
  private static final RayTrace MODEL = RayTrace.surface(SiteFit.builtIn());
  private static final double ARCSECOND = 1 / 3600.0;
  private final Correction out = new Correction();
  private final Ray ray = new Ray();

  static Stream<Conditions> airs() {
    return Stream.of(NaN, 532.0)
        .flatMap(
            nm ->
                Stream.of(
                    new Conditions(new Site(45, 100), new Weather(1013.25, 20, 50), nm),
                    new Conditions(new Site(5, 0), new Weather(1008, 33, 95), nm),
                    new Conditions(new Site(31, -400), new Weather(1060, 42, 15), nm),
                    new Conditions(new Site(-23, 5100), new Weather(545, -10, 10), nm),
                    new Conditions(new Site(-80, 5000), new Weather(500, -50, 60), nm)));
  }

  @ParameterizedTest
  @MethodSource("airs")
  void theLookUpMeetsADirectTrace(Conditions air) {
    PreparedModel model = MODEL.prepare(air);
    Profile profile = MODEL.profile(air);
    Random random = new Random(3);
    for (int i = 0; i < 2000; i++) {
      double deg = i == 0 ? 90 : Math.pow(90, random.nextDouble());
      double heightM =
          i % 2 == 0
              ? 1e5 * Math.pow(4000, random.nextDouble())
              : Math.pow(1e5, random.nextDouble());
      assertThat(ray.launch(profile, 0, deg).toHeight(heightM)).isTrue();
      model.fromApparent(ray.rangeM(), deg, out);
      // The tightest of the bounds that are promised holds everywhere from 1°.
      assertThat(out.rangeM())
          .as("%s° %s m", deg, heightM)
          .isCloseTo(ray.rangeCorrectionM(), within(1e-4));
      assertThat(out.elevationDeg())
          .as("%s° %s m", deg, heightM)
          .isCloseTo(ray.elevationCorrectionDeg(), within(0.01 * ARCSECOND));
    }
  }

  @ParameterizedTest
  @MethodSource("airs")
  void theZenithDelayIsWhatThePressureAllows(Conditions air) {
    MODEL.prepare(air).fromApparent(2e6, 90, out);
    if (air.isLaser()) {
      Correction formula = new Correction();
      new MendesPavlis().prepare(air).fromTrue(2e6, 90, formula);
      assertThat(out.rangeM()).isCloseTo(formula.rangeM(), within(0.003));
    } else {
      // Saastamoinen: 2.277 mm for each hPa, and about a centimetre for each hPa of vapour.
      double wetM = out.rangeM() - 0.002277 * air.weather().pressureHpa();
      assertThat(wetM).isBetween(-0.005, 0.01 + 0.013 * Vapour.pressureHpa(air.weather()));
    }
  }

  @Test
  void aNearTargetGetsOnlyItsShareOfTheAir() {
    // Hydrostatics: the delay to a height is in proportion to the pressure lost on the way. In the
    // standard atmosphere, 55.3 hPa are left at 20 km.
    PreparedModel model =
        MODEL.prepare(Conditions.laser(new Site(45, 0), Weather.standard(0), 532));
    model.fromApparent(2e6, 90, out);
    double wholeM = out.rangeM();
    model.fromApparent(20_000, 90, out);
    assertThat(out.rangeM() / wholeM).isCloseTo(1 - 55.3 / 1013.25, within(0.004));
    assertThat(out.isOutsideModel()).isFalse();
  }

  @Test
  void aSiteUnlikeAnyInTheFitGetsPhysicalAirAndAWiderSigma() {
    Conditions strange = Conditions.radar(new Site(-80, 5000), new Weather(500, -50, 60));
    Profile profile = MODEL.profile(strange);
    for (int i = 1; i < profile.levels(); i++) {
      // Between isothermal air at 130 K and air that is about to overturn.
      assertThat(-1 / profile.slopePerM(i - 1))
          .as("scale height at %s m", profile.heightM(i))
          .isBetween(3800.0, 12_000.0);
    }
    MODEL.prepare(strange).fromApparent(2e6, 5, out);
    double strangeM = out.rangeSigmaM();
    MODEL
        .prepare(Conditions.radar(new Site(45, 100), new Weather(1000, 15, 60)))
        .fromApparent(2e6, 5, out);
    assertThat(strangeM).isGreaterThan(1.5 * out.rangeSigmaM());
  }

  @Test
  void aMeasuredZenithDelayIsMetOrElseFlagged() {
    Site site = new Site(45, 100);
    MODEL.prepare(Conditions.radar(site, new Weather(1000, 20, 50))).fromApparent(2e6, 90, out);
    double unaidedM = out.rangeSigmaM();
    MODEL
        .prepare(Conditions.radar(site, new Weather(1000, 20, 50, NaN, 2.5)))
        .fromApparent(2e6, 90, out);
    assertThat(out.rangeM()).isCloseTo(2.5, within(0.001));
    assertThat(out.rangeSigmaM()).isLessThan(unaidedM / 3);
    assertThat(out.isOutsideModel()).isFalse();
    MODEL
        .prepare(Conditions.radar(site, new Weather(1000, 20, 50, NaN, 2.0)))
        .fromApparent(2e6, 90, out);
    assertThat(out.isOutsideModel()).as("less than dry air gives").isTrue();
  }

  @Test
  void aSoundingCountsForLessAsItAges() {
    Instant launched = Instant.parse("2020-06-01T00:00:00Z");
    Sounding dry =
        new Sounding(
            new Sounding.Origin("", 45, 0, 100),
            launched,
            true,
            List.of(
                new Sounding.Level(1000, 20, 50),
                new Sounding.Level(950, 17, 5),
                new Sounding.Level(500, -15, 5),
                new Sounding.Level(200, -55, 5)));
    Conditions air = Conditions.radar(new Site(45, 100), new Weather(1000, 20, 50));
    double lastGapM = Double.MAX_VALUE;
    double lastSigmaM = 0;
    for (int hours : new int[] {0, 6, 24, 160}) {
      Instant now = launched.plus(Duration.ofHours(hours));
      MODEL.prepare(air.at(now, null)).fromApparent(2e6, 5, out);
      double climateM = out.rangeM();
      MODEL.prepare(air.at(now, dry)).fromApparent(2e6, 5, out);
      assertThat(Math.abs(climateM - out.rangeM()))
          .isLessThan(lastGapM)
          .isGreaterThan(hours == 0 ? 0.5 : 0);
      assertThat(out.rangeSigmaM()).isGreaterThan(lastSigmaM);
      lastGapM = Math.abs(climateM - out.rangeM());
      lastSigmaM = out.rangeSigmaM();
    }
    assertThat(lastGapM).isLessThan(0.01);
  }

  @Test
  void aBareRefractivityGetsCrplAir() {
    for (Table.Row row : Table.reference("computed-crpl-rays.csv")) {
      Weather weather = new Weather(1013.25, 15, 50, row.get("refractivity_n"), Double.NaN);
      MODEL
          .prepare(Conditions.radar(new Site(45, 0), weather))
          .fromApparent(row.get("range_m"), row.get("elevation_deg"), out);
      assertThat(out.rangeM()).as("%s", row).isCloseTo(row.get("range_correction_m"), within(1e-4));
    }
  }

  @Test
  void aClimateFileOfTheFirstFormatStillOpens() throws IOException {
    String text = Files.readString(Path.of("src/test/resources/released/format-1.climate"));
    Conditions air = Conditions.laser(new Site(45, 100), new Weather(1013.25, 20, 50), 532);
    RayTrace.surface(SiteFit.parse(text)).prepare(air).fromTrue(2e6, 20, out);
    assertThat(out.rangeM()).as("Mendes-Pavlis").isCloseTo(7.098646, within(0.005));
    // Its own sigma gains 0.25 mm of gradient and 0.7 mm at the zenith, each mapped to 20°.
    double allowanceM = Math.hypot(0.25e-3 * 7.83, 0.7e-3 * 2.92);
    assertThat(out.rangeSigmaM())
        .isBetween(Math.hypot(0.0005, allowanceM), Math.hypot(0.003, allowanceM));
    assertThatThrownBy(() -> SiteFit.parse(text.substring(0, text.length() / 2)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> SiteFit.parse(text.replace("climate 1", "climate 3")))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
