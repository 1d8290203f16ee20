package io.refractd.bench;

import static java.lang.Double.NaN;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.model.Correction;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.models.earth.ITURP834AtmosphericRefraction;
import org.orekit.models.earth.troposphere.MariniMurray;
import org.orekit.models.earth.troposphere.TroposphericModelUtils;
import org.orekit.models.earth.weather.ConstantPressureTemperatureHumidityProvider;
import org.orekit.models.earth.weather.PressureTemperatureHumidity;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.TrackingCoordinates;

/** One correction, by us and by Orekit, over the same shuffled elevations and ranges. */
@State(Scope.Thread)
public class ModelBenchmark {
  private static final int COUNT = 1024;

  private final double[] degrees = new Random(1).doubles(COUNT, 3, 90).toArray();
  private final double[] radians = Arrays.stream(degrees).map(Math::toRadians).toArray();
  private final double[] rangesM = new Random(2).doubles(COUNT, 1e6, 4e7).toArray();
  private final double[] nearDeg = new Random(4).doubles(COUNT, 0.5, 90).toArray();
  private final double[] nearM = nearRangesM(nearDeg);
  private final TrackingCoordinates[] coordinates =
      IntStream.range(0, COUNT)
          .mapToObj(i -> new TrackingCoordinates(0, radians[i], rangesM[i]))
          .toArray(TrackingCoordinates[]::new);

  private final Conditions air =
      Conditions.laser(new Site(45, 100), new Weather(1013.25, 20, 50), 694.3);
  private final PreparedModel tabled = ModelName.RAY_TRACE.model().prepare(air);
  private final PreparedModel untabled = tabled.withoutTables();

  private final Correction out = new Correction();

  private final MariniMurray delay =
      new MariniMurray(
          694.3,
          TroposphericModelUtils.NANO_M,
          new ConstantPressureTemperatureHumidityProvider(
              new PressureTemperatureHumidity(100, 101_325, 293.15, 1170, NaN, NaN)));
  private final ITURP834AtmosphericRefraction bending = new ITURP834AtmosphericRefraction(100);
  private final GeodeticPoint site = new GeodeticPoint(Math.toRadians(45), 0, 100);
  private final double[] parameters = {};

  /** The ranges at which those elevations are from 10 m to 60 km up. */
  static double[] nearRangesM(double[] degrees) {
    Random random = new Random(3);
    return Arrays.stream(degrees)
        .map(
            deg -> {
              double upM = 6.371e6 * Math.sin(Math.toRadians(deg));
              double heightM = 10 * Math.pow(6000, random.nextDouble());
              return Math.sqrt(upM * upM + heightM * (2 * 6.371e6 + heightM)) - upM;
            })
        .toArray();
  }

  private double all() {
    return (out.rangeM() + out.elevationDeg()) + (out.rangeSigmaM() + out.elevationSigmaDeg());
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void far(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      tabled.fromApparent(rangesM[i], degrees[i], out);
      sink.consume(all());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void near(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      tabled.fromApparent(nearM[i], nearDeg[i], out);
      sink.consume(all());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void traced(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      untabled.fromApparent(rangesM[i], degrees[i] / 200, out);
      sink.consume(all());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void low(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      tabled.fromApparent(rangesM[i], degrees[i] / 200, out);
      sink.consume(all());
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public void orekitBoth(Blackhole sink) {
    for (int i = 0; i < COUNT; i++) {
      sink.consume(
          delay.pathDelay(coordinates[i], site, parameters, AbsoluteDate.ARBITRARY_EPOCH).getDelay()
              + bending.getRefraction(radians[i]));
    }
  }

  @Benchmark
  public void newTables(Blackhole sink) {
    PreparedModel model = ModelName.RAY_TRACE.model().prepare(air);
    for (double deg = 0.5; deg < 90; deg *= 1.1) {
      model.fromApparent(1000, deg, out);
    }
    sink.consume(all());
  }
}
