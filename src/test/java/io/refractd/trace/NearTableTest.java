package io.refractd.trace;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.AirColumn;
import io.refractd.air.Conditions;
import io.refractd.air.LinkSekera;
import io.refractd.air.Profile;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.surface.CorrectionVariance;
import io.refractd.correction.Chain;
import io.refractd.format.file.sounding.SoundingFiles;
import io.refractd.model.Correction;
import io.refractd.model.Gradients;
import io.refractd.model.PreparedModel;
import io.refractd.model.RayTrace;
import io.refractd.model.SiteFit;
import io.refractd.sample.Sample;
import io.refractd.testing.Frames;
import io.refractd.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The table for targets inside the air, against direct traces. */
class NearTableTest {
  private static final Site SITE = new Site(28.5, 700);
  private static final Conditions RADAR = Conditions.radar(SITE, new Weather(935, 30, 85));
  private static final Conditions LASER = Conditions.laser(SITE, new Weather(935, -10, 40), 355);
  private static final RayTrace SURFACE = RayTrace.surface(SiteFit.builtIn());

  private static final CorrectionVariance EXACT = new CorrectionVariance(0, 0);
  private static final Air AIR = Frames.air(RADAR, NaN, EXACT, Gradients.NONE, List.of());

  /** A ray that leaves below about 0.65° turns back in the second layer. */
  private static final Profile DUCT =
      Profile.of(
          6_371_000,
          new double[] {0, 40, 90, 1000, 10_000, 60_000},
          new double[] {400, 398, 322, 290, 95, 0.1});

  /** The largest errors over many rays, and the share that needed no trace. */
  private static final class Score {
    final Random random = new Random(14);
    double rangeM;
    double arcseconds;
    double rateMps;
    long targets;
    long served;

    /** Targets from 0.5° up, inside the air. */
    void add(Profile air, int count) {
      Ray ray = new Ray();
      add(
          air,
          count,
          () -> 0.5 * Math.pow(180, random.nextDouble()),
          deg -> {
            double heightM =
                Math.pow(air.heightM(air.levels() - 1), Math.sqrt(random.nextDouble()));
            return ray.launch(air, 0, deg).toHeight(heightM) ? ray.rangeM() : 50 * heightM;
          });
    }

    /** Targets below 0.5° and short of the ground, from 100 m to 3000 km. */
    void addLow(Profile air, int count) {
      Ray ray = new Ray();
      add(
          air,
          count,
          () ->
              random.nextInt(10) == 0
                  ? -Math.pow(89, random.nextDouble())
                  : random.nextDouble(-1, 0.5) * random.nextDouble(),
          deg -> {
            double atM = 100 * Math.pow(3e4, random.nextDouble());
            ray.launch(air, 0, deg).toHeight(1e6);
            return ray.isBlocked() && ray.rangeM() < atM ? random.nextDouble() * ray.rangeM() : atM;
          });
    }

    void add(Profile air, int count, DoubleSupplier degrees, DoubleUnaryOperator range) {
      RayTrace model = RayTrace.through(air);
      PreparedModel table = model.prepare(RADAR);
      PreparedModel direct = model.prepareForFew(RADAR);
      Correction ours = new Correction();
      Correction traced = new Correction();
      for (int i = 0; i < count; i++) {
        double deg = degrees.getAsDouble();
        double atM = range.applyAsDouble(deg);
        table.fromApparent(atM, deg, ours);
        direct.fromApparent(atM, deg, traced);
        targets += atM > 0 ? 1 : 0;
        served += ours.isTraced() ? 0 : 1;
        assertThat(ours.isDucted()).isEqualTo(traced.isDucted());
        assertThat(ours.isBlocked()).isEqualTo(traced.isBlocked());
        assertThat(Double.isNaN(ours.rangeM())).isEqualTo(Double.isNaN(traced.rangeM()));
        if (!Double.isNaN(traced.rangeM())) {
          rangeM = Math.max(rangeM, Math.abs(ours.rangeM() - traced.rangeM()));
          arcseconds =
              Math.max(arcseconds, 3600 * Math.abs(ours.elevationDeg() - traced.elevationDeg()));
          double turn = random.nextDouble(-1, 1);
          double missMps = rateMps(table, atM, deg, turn) - rateMps(direct, atM, deg, turn);
          // Nearer than this, the tracer's own rounding is the larger error.
          rateMps =
              Double.isNaN(missMps) || atM < 30 ? rateMps : Math.max(rateMps, Math.abs(missMps));
        }
      }
    }

