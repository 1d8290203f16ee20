package io.refractd.bench;

import static java.lang.Double.NaN;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.surface.CorrectionVariance;
import io.refractd.correction.Chain;
import io.refractd.correction.Locator;
import io.refractd.correction.TargetTracks;
import io.refractd.format.file.ionosphere.IonosphereFile;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.model.ModelName;
import io.refractd.sample.Calibration;
import io.refractd.sample.Instrument;
import io.refractd.sample.IonosphereOrigin;
import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.Survey;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.testing.Frames;
import io.refractd.testing.IonexDay;
import io.refractd.testing.Orekit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.bodies.OneAxisEllipsoid;
import org.orekit.data.DataSource;
import org.orekit.frames.Frame;
import org.orekit.frames.TopocentricFrame;
import org.orekit.models.earth.ITURP834AtmosphericRefraction;
import org.orekit.models.earth.ionosphere.GlobalIonosphereMapModel;
import org.orekit.models.earth.troposphere.AzimuthalGradientCoefficients;
import org.orekit.models.earth.troposphere.ConstantAzimuthalGradientProvider;
import org.orekit.models.earth.troposphere.ConstantTroposphericModel;
import org.orekit.models.earth.troposphere.ConstantViennaAProvider;
import org.orekit.models.earth.troposphere.TroposphericDelay;
import org.orekit.models.earth.troposphere.ViennaACoefficients;
import org.orekit.models.earth.troposphere.ViennaOne;
import org.orekit.propagation.SpacecraftState;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.AbsolutePVCoordinates;
import org.orekit.utils.PVCoordinates;
import org.orekit.utils.TrackingCoordinates;

/** All the physics of a sample, as the daemon does it, from a frame to its true values. */
@State(Scope.Thread)
public class SampleBenchmark {
  private static final int COUNT = 1024;
  private static final int PASS_COUNT = 6000;
  private static final double RATE_MPS = 900;
  private static final double CLIMB_DPS = 0.05;
  private static final double MHZ = 2200;
  private static final long START_NS =
      Instant.parse("2024-03-01T12:30:00Z").toEpochMilli() * 1_000_000;
  private static final long STEP_NS = 100_000_000;
  private static final Site SITE = new Site(45, 100, 10);
  private static final Weather WEATHER = new Weather(1013.25, 20, 50);

  private final double[] degrees = new Random(1).doubles(COUNT, 3, 90).toArray();
  private final double[] rangesM = new Random(2).doubles(COUNT, 1e6, 4e7).toArray();
  private final double[] azimuthsDeg = new Random(5).doubles(COUNT, 0, 360).toArray();
  private final double[] nearDeg = new Random(4).doubles(COUNT, 0.5, 90).toArray();
  private final double[] nearM = ModelBenchmark.nearRangesM(nearDeg);

  private final Sample frame = new Sample();
  private final Conditions radar = Conditions.radar(SITE, WEATHER);
  private final Chain chain = new Chain(ModelName.RAY_TRACE.model().prepare(radar));
  private final Air usual = air(radar, List.of());

  /** A day of global maps and their errors, in a file that both programs read. */
  @State(Scope.Thread)
  public static class Maps {
    Air air;

    @Setup
    public void read(SampleBenchmark samples) throws IOException {
      Path file = temporaryMaps();
      air = air(samples.radar, List.of(IonosphereFile.read(file)));
      Files.delete(file);
    }
  }

  /** The radar with its maps, a crooked mount, a beacon and a survey. */
  @State(Scope.Thread)
  public static class Surveyed {
    final Survey survey = new Survey(146, 3, -8, new Survey.Noise(2, 0.006, 0.006, NaN));
    final Locator locator = new Locator(SITE, survey);
    Air air;

    @Setup
    public void calibrate(Maps maps) {
      Calibration errors = Calibration.of(term -> term.key().equals("time_bias_s") ? 0 : 0.01);
      Air plain = maps.air;
      air =
          new Air(
              plain.sensor().with(new Instrument(errors, survey)),
              plain.conditions(),
              plain.surface(),
              NaN,
              plain.ionosphere());
    }
  }

  /** The same air, for a radar that has every term of a calibration. */
  @State(Scope.Thread)
  public static class Calibrated {
    Air air;

