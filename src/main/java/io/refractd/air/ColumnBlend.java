package io.refractd.air;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Draws a column of air toward soundings, above the sensor and below it. The values at the sensor
 * stay as they are, and the column fills in wherever a sounding has no data.
 */
public final class ColumnBlend {
  // The depths over which a sonde's disagreement with the surface reading fades to 1/e.
  private static final double TEMPERATURE_FADE = 0.1;
  private static final double VAPOUR_FADE = 0.3;

  /** The depth of {@link Persistence#LOW_AIR}: about 400 m. All below the sensor is low too. */
  private static final double LOW_DEPTH = 0.05;

  /** A sonde that reports every second is thinned to about this step in depth, or 16 m. */
  private static final double FINEST_STEP = 0.002;

  /** A sounding that weighs less than this is not worth its layers. */
  private static final double LEAST_WEIGHT = 1e-5;

  /** A sounding, and the weights of its temperature, its vapour, and both in the lowest air. */
  public record Weighed(Sounding sounding, double temperature, double vapour, double lowAir) {
    private boolean counts() {
      return Math.abs(temperature) + Math.abs(vapour) > LEAST_WEIGHT;
    }

    private double at(double depth, double aloft) {
      return aloft + (lowAir - aloft) * lowShare(depth);
    }
  }

  private record Sonde(Weighed weights, PiecewiseLinear kelvin, PiecewiseLinear log) {}

  private final double surfaceHpa;
  private final List<Sonde> sondes;

  private ColumnBlend(AirColumn air, List<Weighed> soundings) {
    surfaceHpa = air.surfaceHpa();
    sondes = soundings.stream().map(one -> placed(one, air)).toList();
  }

  public static AirColumn of(AirColumn air, List<Weighed> soundings) {
    List<Weighed> counting = soundings.stream().filter(Weighed::counts).toList();
    return counting.isEmpty() ? air : new ColumnBlend(air, counting).blend(air);
  }

  /** The air as one sounding measured it. */
  public static AirColumn of(AirColumn air, Sounding sounding) {
    return of(air, List.of(new Weighed(sounding, 1, 1, 1)));
  }

  /**
   * The share of the lowest air that a sonde missed, as one does that starts from higher ground.
   */
  public static double unmeasuredLowAir(Sounding sonde, double groundHpa) {
    Weather launch = sonde.surface();
    return launch == null ? 1 : 1 - lowShare(Math.log(groundHpa / launch.pressureHpa()));
  }

  private static double lowShare(double depth) {
    return Math.exp(-Math.pow(Math.max(0, depth) / LOW_DEPTH, 2));
  }

  private AirColumn blend(AirColumn air) {
    double[] all = merged(air.depths());
    AirColumn own = air.downTo(all[0]);
    PiecewiseLinear ownK = new PiecewiseLinear(own.depths(), own.temperaturesK(own.depths()));
    PiecewiseLinear ownLog =
        new PiecewiseLinear(
            own.depths(), Arrays.stream(own.vapours(own.depths())).map(Math::log).toArray());
    double[] kelvin = new double[all.length];
    double[] vapours = new double[all.length];
    for (int i = 0; i < all.length; i++) {
      double d = all[i];
      kelvin[i] = ownK.at(d);
      double factor = 1;
      for (Sonde sonde : sondes) {
        double excessK =
            excess(sonde.kelvin, ownK, d, 1)
                - excess(sonde.kelvin, ownK, 0, 1) * AirColumn.fading(d / TEMPERATURE_FADE);
        double excessLog =
            excess(sonde.log, ownLog, d, VAPOUR_FADE)
                - excess(sonde.log, ownLog, 0, VAPOUR_FADE) * AirColumn.fading(d / VAPOUR_FADE);
        kelvin[i] += sonde.weights.at(d, sonde.weights.temperature) * excessK;
        factor += sonde.weights.at(d, sonde.weights.vapour) * Math.expm1(excessLog);
      }
      // If the ground is far moister than at the launch, the air aloft cannot follow in proportion.
      vapours[i] = Math.min(Math.exp(ownLog.at(d)) * factor, air.mostVapour(d, kelvin[i]));
    }
    return new AirColumn(surfaceHpa, all, kelvin, vapours);
  }