    /** A target at 1 km/s along the ray, and up to as much across it. */
    private static double rateMps(PreparedModel model, double rangeM, double deg, double turn) {
      Sample frame = new Sample();
      frame.rangeM(rangeM).elevationDeg(deg).rangeRateMps(1000);
      frame.elevationRateDps(Math.toDegrees(1000 * turn / rangeM));
      new Chain(model).correct(frame, AIR);
      return frame.trueRangeRateMps();
    }

    void check(double leastShare) {
      System.out.printf(
          "near table: %.4f mm, %.4f arcseconds, %.4f mm/s; %d of %d served%n",
          1e3 * rangeM, arcseconds, 1e3 * rateMps, served, targets);
      assertThat(rangeM).isLessThan(0.001);
      assertThat(arcseconds).isLessThan(0.1);
      assertThat(rateMps).isLessThan(0.001);
      assertThat((double) served / targets).isGreaterThan(leastShare);
    }
  }

  @Test
  void smoothAirIsServedEverywhere() {
    Score score = new Score();
    for (Conditions air : List.of(RADAR, LASER)) {
      score.add(SURFACE.profile(air), 2000);
      score.add(Profile.crpl(air), 1000);
    }
    score.add(LinkSekera.values()[0].profile(1234, 550), 1000);
    score.check(0.995);
  }

  @Test
  void lowLevelAndFallingRaysAreServed() {
    for (double aboveM : new double[] {0, 30, 700}) {
      Score score = new Score();
      // This air has no duct, whose rays are traced once they turn.
      for (Conditions air : List.of(Conditions.radar(SITE, new Weather(935, 20, 60)), LASER)) {
        Conditions tower =
            new Conditions(SITE.over(700 - aboveM), air.weather(), air.wavelengthNm());
        score.addLow(SURFACE.profile(tower), 1000);
        score.addLow(Profile.crpl(tower), 500);
      }
      score.check(0.9);
    }
  }

  @Test
  void lowRaysThroughRealSoundingsAreServed() throws IOException {
    Score score = new Score();
    for (Sounding one : someSoundings(score.random)) {
      score.addLow(AirColumn.of(one).profile(SITE.over(670), NaN), 100);
    }
    score.check(0.8);
  }

  @Test
  void raysNearADuctAreTraced() {
    Score score = new Score();
    score.add(DUCT, 4000);
    score.check(0.8);
    assertThat(score.served).isLessThan(score.targets);
  }

  /** The manual's figures take more from each file, with -Dlaunches=20. */
  @Test
  void realSoundingsAreServedToAMillimetre() throws IOException {
    Score score = new Score();
    for (Sounding one : someSoundings(score.random)) {
      score.add(AirColumn.of(one).profile(SITE, NaN), 100);
      score.add(AirColumn.of(one).profile(SITE, 532), 100);
    }
    score.check(0.98);
  }

  static List<Sounding> someSoundings(Random random) throws IOException {
    List<Sounding> some = new ArrayList<>();
    for (Path file : SoundingFiles.list(Needs.shared("data/soundings"))) {
      List<Sounding> all = new ArrayList<>(SoundingFiles.readAll(List.of(file), note -> {}));
      all.removeIf(sounding -> sounding.surface() == null);
      Collections.shuffle(all, random);
      some.addAll(all.subList(0, Math.min(all.size(), Integer.getInteger("launches", 2))));
    }
    return some;
  }