    @Setup
    public void bend(Maps maps) {
      Calibration terms =
          new Calibration(12, 2.5, 0.005, 0.02, -0.01, 0.01, -0.02, 0.01, 0.02, -0.01);
      Sensor sensor = maps.air.sensor().with(new Instrument(terms, Survey.NONE));
      air = new Air(sensor, maps.air.conditions(), maps.air.surface(), NaN, maps.air.ionosphere());
    }
  }

  /** A green laser at the same site. */
  @State(Scope.Thread)
  public static class Laser {
    final Air air = air(Conditions.laser(SITE, WEATHER, 532), List.of());
    final Chain chain = new Chain(ModelName.RAY_TRACE.model().prepare(air.conditions()));
  }

  /** A satellite 630 km up, as a mount with 0.003° of noise follows it ten times a second. */
  @State(Scope.Thread)
  public static class Pass {
    final TargetTracks tracks = new TargetTracks();
    final Sample[] measured = new Sample[PASS_COUNT];

    @Setup
    public void fly() {
      Random noise = new Random(6);
      for (int i = 0; i < PASS_COUNT; i++) {
        double timeS = (i - PASS_COUNT / 2.0) * STEP_NS / 1e9;
        Vector3D at = position(timeS);
        measured[i] =
            new Sample()
                .timeNs(START_NS + i * STEP_NS)
                .rangeM(at.getNorm())
                .azimuthDeg(Math.toDegrees(at.getAlpha()))
                .elevationDeg(Math.toDegrees(at.getDelta()) + 0.003 * noise.nextGaussian())
                .rangeRateMps(position(timeS + 0.5).getNorm() - position(timeS - 0.5).getNorm());
      }
    }

    private static Vector3D position(double timeS) {
      double turn = 0.00108 * timeS;
      return new Vector3D(
          7e6 * Math.sin(turn), 7e5 * Math.cos(turn), 6.965e6 * Math.cos(turn) - 6.371e6);
    }
  }

  /**
   * Orekit's quickest troposphere with gradients, its bending, and its maps. It is spared what it
   * can be: zenith delays are given, targets are made beforehand, and its Earth does not turn. A
   * rate needs a second look, a second later, and it gives no sigmas.
   */
  @State(Scope.Thread)
  public static class Peer {
    final GeodeticPoint site = new GeodeticPoint(Math.toRadians(45), Math.toRadians(10), 100);
    final TopocentricFrame station =
        new TopocentricFrame(
            new OneAxisEllipsoid(6_378_137, 1 / 298.257223563, Frame.getRoot()), site, "radar");
    final ViennaOne troposphere =
        new ViennaOne(
            new ConstantViennaAProvider(new ViennaACoefficients(0.00127, 0.0006)),
            new ConstantAzimuthalGradientProvider(
                new AzimuthalGradientCoefficients(-5e-4, 3e-4, 0, 0)),
            new ConstantTroposphericModel(new TroposphericDelay(2.3, 0.12, 0, 0)),
            Orekit.utc());
    final ITURP834AtmosphericRefraction bending = new ITURP834AtmosphericRefraction(100);
    final TrackingCoordinates[] coordinates = new TrackingCoordinates[2 * COUNT];
    final SpacecraftState[] targets = new SpacecraftState[2 * COUNT];
    final double[] parameters = {};
    GlobalIonosphereMapModel ionosphere;

    @Setup
    public void read(SampleBenchmark samples, Maps maps) throws IOException {
      Path file = temporaryMaps();
      ionosphere =
          new GlobalIonosphereMapModel(
              Orekit.utc(),
              GlobalIonosphereMapModel.TimeInterpolator.ROTATED_LINEAR,
              new DataSource(file.toFile()));
      Files.delete(file);
      for (int i = 0; i < COUNT; i++) {
        place(samples, i, 0);
        place(samples, i, 1);
        samples.correctFar(i, maps.air);
        // The two must be doing the same work. Orekit counts the electrons above a target too.
        double share = samples.frame.ionosphereM() / ionosphereM(i);
        if (samples.frame.ionosphereOrigin() != IonosphereOrigin.MAPS
            || (samples.rangesM[i] > 1e7 && Math.abs(share - 1) > 0.05)) {
          throw new IllegalStateException("our delay is " + share + " of Orekit's");
        }
      }
    }

