package io.refractd.bench;

import static java.lang.Double.NaN;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.surface.CorrectionVariance;
import io.refractd.correction.Chain;
import io.refractd.format.file.ionosphere.IonosphereFile;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.model.Gradients;
import io.refractd.model.ModelName;
import io.refractd.sample.IonosphereOrigin;
import io.refractd.sample.Sample;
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

/** All the physics of a radar's sample, as the daemon does it, from a frame to its true values. */
@State(Scope.Thread)
public class SampleBenchmark {
  private static final int COUNT = 1024;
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
  private final Chain chain =
      new Chain(ModelName.RAY_TRACE.model().prepare(Conditions.radar(SITE, WEATHER)));
  private final Air air = air(NaN, List.of());

  /** A day of global maps and their errors, in a file that both programs read. */
  @State(Scope.Thread)
  public static class Maps {
    Air air;

    @Setup
    public void read() throws IOException {
      Path file = temporaryMaps();
      air = air(MHZ, List.of(IonosphereFile.read(file)));
      Files.delete(file);
    }
  }

  /**
   * Orekit's quickest troposphere with gradients, its bending, and its maps. It is spared what it
   * can be: zenith delays are given, targets are made beforehand, and its Earth does not turn.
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
    final TrackingCoordinates[] coordinates = new TrackingCoordinates[COUNT];
    final SpacecraftState[] targets = new SpacecraftState[COUNT];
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
        AbsoluteDate date =
            new AbsoluteDate(2024, 3, 1, 12, 30, 0, Orekit.utc()).shiftedBy(i * STEP_NS / 1e9);
        double azimuth = Math.toRadians(samples.azimuthsDeg[i]);
        double elevation = Math.toRadians(samples.degrees[i]);
        coordinates[i] = new TrackingCoordinates(azimuth, elevation, samples.rangesM[i]);
        Vector3D position =
            station
                .getStaticTransformTo(Frame.getRoot(), date)
                .transformPosition(TopocentricFrame.getTopocentricPosition(coordinates[i]));
        targets[i] =
            new SpacecraftState(
                new AbsolutePVCoordinates(Frame.getRoot(), date, new PVCoordinates(position)));
        samples.correctWithMaps(i, maps);
        // The two must be doing the same work. Orekit counts the electrons above a target too.
        double share = samples.frame.ionosphereM() / ionosphereM(i);
        if (samples.frame.ionosphereOrigin() != IonosphereOrigin.MAPS
            || (samples.rangesM[i] > 1e7 && Math.abs(share - 1) > 0.05)) {
          throw new IllegalStateException("our delay is " + share + " of Orekit's");
        }
      }
    }

    double ionosphereM(int i) {
      return ionosphere.pathDelay(targets[i], station, 1e6 * MHZ, parameters);
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void sampleFar(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      frame.rangeM(rangesM[i]).azimuthDeg(azimuthsDeg[i]).elevationDeg(degrees[i]);
      chain.correct(frame, air);
      sink.consume(frame.trueRangeM());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void sampleNear(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      frame.rangeM(nearM[i]).azimuthDeg(azimuthsDeg[i]).elevationDeg(nearDeg[i]);
      chain.correct(frame, air);
      sink.consume(frame.trueRangeM());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void sampleNearRate(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      frame.rangeM(nearM[i]).azimuthDeg(azimuthsDeg[i]).elevationDeg(nearDeg[i]);
      frame.rangeRateMps(900).elevationRateDps(0.5);
      chain.correct(frame, air);
      sink.consume(frame.trueRangeRateMps());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void sampleSky(Maps maps, Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      correctWithMaps(i, maps);
      sink.consume(frame.trueRangeM());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void orekitSky(Peer peer, Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      TrackingCoordinates toward = peer.coordinates[i];
      AbsoluteDate date = peer.targets[i].getDate();
      sink.consume(
          peer.troposphere.pathDelay(toward, peer.site, peer.parameters, date).getDelay()
              + peer.bending.getRefraction(toward.getElevation())
              + peer.ionosphereM(i));
    }
  }

  private void correctWithMaps(int i, Maps maps) {
    frame
        .timeNs(START_NS + i * STEP_NS)
        .rangeM(rangesM[i])
        .azimuthDeg(azimuthsDeg[i])
        .elevationDeg(degrees[i]);
    chain.correct(frame, maps.air);
  }

  private static Path temporaryMaps() throws IOException {
    return IonexDay.write(
        Files.createTempFile("maps", ".24i"), LocalDateTime.parse("2024-03-01T00:00"));
  }

  private static Air air(double frequencyMhz, List<IonosphereProduct> ionosphere) {
    return Frames.air(
        Conditions.radar(SITE, WEATHER),
        frequencyMhz,
        new CorrectionVariance(1e-6, 1e-6),
        new Gradients(-5e-4, 3e-4),
        ionosphere);
  }
}