  @Test
  void thereIsNoGapOrStepAtTheTopOfTheAirOrBetweenPieces() {
    Profile air = SURFACE.profile(RADAR);
    PreparedModel table = SURFACE.prepare(RADAR);
    Correction below = new Correction();
    Correction above = new Correction();
    Ray ray = new Ray();
    for (double deg = 0.501; deg < 90; deg *= 1.03) {
      ray.launch(air, 0, deg).toHeight(air.heightM(air.levels() - 1));
      // The top itself, within what the table makes of it, and on to where the far table starts.
      for (double rangeM = ray.rangeM() - 1; rangeM < ray.rangeM() + 1; rangeM += 0.25) {
        table.fromApparent(rangeM, deg, below);
        table.fromApparent(rangeM + 0.25, deg, above);
        assertThat(above.rangeM()).isCloseTo(below.rangeM(), within(2e-5));
        assertThat(above.elevationDeg()).isCloseTo(below.elevationDeg(), within(0.001 / 3600));
      }
      table.fromApparent(ray.rangeM() * 1.001, deg, above);
      assertThat(above.isTraced()).isFalse();
    }
    for (int piece = 2; piece < NearTable.PIECES; piece++) {
      for (double rangeM = 1; rangeM < 2e6; rangeM *= 1.5) {
        table.fromApparent(rangeM, NearTable.fromDeg(piece) - 1e-12, below);
        table.fromApparent(rangeM, NearTable.fromDeg(piece) + 1e-12, above);
        // Low pieces do not share their cells, and may differ by as much as their checks allow.
        double stepM =
            NearTable.fromDeg(piece) > 0.5 ? 2e-5 : Math.min(2e-4, 2e-8 + 6e-10 * rangeM);
        assertThat(above.rangeM()).isCloseTo(below.rangeM(), within(stepM));
      }
    }
  }

  @Test
  void farTargetsGetWhatTheRayTableHolds() {
    Random random = new Random(16);
    Correction ours = new Correction();
    Correction first = new Correction();
    int compared = 0;
    for (RayTrace model : List.of(SURFACE, RayTrace.crpl(), RayTrace.through(DUCT))) {
      PreparedModel recast = model.prepare(RADAR);
      RayTable quintics = new RayTable(model.profile(RADAR));
      PreparedModel direct = model.prepareForFew(RADAR);
      for (int i = 0; i < 1000; i++) {
        double deg = i == 0 ? 90 : 0.8 * Math.pow(112, random.nextDouble());
        double rangeM = random.nextDouble(2e6, 4e7);
        recast.fromApparent(rangeM, deg, ours);
        double[] held = new double[2];
        if (rangeM >= quintics.leastFarRangeM(deg)) {
          quintics
              .traced(RayTable.piece(deg))
              .lookUp(
                  rangeM,
                  RayTable.across(deg),
                  (m, bendingDeg) -> {
                    held[0] = m;
                    held[1] = bendingDeg;
                  });
          compared++;
          assertThat(ours.rangeM()).isCloseTo(held[0], within(5e-6));
          assertThat(ours.elevationDeg()).isCloseTo(held[1], within(1e-4 / 3600));
        }
        direct.fromApparent(rangeM, deg, first);
        assertThat(ours.rangeSigmaM()).isCloseTo(first.rangeSigmaM(), within(1e-10));
        assertThat(ours.elevationSigmaDeg()).isCloseTo(first.elevationSigmaDeg(), within(1e-12));
      }
    }
    assertThat(compared).isGreaterThan(2500);
  }

  @Test
  void veryShortRangesSeeOnlyTheSurface() {
    Profile air = SURFACE.profile(RADAR);
    double surfaceN =
        air.groupN(
            IntStream.range(0, air.levels())
                .filter(i -> air.heightM(i) == 0)
                .findFirst()
                .orElseThrow());
    Correction out = new Correction();
    PreparedModel table = SURFACE.prepare(RADAR);
    for (double rangeM = 1e-9; rangeM < 0.2; rangeM *= 10) {
      table.fromApparent(rangeM, 30, out);
      assertThat(1e6 * out.rangeM() / rangeM).isCloseTo(surfaceN, within(0.2));
      assertThat(out.elevationDeg()).isCloseTo(0, within(0.01 / 3600));
    }
    for (double rangeM : new double[] {0, -1, NaN}) {
      table.fromApparent(rangeM, 30, out);
      assertThat(out.rangeM()).isNaN();
    }
  }

