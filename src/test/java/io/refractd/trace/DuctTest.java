package io.refractd.trace;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.AirColumn;
import io.refractd.air.Conditions;
import io.refractd.air.Duct;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.model.Correction;
import io.refractd.model.PreparedModel;
import io.refractd.model.RayTrace;
import io.refractd.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Rays in ducts and near the ground, against a tracer that steps along them. */
class DuctTest {
  private static final Conditions RADAR =
      Conditions.radar(new Site(0, 0), new Weather(1013, 30, 80));

  /** The sensor is 20 m up in a duct that lies on the sea. */
  private static final Profile SURFACE =
      air(new double[] {-20, 40, 1000, 60_000}, 400, 372, 320, 0.1);

  /** It is exactly at the axis of a duct that holds rays clear of the ground. */
  private static final Profile ELEVATED =
      air(new double[] {-400, 0, 60, 1000, 60_000}, 380, 366, 336, 300, 0.1);

  /** A level ray bends as the Earth does at about 150 m up, within a layer. */
  private static final Profile CRITICAL =
      air(new double[] {-300, -50, 350, 60_000}, 385, 380, 317, 0.1);

  private static final Profile BELOW =
      air(new double[] {-900, -500, -420, 1000, 60_000}, 400, 386, 340, 285, 0.1);

  private final Correction out = new Correction();

  private static Profile air(double[] heightsM, double... refractivitiesN) {
    return Profile.of(6_371_000, heightsM, refractivitiesN);
  }

  private static PreparedModel model(Profile air) {
    return RayTrace.through(air).prepare(RADAR);
  }

  @Test
  void trappedRaysMeetAnIndependentTracer() {
    Random random = new Random(22);
    int mostCrests = 0;
    int blocked = 0;
    for (Profile air : List.of(SURFACE, ELEVATED, CRITICAL, BELOW)) {
      PreparedModel model = model(air);
      for (int i = 0; i < 40; i++) {
        double deg = random.nextDouble(-0.8, 0.8) * Math.pow(random.nextDouble(), 2);
        deg += Math.copySign(0.002, deg);
        double rangeM = 500e3 * Math.pow(random.nextDouble(0.05, 1), 2);
        SteppedRay truth = new SteppedRay(air, deg, rangeM);
        model.fromApparent(rangeM, deg, out);
        String name = rangeM + " m at " + deg;
        double depthM = air.heightM(0) - truth.lowestM;
        assertThat(out.isBlocked()).as(name).isEqualTo(depthM > 0);
        assertThat(out.isDucted() || truth.crests == 0).as(name).isTrue();
        assertThat(Double.isNaN(out.rangeM())).as(name).isEqualTo(depthM > 10);
        if (depthM <= 10) {
          assertThat(out.rangeM()).as(name).isCloseTo(truth.rangeCorrectionM(), within(3e-4));
          assertThat(out.elevationDeg())
              .as(name)
              .isCloseTo(truth.elevationCorrectionDeg(), within(0.02 / 3600));
        }
        mostCrests = Math.max(mostCrests, truth.crests);
        blocked += out.isBlocked() ? 1 : 0;
      }
    }
    assertThat(mostCrests).isGreaterThan(50);
    assertThat(blocked).isBetween(10, 80);
  }

  @Test
  void aLevelRayAtADuctsAxisFollowsTheEarth() {
    for (double deg : new double[] {0, 1e-300, -1e-12, 1e-9, -1e-7}) {
      model(ELEVATED).fromApparent(400e3, deg, out);
      double arcRad = 400e3 / 1.000366 / 6_371_000;
      assertThat(out.isDucted()).isTrue();
      assertThat(out.elevationDeg()).isCloseTo(Math.toDegrees(arcRad / 2), within(1e-6));
      assertThat(out.rangeM())
          .isCloseTo(400e3 - 2 * 6_371_000 * Math.sin(arcRad / 2), within(1e-4));
    }
  }