  private Sonde placed(Weighed one, AirColumn air) {
    List<Sounding.Level> levels =
        one.sounding.isForecast() ? grounded(one.sounding, air) : one.sounding.levels();
    double[] depths =
        levels.stream().mapToDouble(l -> Math.log(surfaceHpa / l.pressureHpa())).toArray();
    return new Sonde(
        one,
        new PiecewiseLinear(
            depths,
            levels.stream().mapToDouble(l -> l.temperatureC() + Weather.ZERO_C_IN_K).toArray()),
        new PiecewiseLinear(depths, levels.stream().mapToDouble(ColumnBlend::logVapour).toArray()));
  }

  /**
   * A forecast has no level at the ground, so the surface reading becomes its first. Otherwise what
   * its lowest level knows better than this air would be taken for an error, and faded out aloft.
   */
  private List<Sounding.Level> grounded(Sounding forecast, AirColumn air) {
    double[] surface = {0};
    double temperatureC = air.temperaturesK(surface)[0] - Weather.ZERO_C_IN_K;
    double humidityPct =
        100 * air.vapours(surface)[0] * surfaceHpa / MoistAir.saturationHpa(temperatureC);
    return Stream.concat(
            Stream.of(new Sounding.Level(surfaceHpa, temperatureC, humidityPct)),
            forecast.levels().stream()
                .filter(level -> Math.log(surfaceHpa / level.pressureHpa()) > FINEST_STEP))
        .toList();
  }

  private static double logVapour(Sounding.Level level) {
    double vapourHpa = level.humidityPct() / 100 * MoistAir.saturationHpa(level.temperatureC());
    return Math.log(Math.max(AirColumn.LEAST_VAPOUR, vapourHpa / level.pressureHpa()));
  }

  /** The sonde's value minus this air's. It fades above the sonde, and into a gap from each end. */
  private double excess(PiecewiseLinear sonde, PiecewiseLinear own, double depth, double fade) {
    if (sonde.isEmpty() || sonde.lastX() < 0) {
      return 0;
    }
    DoubleUnaryOperator from =
        x ->
            Double.isNaN(x) ? 0 : (sonde.at(x) - own.at(x)) * Math.exp(-Math.abs(depth - x) / fade);
    double below = sonde.floorX(depth);
    double above = sonde.higherX(depth);
    if (Double.isNaN(above)) {
      return from.applyAsDouble(below);
    }
    double base = Double.isNaN(below) ? Math.min(0, above) : below;
    if (surfaceHpa * (Math.exp(-base) - Math.exp(-above)) > Sounding.GAP_HPA + 1e-6) {
      double share = Math.max(0, depth - base) / (above - base);
      return (1 - share) * from.applyAsDouble(below) + share * from.applyAsDouble(above);
    }
    double within = Double.isNaN(below) ? above : depth;
    return sonde.at(within) - own.at(within);
  }

  /** The air's depths and the sondes', with more between them where vapour can change fast. */
  private double[] merged(double[] own) {
    List<Double> wanted = new ArrayList<>();
    DoubleStream.concat(Arrays.stream(own), sondes.stream().flatMapToDouble(one -> one.kelvin.xs()))
        .filter(d -> d <= own[own.length - 1])
        .forEach(wanted::add);
    double thinning = wanted.size() > own.length + 500 ? FINEST_STEP : 2e-5;
    return DoubleStream.concat(
            DoubleStream.of(0),
            DoubleStream.concat(side(wanted, -1, thinning), side(wanted, 1, thinning)))
        .sorted()
        .toArray();
  }

  private static DoubleStream side(List<Double> wanted, int sign, double thinning) {
    DoubleStream.Builder all = DoubleStream.builder();
    double last = 0;
    for (double depth : wanted.stream().mapToDouble(d -> sign * d).sorted().toArray()) {
      if (depth - last >= thinning * (1 + last)) {
        int parts = depth < 0.8 ? (int) Math.ceil((depth - last) / 0.008) : 1;
        for (int part = 1; part <= parts; part++) {
          all.add(sign * (last + (depth - last) * part / parts));
        }
        last = depth;
      }
    }
    return all.build();
  }
}