    private void place(SampleBenchmark samples, int i, int laterS) {
      AbsoluteDate date =
          new AbsoluteDate(2024, 3, 1, 12, 30, laterS, Orekit.utc()).shiftedBy(i * STEP_NS / 1e9);
      TrackingCoordinates toward =
          new TrackingCoordinates(
              Math.toRadians(samples.azimuthsDeg[i]),
              Math.toRadians(samples.degrees[i] - laterS * CLIMB_DPS),
              samples.rangesM[i] + laterS * RATE_MPS);
      Vector3D position =
          station
              .getStaticTransformTo(Frame.getRoot(), date)
              .transformPosition(TopocentricFrame.getTopocentricPosition(toward));
      coordinates[i + laterS * COUNT] = toward;
      targets[i + laterS * COUNT] =
          new SpacecraftState(
              new AbsolutePVCoordinates(Frame.getRoot(), date, new PVCoordinates(position)));
    }

    double delayM(int i) {
      return troposphere
              .pathDelay(coordinates[i], site, parameters, targets[i].getDate())
              .getDelay()
          + ionosphereM(i);
    }

    double ionosphereM(int i) {
      return ionosphere.pathDelay(targets[i], station, 1e6 * MHZ, parameters);
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void withMaps(Maps maps, Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      sink.consume(correctFar(i, maps.air));
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void calibratedAndLocated(Surveyed surveyed, Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      correctFar(i, surveyed.air);
      surveyed.locator.locate(frame);
      sink.consume(frame.position(PositionField.TARGET_HEIGHT_M));
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void withClimate(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      sink.consume(correctFar(i, usual));
    }
  }

  @Benchmark
  @OperationsPerInvocation(PASS_COUNT)
  public void alongTrack(Maps maps, Pass pass, Blackhole sink) {
    follow(pass, maps.air, sink);
  }

  @Benchmark
  @OperationsPerInvocation(PASS_COUNT)
  public void calibrated(Calibrated radar, Pass pass, Blackhole sink) {
    follow(pass, radar.air, sink);
  }

  private void follow(Pass pass, Air air, Blackhole sink) {
    for (int i = 0; i < PASS_COUNT; i++) {
      pass.tracks.follow(frame.copy(pass.measured[i]), air.sensor());
      chain.correct(frame, air);
      sink.consume(frame.trueRangeRateMps());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void inTheAir(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      chain.correct(moving(i, nearM[i], nearDeg[i]), usual);
      sink.consume(frame.trueRangeRateMps());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void byLaser(Laser laser, Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      laser.chain.correct(still(i, rangesM[i], degrees[i]), laser.air);
      sink.consume(frame.trueRangeM());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void orekitWithMaps(Peer peer, Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      double delayM = peer.delayM(i);
      sink.consume(delayM + peer.bending.getRefraction(peer.coordinates[i].getElevation()));
      sink.consume(peer.delayM(i + COUNT) - delayM);
    }
  }

  private double correctFar(int i, Air air) {
    chain.correct(moving(i, rangesM[i], degrees[i]), air);
    return frame.trueRangeRateMps();
  }

  private Sample moving(int i, double rangeM, double elevationDeg) {
    return still(i, rangeM, elevationDeg).rangeRateMps(RATE_MPS).elevationRateDps(-CLIMB_DPS);
  }

  private Sample still(int i, double rangeM, double elevationDeg) {
    return frame
        .timeNs(START_NS + i * STEP_NS)
        .rangeM(rangeM)
        .azimuthDeg(azimuthsDeg[i])
        .elevationDeg(elevationDeg);
  }

  private static Path temporaryMaps() throws IOException {
    return IonexDay.write(
        Files.createTempFile("maps", ".24i"), LocalDateTime.parse("2024-03-01T00:00"));
  }

  /** With no gradients given, the climate's apply. */
  private static Air air(Conditions conditions, List<IonosphereProduct> ionosphere) {
    Air radar = Frames.air(conditions, MHZ, new CorrectionVariance(1e-6, 1e-6), null, ionosphere);
    Sensor sensor = radar.sensor().with(conditions.wavelengthNm(), MHZ, null, AnglesAlone.DEFAULT);
    return new Air(sensor, conditions, radar.surface(), NaN, ionosphere);
  }
}