  @Test
  void aTrappedRayNeverGetsToASatellite() {
    for (double rangeM : new double[] {501e3, 4e7, Double.POSITIVE_INFINITY}) {
      model(ELEVATED).fromApparent(rangeM, 0.1, out);
      assertThat(out.isDucted()).isTrue();
      assertThat(out.rangeM()).isNaN();
      assertThat(out.elevationDeg()).isNaN();
    }
  }

  @Test
  void eachTargetThatARayReachesCanBePointedAt() {
    Random random = new Random(23);
    int targets = 0;
    int missed = 0;
    for (Profile air : List.of(SURFACE, ELEVATED, CRITICAL, BELOW)) {
      PreparedModel model = model(air);
      for (int i = 0; i < 1000; i++) {
        double rangeM = 100 * Math.pow(1e5, random.nextDouble());
        double deg = random.nextDouble(-1, 1) * random.nextDouble();
        model.fromApparent(rangeM, deg, out);
        if (Double.isNaN(out.rangeM())) {
          continue;
        }
        double trueDeg = deg - out.elevationDeg();
        model.fromTrue(rangeM, trueDeg, out);
        targets++;
        if (Double.isNaN(out.elevationDeg())) {
          missed++;
          assertThat(out.isDucted() || out.isBlocked()).isTrue();
          continue;
        }
        double aimDeg = trueDeg + out.elevationDeg();
        // Where rays cross another may get there too. Only the direct one goes unflagged.
        if (!out.isDucted() && !(deg < 0 && aimDeg > 0)) {
          assertThat(aimDeg).as("%s m", rangeM).isCloseTo(deg, within(1e-4));
        }
        // Where the end is very sensitive to the aim, rays beside it pass on either side.
        double overDeg = missDeg(model, rangeM, aimDeg + 1e-5, trueDeg);
        if (!(overDeg * missDeg(model, rangeM, aimDeg - 1e-5, trueDeg) < 0)) {
          assertThat(missDeg(model, rangeM, aimDeg, trueDeg)).isCloseTo(0, within(0.1 / 3600));
        }
      }
    }
    System.out.printf("pointing near ducts: %d of %d missed%n", missed, targets);
    assertThat(missed).isLessThan(targets / 200);
  }

  private double missDeg(PreparedModel model, double rangeM, double aimDeg, double trueDeg) {
    model.fromApparent(rangeM, aimDeg, out);
    return aimDeg - out.elevationDeg() - trueDeg;
  }

  @Test
  void theFinderHasEachDuctThatARayFindsInRealSoundings() throws IOException {
    Ray ray = new Ray();
    int found = 0;
    int holdingTheSensor = 0;
    for (Path file : SoundingFiles.list(Needs.shared("data/soundings"))) {
      for (Sounding one :
          SoundingFiles.readAll(List.of(file), note -> {}).stream()
              .filter(s -> s.surface() != null)
              .limit(40)
              .toList()) {
        Profile air = AirColumn.of(one).profile(new Site(30, 0), NaN);
        List<Duct> ducts = Duct.findAll(air, 0);
        found += ducts.size();
        for (int level = 0; air.heightM(level) < 6000; level++) {
          double m = (air.heightM(level) + air.heightM(level + 1)) / 2;
          assertThat(ducts.stream().anyMatch(d -> d.baseHeightM() < m && m < d.topHeightM()))
              .as("%s at %s m", one.time(), m)
              .isEqualTo(!ray.launch(air, m, 0).toHeight(10_000));
        }
        double trappingDeg = Duct.trappingElevationDeg(ducts);
        assertThat(ray.launch(air, 0, trappingDeg + 1e-5).toHeight(10_000)).isTrue();
        if (trappingDeg > 0) {
          holdingTheSensor++;
          assertThat(ray.launch(air, 0, trappingDeg - 1e-5).toHeight(10_000)).isFalse();
        }
      }
    }
    System.out.printf("ducts: %d, of which %d hold the sensor%n", found, holdingTheSensor);
    assertThat(found).isGreaterThan(50);
    assertThat(holdingTheSensor).isGreaterThan(10);
  }
}