  @Test
  void trueElevationsAndSigmasAreAsByTracing() {
    Random random = new Random(15);
    Correction ours = new Correction();
    Correction traced = new Correction();
    for (Conditions air : List.of(RADAR, LASER)) {
      PreparedModel table = SURFACE.prepare(air);
      PreparedModel direct = SURFACE.prepareForFew(air);
      for (int i = 0; i < 500; i++) {
        double deg = 0.2 * Math.pow(450, random.nextDouble());
        double rangeM = 10 * Math.pow(1e5, random.nextDouble());
        table.fromTrue(rangeM, deg, ours);
        direct.fromTrue(rangeM, deg, traced);
        assertThat(ours.rangeM()).isCloseTo(traced.rangeM(), within(0.001));
        assertThat(ours.elevationDeg()).isCloseTo(traced.elevationDeg(), within(0.1 / 3600));
        assertThat(ours.rangeSigmaM() / traced.rangeSigmaM()).isCloseTo(1, within(0.001));
        assertThat(ours.elevationSigmaDeg() / traced.elevationSigmaDeg())
            .isCloseTo(1, within(0.01));
      }
    }
  }

  @Test
  void aTrueElevationInTheStepAtTheTablesEdgeIsStillSolved() {
    PreparedModel table = SURFACE.prepare(RADAR);
    Correction out = new Correction();
    for (double rangeM = 1e3; rangeM < 1e6; rangeM *= 1.2) {
      table.fromApparent(rangeM, 0.5, out);
      double tabledDeg = out.elevationDeg();
      table.fromApparent(rangeM, Math.nextDown(0.5), out);
      table.fromTrue(rangeM, 0.5 - (tabledDeg + out.elevationDeg()) / 2, out);
      assertThat(out.elevationDeg()).isCloseTo(tabledDeg, within(0.1 / 3600));
    }
  }

  @Test
  void theNextTableHasThePiecesInUseReadyAndGivesTheSameBits() {
    PreparedModel first = SURFACE.prepare(LASER);
    first.fromApparent(20e3, 10.5, new Correction());
    int[] pauses = {0};
    PreparedModel next = SURFACE.prepareAfter(first, RADAR, () -> pauses[0]++);
    assertThat(pauses[0]).isEqualTo(RayTable.PIECES + 3);
    Correction ready = new Correction();
    Correction lazy = new Correction();
    for (double deg : new double[] {9, 11, 13}) {
      next.fromApparent(20e3, deg, ready);
      SURFACE.prepare(RADAR).fromApparent(20e3, deg, lazy);
      assertThat(ready.rangeM()).isEqualTo(lazy.rangeM());
      assertThat(ready.elevationDeg()).isEqualTo(lazy.elevationDeg());
    }
  }

  @Test
  void piecesThatAreNoLongerUsedAreNoLongerBuilt() {
    RayTable far = new RayTable(DUCT);
    NearTable table = new NearTable(DUCT, far);
    assertThat(table.lookUp(20e3, 10.5, (m, deg) -> {})).isEqualTo(NearTable.Found.UNBUILT);
    table.build(10.5);
    assertThat(table.lookUp(20e3, 10.5, (m, deg) -> {})).isEqualTo(NearTable.Found.INSIDE_AIR);
    int[] built = {0};
    for (int i = 0; i < 110; i++) {
      NearTable next = new NearTable(DUCT, far);
      next.buildAsUsed(table, () -> built[0]++);
      table = next;
    }
    assertThat(built[0]).isEqualTo(3 * 99);
  }
}
